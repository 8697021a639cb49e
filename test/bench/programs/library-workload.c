/* Short calls of the C library, which is not guest code: each one leaves the processor. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CALLS_IN_ROUND 8

int main(void)
{
    static const char *words[] = {"wire", "map", "interrupt", "acquire", "eventcount"};
    unsigned sum = 0;
    int round;
    for (round = 0; round < CALLS / CALLS_IN_ROUND; round++) {
        const char *word = words[round % 5];
        char *copy = malloc(strlen(word) + 1), other[16];
        strcpy(copy, word);
        memcpy(other, copy, 1 + round % 3);
        sum = sum * 31 + (strcmp(copy, words[round % 3]) > 0) + (strchr(copy, 'e') != 0) + other[round % 3];
        putchar(round % 64 == 63 ? '\n' : 'a' + sum % 26);
        free(copy);
    }
    return 0;
}
