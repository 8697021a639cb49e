/* uart.h: what a program needs in order to use the serial lines. A line is known by its unit number. */

#include <apollo/base.h>

#define uart_$no_controller 0x0F020001
#define uart_$not_init      0x0F020002
#define uart_$timeout       0x0F020003
#define uart_$quit          0x0F020004
#define uart_$line_error    0x0F020005   /* a character was lost or damaged since the last read */

/* Returns once the last character is in the ring; the interrupt side sends them. */
extern void uart_$write(short &unit, char *text, long &length, status_$t *status);

/* Waits for at least one character, for up to timeout milliseconds, and returns how many it took. */
extern long uart_$read(short &unit, char *text, long &size, long &timeout, status_$t *status);
