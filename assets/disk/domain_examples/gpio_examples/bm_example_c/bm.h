/* bm.h: what a program needs in order to use the bulk memory device. Run the program under aqdev.
   Every argument goes by address, as in Pascal, so either language can use either driver. */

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

#define bm_$status_ok   0xC0
#define bm_$status_busy 0x10
#define bm_$sio_error   0xFF        /* not from the controller: the driver could not start it */

typedef struct { unsigned char all; } bm_$status_t;

/* Each starts a request and returns at once. Leave the buffer alone until bm_$wait returns. */
extern void bm_$read(void *buffer, long &length, long &bm_address, status_$t *status);
extern void bm_$write(void *buffer, long &length, long &bm_address, status_$t *status);

/* Ends the request, whatever its outcome. The timeout is in seconds; rem_len is what was not moved. */
extern void bm_$wait(short &timeout, bm_$status_t *bm_status, long *rem_len, status_$t *status);
