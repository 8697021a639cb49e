/* Declarators, scopes, storage classes and initialisers. */
#include <stddef.h>
#include <stdio.h>
#include <string.h>

typedef int count, *count_pointer, triple[3], operation(int, int);
struct node;
struct node { struct node *next; char name[6]; short weights[2]; };
union number { long whole; unsigned char bytes[4]; };
enum colour { red, green = 5, blue, black = blue * 2 - 20, white, };

extern int tentative;
int tentative;
int tentative = 7;
int never_set[4];
extern char later[];
static struct node second = { 0, "second", { 3 } }, first = { &second, "one", 1, 2 };
int grid[][3] = { { 1 }, 2, 3, 4, { 5, 6 }, 7 };
char *words[] = { "alpha", "beta" + 1, later + 2, &second.name[3], 0 };
char later[] = { "later" };
union number number = { 0x01020304 };
double reals[] = { 1, -2.5, 1.0 / 3, (float) 0.1, 3 > 2, 1e308 * 10 };
long folded[] = { 1 ? 2 : 3, 0 && 1 / 1, 2 || 0, !5, ~0u >> 28, -7 / 2, -7 % 2, (char) 0x1ff, (int) 2.9, sizeof grid };
int distance = &grid[2][1] - &grid[0][0];
struct { unsigned a : 3, : 2, b : 9; signed int c : 4; char d; } bits = { 9, 300, -3, 'x' };
struct { int kind; union { char *text; int code; } as; } tagged[] = { 1, "text", { 2, { "more" } } };

static operation add, multiply;
static int add(int a, int b) { return a + b; }
static int multiply(int a, int b) { return a * b; }
static operation *const table[2] = { add, &multiply };
static int (*choose(int which))(int, int) { return table[which]; }
static int (*row(int index))[3] { return grid + index; }
static int apply(operation f, const triple values) { return f(values[0], (*f)(values[1], (**f)(values[2], 2))); }
static int next(void) { static int calls = 10; return calls++; }
static int other(void) { static int calls; { static int calls = 50; calls++; } return ++calls; }

static void shadows(void)
{
    count count = 3;
    struct node { char only; } inner;
    {
        typedef char count;
        enum { red = 40 };
        unsigned triple = sizeof(count);
        extern int tentative;
        printf("%u %d %d\n", triple, red, tentative);
    }
    inner.only = 'i';
count:
    if (--count) goto count;
    printf("%d %d %c\n", count, red, inner.only);
}

static void automatic(int seed)
{
    char text[12] = "ab", exact[2] = "cd";
    int partial[5] = { seed, seed * 2 };
    struct node copy = first, pair[2] = { second, { 0, "new" } };
    int scalar = { 4 };
    printf("%s %d %.2s %d %d %s %s %s %d %d\n", text, text[11], exact, partial[1], partial[4], copy.name, pair[0].name,
        pair[1].name, pair[1].weights[1], scalar);
    memset(text, 'z', sizeof text);
    partial[4] = 99;
}

int main(void)
{
    int i;
    printf("%d %d %d %d %d\n", tentative, never_set[3], blue, black, white);
    printf("%.6s %d %d %d\n", first.next->name, first.weights[1], second.weights[1], (int) offsetof(struct node, weights));
    for (i = 0; i < sizeof grid / sizeof(int); i++) printf("%d ", grid[i / 3][i % 3]);
    for (i = 0; words[i]; i++) printf("%.3s ", words[i]);
    for (i = 0; i < 6; i++) printf("%.12g ", reals[i] > 1e308 ? -1.0 : reals[i]);
    for (i = 0; i < 10; i++) printf("%ld ", folded[i]);
    printf("\n%d %d %d %d %d %c %s\n", number.bytes[1], distance, bits.a, bits.b, bits.c, bits.d, tagged[1].as.text);
    printf("%d %d %d\n", choose(1)(6, 7), (*row(2))[1], apply(add, grid[1]));
    next(), other();
    i = next();
    printf("%d %d\n", i, other());
    printf("%d %d %d\n", (int) sizeof(int (*)[7]), (int) sizeof(char *[7]), (int) sizeof(triple[2]));
    shadows();
    automatic(1);
    automatic(2);
    return 0;
}
