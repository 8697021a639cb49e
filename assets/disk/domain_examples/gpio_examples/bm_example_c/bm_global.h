/*M* bm_global - What the two sides of the driver share. "help bm" is the controller's data sheet. */

#include <apollo/pbu.h>
#include "bm.h"

#define BM_INIT_CMD  0
#define BM_READ_CMD  1
#define BM_WRITE_CMD 2

/* The device attribute makes each reference exactly one bus cycle, in the order written. */
typedef struct {
    unsigned char command;          /* 00  writing it starts the operation */
    unsigned char status;           /* 01  reading it withdraws the interrupt request */
    unsigned short iova;            /* 02  bus address of the data */
    unsigned short count;           /* 04  bytes to move */
    long bm_address;                /* 06  where in bulk memory */
} bm_$csr_page_t #attribute[device];

/* The control block. From bm_$sio until done is true, it belongs to the interrupt side. */
typedef struct {
    pbu_$unit_t pbu_unit_number;
    bm_$csr_page_t *csr_ptr;
    pbu_$iova_t bm_iova;            /* the start of our area of the I/O map */
    boolean initialized;
    boolean busy;                   /* a request has not yet been waited for */
    volatile boolean done;
    unsigned char command;
    char *buffer;                   /* the whole request, which is wired */
    long buffer_len;
    char *bufaddr;                  /* the piece that is being moved, which is mapped */
    pinteger io_len;
    boolean mapped;
    long bm_address;
    long rem_len;
    bm_$status_t status;
    status_$t sio_status;
} bm_$bmcb_t;

/* These are on the interrupt side, because both sides use them. */
extern bm_$bmcb_t bmcb;
extern void bm_$sio(status_$t *status);
extern void bm_$unmap(status_$t *status);
