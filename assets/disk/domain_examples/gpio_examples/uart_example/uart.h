/*M* uart - What a program needs in order to use the serial lines. A line is known by its unit number. */

#include <apollo/base.h>

#define uart_$no_controller 0x0F020001
#define uart_$not_init      0x0F020002
#define uart_$timeout       0x0F020003
#define uart_$quit          0x0F020004
#define uart_$line_error    0x0F020005   /* a character was lost or damaged since the last read */

/*E* ERROR: uart_$no_controller  MESSAGE: no controller */
/*E* ERROR: uart_$timeout  MESSAGE: timed out */
/*E* ERROR: uart_$quit  MESSAGE: quit during the wait */
/*E* ERROR: uart_$not_init  MESSAGE: no such line is initialized */
/*E* ERROR: uart_$line_error  MESSAGE: a character was lost or damaged */

/*F* NAME: uart_$write  PURPOSE: Returns once the last character is in the ring; the interrupt side sends them. */
extern void uart_$write(short &unit, char *text, long &length, status_$t *status);

/*F* NAME: uart_$read  PURPOSE: Waits up to timeout milliseconds for a character, and returns how many it took. */
extern long uart_$read(short &unit, char *text, long &size, long &timeout, status_$t *status);
