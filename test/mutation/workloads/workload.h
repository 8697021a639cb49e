/* A workload asks of a sample what its own test does not: buffers that end on a page, a second try after an error, a
   card that another driver has used, and an exit with a request under way. It is short, so that every fault can be tried. */
#include <stdlib.h>
#include <string.h>
#include <apollo/pbu.h>

#define K 1024L

static status_$t st;
static int retried;
static char room[81 * K];

/* A reported error would be a pass, so a broken promise is made a fault. */
static void promise(int holds)
{
    if (!holds) *(volatile char *)0 = 1;
}

static pbu_$unit_t acquire(char *name)
{
    pbu_$unit_t unit;

    pbu_$acquire(name, strlen(name), false, &unit, &st);
    if (st.all) exit(2);
    return unit;
}

static void release(pbu_$unit_t unit)
{
    pbu_$release(unit, false, &st);
    if (st.all) exit(2);
}

/* Each try has 40 KB of its own, since the system may have refused to unwire the other's. */
static char *pages(int attempt)
{
    return (char *)(((long)room + K - 1) & -K) + attempt * 40 * K;
}

/* A fault strikes once, so the second try must work, unless the system has refused to take something back. */
static void insist(void (*request)(char *))
{
    request(pages(0));
    retried |= st.all != status_$ok;
    if (st.all) request(pages(1));
    if (st.all == pbu_$already_mapped || st.all == pbu_$channel_in_use) exit(2);
    promise(st.all == status_$ok);
}

/* An error counts even if the second try worked, or a race that only fails the first would pass. */
static int severity(void)
{
    return st.all || retried ? 2 : 0;
}

static void mark(char *buffer, long length, int seed)
{
    long i;

    for (i = length - 1; i >= 0; i -= 255) buffer[i] = seed + i / 255;
}

static void check(char *buffer, long length, int seed)
{
    long i;

    for (i = length - 1; i >= 0; i -= 255) promise(buffer[i] == (char)(seed + i / 255));
}
