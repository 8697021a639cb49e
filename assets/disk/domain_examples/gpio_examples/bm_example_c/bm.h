/*M* bm - What a program needs in order to use the bulk memory device. Run the program under aqdev. */
/*P* NAME: bm  PURPOSE: Every argument goes by address, as in Pascal, so either language can use either driver. */

#include <apollo/base.h>

#define bm_$block_len   32768L      /* a longer request is split into transfers of this size */
#define bm_$max_len     131072L     /* the longest request */
#define bm_$max_address 2147483647L

#define bm_$no_controller        0x0F000001
#define bm_$not_init             0x0F000002
#define bm_$busy                 0x0F000003   /* the last request has not been waited for */
#define bm_$not_ready            0x0F000004
#define bm_$bad_address          0x0F000005
#define bm_$bad_length           0x0F000006
#define bm_$bad_bm_address       0x0F000007
#define bm_$transfer_not_started 0x0F000008
#define bm_$timeout              0x0F000009
#define bm_$quit_during_wait     0x0F00000A
#define bm_$io_error             0x0F00000B   /* see the controller's status byte */

/*E* ERROR: bm_$no_controller  MESSAGE0: no controller
     MESSAGE1: Nothing answered at the DDF's CSR page.
     MESSAGE2: Compare "crddf /dev/bm -display" with "lcard", which shows where the card is. */
/*E* ERROR: bm_$not_init  MESSAGE: driver is not initialized */
/*E* ERROR: bm_$busy  MESSAGE: a request is under way */
/*E* ERROR: bm_$not_ready  MESSAGE: controller is not ready */
/*E* ERROR: bm_$bad_address  MESSAGE: bad buffer address */
/*E* ERROR: bm_$bad_length  MESSAGE: bad length */
/*E* ERROR: bm_$bad_bm_address  MESSAGE: bad bulk memory address */
/*E* ERROR: bm_$transfer_not_started  MESSAGE: no request to wait for */
/*E* ERROR: bm_$timeout  MESSAGE: transfer timed out */
/*E* ERROR: bm_$quit_during_wait  MESSAGE: quit during the wait */
/*E* ERROR: bm_$io_error  MESSAGE0: I/O error
     MESSAGE1: The status byte that bm_$wait gives tells what the controller found. */

#define bm_$status_ok   0xC0
#define bm_$status_busy 0x10
#define bm_$sio_error   0xFF        /* not from the controller: the driver could not start it */

typedef struct { unsigned char all; } bm_$status_t;

/*F* NAME: bm_$read  PURPOSE: Starts to read bulk memory, and returns at once. */
/*D* NAME: bm_$read  PARAMETERS: length is at most bm_$max_len; bm_address is in bulk memory.
     ENVIRONMENT: The buffer stays wired, and must be left alone, until bm_$wait returns. */
extern void bm_$read(void *buffer, long &length, long &bm_address, status_$t *status);

/*F* NAME: bm_$write  PURPOSE: Starts to write bulk memory, and returns at once. */
/*D* NAME: bm_$write  ENTRY: bm_$read */
extern void bm_$write(void *buffer, long &length, long &bm_address, status_$t *status);

/*F* NAME: bm_$wait  PURPOSE: Ends the request, whatever its outcome. */
/*D* NAME: bm_$wait  INPUT: timeout, in seconds.  OUTPUT: rem_len, the bytes that were not moved. */
extern void bm_$wait(short &timeout, bm_$status_t *bm_status, long *rem_len, status_$t *status);
