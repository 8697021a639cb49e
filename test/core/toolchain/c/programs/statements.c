/* Control flow, variable arguments and setjmp. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

static jmp_buf escape;

static void unrolled_copy(char *to, const char *from, int count)
{
    int turns = (count + 3) / 4;
    switch (count % 4) {
    case 0: do { *to++ = *from++;
    case 3:      *to++ = *from++;
    case 2:      *to++ = *from++;
    case 1:      *to++ = *from++;
            } while (--turns > 0);
    }
}

static const char *classify(unsigned value)
{
    switch (value) {
        int unreached;
    default: return "other";
    case 0xffffffff: return "all";
    case 'a': case 'b': unreached = 1;
    case 1 << 20: switch (value) { case 'a': return "a"; } break;
    }
    return "fell";
}

static double total(const char *kinds, ...)
{
    va_list list;
    double sum = 0;
    va_start(list, kinds);
    for (; *kinds; kinds++) sum += *kinds == 'i' ? va_arg(list, int) : *kinds == 'd' ? va_arg(list, double) : *va_arg(list, char *);
    va_end(list);
    return sum;
}

static void say(int indent, const char *format, ...)
{
    va_list list;
    va_start(list, format);
    printf("%*s", indent, "");
    vprintf(format, list);
    va_end(list);
}

static int descend(int depth) { if (depth == 0) longjmp(escape, 7); return descend(depth - 1) + 1; }
static long ackermann(long m, long n) { return !m ? n + 1 : !n ? ackermann(m - 1, 1) : ackermann(m - 1, ackermann(m, n - 1)); }

int main(void)
{
    static char copy[12];
    volatile int tries = 0;
    int i, j;

    unrolled_copy(copy, "abcdefghijk", 7);
    say(2, "%s %s %s %s %s\n", copy, classify(-1), classify('a'), classify('b'), classify(5));
    for (i = 0; i < 4; i++) {
        for (j = 0;; j++) {
            if (j == 1) continue;
            if (j > i) break;
            if (i == 3) if (j == 2) goto out; else putchar('!');
            printf("%d%d ", i, j);
        }
        switch (i) { case 1: continue; }
        putchar('|');
    }
out:
    i = 0;
    goto inside;
    while (i < 3) { putchar('w'); inside: i++; }
    do { if (i++ < 5) continue; putchar('d'); } while (i < 7);
    say(1, "%g %ld\n", total("idsi", (char) 1, 2.5f, "A", (short) -3), ackermann(2, 3));
    switch (setjmp(escape)) {
    case 0: tries++; descend(5); break;
    case 7: if (tries++ < 3) longjmp(escape, 7);
    }
    printf("%d\n", tries);
    return 0;
}
