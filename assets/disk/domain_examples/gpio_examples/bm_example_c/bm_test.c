/* bm_test.c: writes 100 KB to bulk memory, reads it back and compares.
   Run it with:  aqdev /dev/bm -c bm_test */

#include <stdio.h>
#include <string.h>
#include <apollo/error.h>
#include <apollo/pgm.h>
#include "bm.h"

#define SIZE  102400L
#define PLACE 5000L   /* in bulk memory */

/* The data starts at element 1, an odd address, and so begins and ends in the middle of a page. */
static char sent[SIZE + 2], received[SIZE + 2];
static status_$t status;

static void give_up(char *reason)
{
    printf("bm_test: %s.\n", reason);
    if (status.all != status_$ok) error_$print(status);
    pgm_$set_severity(pgm_$error);
    pgm_$exit();
}

/* Waits for the request that has just been started. */
static void complete(char *failure)
{
    bm_$status_t bm_status;
    long rem_len;

    if (status.all == status_$ok) bm_$wait(5, &bm_status, &rem_len, &status);
    if (status.all != status_$ok) give_up(failure);
}

int main(void)
{
    long i;

    for (i = 1; i <= SIZE; i++) sent[i] = i * 7 + i / 251;

    bm_$write(sent + 1, SIZE, PLACE, &status);
    complete("the write failed");
    printf("Wrote %ld bytes.\n", SIZE);

    bm_$read(received + 1, SIZE, PLACE, &status);
    complete("the read failed");
    printf("Read %ld bytes.\n", SIZE);

    if (memcmp(sent, received, sizeof sent) != 0) give_up("the data differs");
    printf("bm_test passed.\n");
    return 0;
}
