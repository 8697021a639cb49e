/*M* crc - What a program needs in order to use the checksum engine. Run the program under aqdev. */

#include <apollo/base.h>

#define crc_$no_controller 0x0F050001
#define crc_$bad_length    0x0F050002
#define crc_$timeout       0x0F050003
#define crc_$quit          0x0F050004
#define crc_$io_error      0x0F050005

/*E* ERROR: crc_$no_controller  MESSAGE0: no controller
     MESSAGE1: Nothing answered at the DDF's CSR page.
     MESSAGE2: Plug the card in with "crcard crc.js". */
/*E* ERROR: crc_$bad_length  MESSAGE: bad length */
/*E* ERROR: crc_$timeout  MESSAGE: timed out */
/*E* ERROR: crc_$quit  MESSAGE: quit during the wait */
/*E* ERROR: crc_$io_error  MESSAGE: the card could not read the buffer */

/*F* NAME: crc_$sum  PURPOSE: Gives the CRC-32 of a buffer of any length. */
extern void crc_$sum(void *buffer, long &length, unsigned long *sum, status_$t *status);
