/* uart_test.c: sends text round both looped-back lines at once. It acquires the second line by itself.
   On a dn3000, run it with:  aqdev /dev/uart0 -c uart_test
   An argument says how many characters to send on each line; a few dozen keep the explorer quick. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <apollo/error.h>
#include <apollo/pbu.h>
#include <apollo/pgm.h>
#include "uart.h"

#define FIRST_UNIT 4
#define TOTAL      1005
#define PIECE      201   /* fits the receive ring, but does not divide it */

static status_$t status;

static void require(int condition, char *what)
{
    if (condition && status.all == status_$ok) return;
    printf("uart_test: %s failed.\n", what);
    if (status.all != status_$ok) error_$print(status);
    pgm_$set_severity(pgm_$error);
    pgm_$exit();
}

int main(int argc, char **argv)
{
    static char second[] = "/dev/uart1";
    char sent[2][PIECE], received[PIECE];
    pbu_$unit_t units[2];
    int total = argc > 1 ? atoi(argv[1]) : TOTAL;
    int done, line, i;

    units[0] = FIRST_UNIT;
    pbu_$acquire(second, strlen(second), false, &units[1], &status);
    require(1, "acquiring the second line");

    for (done = 0; done < total; done += PIECE) {
        int length = total - done < PIECE ? total - done : PIECE;

        for (line = 0; line < 2; line++) {
            for (i = 0; i < length; i++) sent[line][i] = i * (3 + 2 * line) + done / PIECE;
            uart_$write(units[line], sent[line], length, &status);
            require(1, "writing");
        }
        for (line = 0; line < 2; line++) {
            for (i = 0; i < length && status.all == status_$ok; ) {
                i += uart_$read(units[line], received + i, length - i, 1000, &status);
            }
            require(i == length && memcmp(sent[line], received, length) == 0, "reading");
        }
    }
    printf("%d characters came back on each of units %d and %d.\n", total, units[0], units[1]);

    require(pbu_$faulted_units(&status) == 0, "an interrupt routine");
    pbu_$release(units[1], false, &status);
    require(1, "releasing the second line");
    printf("uart_test passed.\n");
    return 0;
}
