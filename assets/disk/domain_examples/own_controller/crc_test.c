/* crc_test.c: has the card sum buffers whose checksums are known. From this directory:
     crcard crc.js; build_lib.sh; build_ddf.sh; aqdev /dev/crc0 -c crc_test */

#include <stdio.h>
#include <apollo/error.h>
#include <apollo/pgm.h>
#include "crc.h"

static char pattern[20000];

static void check(char *what, char *buffer, long length, unsigned long expected)
{
    unsigned long sum;
    status_$t status;

    crc_$sum(buffer, length, &sum, &status);
    if (status.all == status_$ok && sum == expected) {
        printf("%s: %08lX\n", what, sum);
        return;
    }
    if (status.all != status_$ok) error_$print(status);
    else printf("crc_test: %s gave %08lX, not %08lX.\n", what, sum, expected);
    pgm_$set_severity(pgm_$error);
    pgm_$exit();
}

int main(void)
{
    long i;

    for (i = 0; i < sizeof pattern; i++) pattern[i] = i % 251;

    /* The expected values are zlib's. */
    check("nine digits", "123456789", 9L, 0xCBF43926);
    check("two blocks", pattern, (long)sizeof pattern, 0x361FC6E7);
    printf("crc_test: passed.\n");
    return 0;
}
