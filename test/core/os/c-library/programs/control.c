/* Routines that call the program back or jump out of it, and storage. */
#include <assert.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct record { short key; char serial[3]; };

static jmp_buf escape;
static int comparisons;

static int byKey(const void *left, const void *right)
{
    return ((const struct record *) left)->key - ((const struct record *) right)->key;
}

static int byDigitSum(const void *left, const void *right)
{
    struct record inner[2];
    inner[0].key = *(const char *) left;
    inner[1].key = *(const char *) right;
    qsort(inner, 2, sizeof inner[0], byKey);
    return inner[0].key == *(const char *) left ? -1 : 1;
}

static int impatient(const void *left, const void *right)
{
    if (++comparisons == 3) longjmp(escape, 7);
    return byKey(left, right);
}

static int descend(int depth)
{
    if (depth == 0) longjmp(escape, 0);
    return descend(depth - 1) + printf("never");
}

static void note(int number) { printf("signal %d\n", number); }
static void leave(int number) { longjmp(escape, number); }
static void last(void) { puts("last"); }
static void late(void) { puts("late"); }
static void first(void) { puts("first"); atexit(late); }

int main(int argc, char **argv)
{
    static struct record records[200];
    static volatile int zero;
    char letters[8], *block;
    struct record wanted, *found;
    int i, count;

    while ((i = getopt(argc, argv, ":ab:c:")) != -1) printf("%c %s %d\n", i, optarg ? optarg : "-", optind);
    for (i = optind; argv[i]; i++) puts(argv[i]);

    for (count = 0; count <= 200; count += count < 9 ? 1 : 191) {
        for (i = 0; i < count; i++) {
            records[i].key = rand() % 60 * 2;
            sprintf(records[i].serial, "%02x", i);
        }
        qsort(records, count, sizeof records[0], byKey);
        for (i = 0; i < count; i++) printf("%d.%s ", records[i].key, records[i].serial);
        for (wanted.key = -1; wanted.key < 121; wanted.key += 3) {
            found = bsearch(&wanted, records, count, sizeof wanted, byKey);
            putchar(found ? '0' + (found->key == wanted.key) : '.');
        }
        putchar('\n');
    }
    qsort(strcpy(letters, "nested"), 5, 1, byDigitSum);
    puts(letters);

    switch (setjmp(escape)) {
    case 0: descend(20);
    case 1: puts("jumped"); qsort(records, 200, sizeof records[0], impatient);
    case 7: puts("left qsort");
    }
    printf("%d ", signal(SIGTERM, note) == SIG_DFL);
    printf("%d ", raise(SIGTERM));
    printf("%d ", signal(SIGTERM, SIG_IGN) == note);
    printf("%d %d\n", raise(SIGTERM), signal(99, note) == SIG_ERR);
    signal(SIGSEGV, leave);
    signal(SIGFPE, leave);
    signal(SIGABRT, leave);
    switch (setjmp(escape)) {
    case 0: *(volatile int *) (long) zero = 1;
    case SIGSEGV: puts("caught the store"); zero = argc / zero;
    case SIGFPE: puts("caught the division"); abort();
    case SIGABRT: puts("caught abort");
    }

    block = calloc(100, 3);
    assert(block[299] == 0);
    strcpy(block, "kept");
    block = realloc(block, 100000);
    block[99999] = 1;
    block = realloc(block, 5);
    printf("%s %d %d\n", block, malloc(0xfffffff0 + zero) == NULL, calloc(0x10000 + zero, 0x10001) == NULL);
    free(block);
    free(NULL);
    atexit(last);
    atexit(first);
    exit(0);
}
