/* Keeps MEGABYTES of storage in use, and waits. Half of its bits are random, so it compresses about as code does. */
#include <stdio.h>

static unsigned words[MEGABYTES << 18];

int main(void)
{
    unsigned seed = 1, i, count = MEGABYTES << 18;
    for (i = 0; i < count; i++) words[i] = (seed = seed * 1664525u + 1013904223u) >> 16;
    puts("filled");
    fflush(stdout);
    getchar();
    for (i = 0, seed = 1; i < count; i++)
        if (words[i] != (seed = seed * 1664525u + 1013904223u) >> 16) return 1;
    puts("intact");
    return 0;
}
