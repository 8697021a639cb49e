/* store.h: the registers of the bm card, and the driver's statuses. "help bm" is the card's data sheet. */

#include <apollo/base.h>
#include <apollo/pbu.h>

#define init_command  0         /* abandons whatever the card is doing */
#define read_command  1         /* from the card to memory */
#define write_command 2         /* from memory to the card */

#define card_busy  0x10
#define card_ok    0xC0
#define card_error 0xC2

#define store_$io_error 0x0F010001
#define store_$timeout  0x0F010002

/* The device attribute makes each reference exactly one bus cycle, in the order written. */
typedef struct {
    unsigned char command;      /* writing it starts the card */
    unsigned char status;       /* reading it withdraws the interrupt request */
    unsigned short iova;        /* the bus address of the data */
    unsigned short count;       /* how many bytes to move */
    long bm_address;            /* where in the card's storage */
} card_t #attribute[device];
