/* uart_test.c: sends text round both looped-back lines at once. It acquires the second line by itself.
   On a dn3000, run it with:  aqdev /dev/uart0 -c uart_test */

#include <stdio.h>
#include <string.h>
#include <apollo/error.h>
#include <apollo/pbu.h>
#include <apollo/pgm.h>
#include "uart.h"

#define FIRST_UNIT 4
#define ROUNDS     5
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

int main(void)
{
    static char second[] = "/dev/uart1";
    char sent[2][PIECE], received[PIECE];
    pbu_$unit_t units[2];
    int round, line, i;

    units[0] = FIRST_UNIT;
    pbu_$acquire(second, strlen(second), false, &units[1], &status);
    require(1, "acquiring the second line");

    for (round = 0; round < ROUNDS; round++) {
        for (line = 0; line < 2; line++) {
            for (i = 0; i < PIECE; i++) sent[line][i] = i * (3 + 2 * line) + round;
            uart_$write(units[line], sent[line], PIECE, &status);
            require(1, "writing");
        }
        for (line = 0; line < 2; line++) {
            for (i = 0; i < PIECE && status.all == status_$ok; ) {
                i += uart_$read(units[line], received + i, PIECE - i, 1000, &status);
            }
            require(i == PIECE && memcmp(sent[line], received, PIECE) == 0, "reading");
        }
    }
    printf("%d characters came back on each of units %d and %d.\n", ROUNDS * PIECE, units[0], units[1]);

    require(pbu_$faulted_units(&status) == 0, "an interrupt routine");
    pbu_$release(units[1], false, &status);
    require(1, "releasing the second line");
    printf("uart_test passed.\n");
    return 0;
}
