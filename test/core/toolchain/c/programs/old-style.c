/* K&R C: no prototypes, implicit int, and the habits of the time. */
#include <stdio.h>
#ifdef NEVER
Don't mind this text, or its lone quote.
#else NEVER
#define LIMIT 3
#endif NEVER

extern double atof();
float half();
char last();
struct cell { int value; struct cell *next; } *push();
counter;
static limit = LIMIT;

main(argc, argv)
char **argv;
{
    register i;
    struct cell *list = 0;
    int (*handler)(), twice();
    char *malloc();

    for (i = 0; i < limit; i++) list = push(list, i * i);
    for (; list; list = list->next) report("%d ", list->value);
    handler = twice;
    report("%d %d %c\n", (*handler)(21), widths('a', 70000, 2.5), last("xyz"));
    printf("%.3f %.1f\n", half(1.25), atof("2.5"));
    bump(), bump();
    report("%d %d\n", counter, argc);
    exit(0);
}

report(format, a, b, c) char *format; { printf(format, a, b, c); }
twice(n) { return (n + n); }
widths(c, s, f) float f; short s; char c; { short *p = &s; return c + *p + (int) (f * 2); }
float half(x) float x; { return x / 2; }
char last(s) register char *s; { while (s[1]) s++; return *s; }
bump() { counter++; return; }

struct cell *
push(next, value)
    struct cell *next;
{
    extern char *malloc();
    struct cell *cell = (struct cell *) malloc(sizeof *cell);
    cell->value = value;
    cell->next = next;
    return cell;
};
