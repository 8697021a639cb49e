/*M* bm_int_lib - The interrupt side of the bulk memory driver. */
/*P* NAME: bm_int_lib  DESCRIPTION:
       Nothing can be paged in during an interrupt, so pbu_$acquire wires this whole library. All that the
       interrupt routine touches must therefore be here, and it can call only what /lib/pbu_int_lib has. */

#include "bm_global.h"

bm_$bmcb_t bmcb = { 0 };

/*F* NAME: bm_$sio  PURPOSE: Start I/O: maps the next piece of the buffer and starts the controller on it. */
void bm_$sio(status_$t *status)
{
    pbu_$iova_t iova;

    bmcb.io_len = bmcb.rem_len <= bm_$block_len ? bmcb.rem_len : bm_$block_len;
    iova = pbu_$map(bmcb.pbu_unit_number, bmcb.bufaddr, bmcb.io_len, bmcb.bm_iova, status);
    if (status->all != status_$ok) return;
    bmcb.mapped = true;

    bmcb.csr_ptr->bm_address = bmcb.bm_address;
    bmcb.csr_ptr->count = bmcb.io_len;
    bmcb.csr_ptr->iova = iova;
    bmcb.csr_ptr->command = bmcb.command;   /* last: the interrupt may come at once */
}

/*F* NAME: bm_$unmap  PURPOSE: Takes the current piece out of the I/O map, if it is there. */
void bm_$unmap(status_$t *status)
{
    status->all = status_$ok;
    if (bmcb.mapped) pbu_$unmap(bmcb.pbu_unit_number, bmcb.bufaddr, bmcb.io_len, bmcb.bm_iova, status);
    bmcb.mapped = false;
}

/*F* NAME: bm_$int  PURPOSE: The System Interrupt Handler calls this with our level masked. While there is more to
     move, it starts the next piece and asks for another interrupt; the waiting process is woken only at the end. */
pbu_$interrupt_return_t bm_$int(void)
{
    bmcb.status.all = bmcb.csr_ptr->status;
    if (bmcb.status.all == bm_$status_ok && (bmcb.rem_len -= bmcb.io_len) > 0) {
        bm_$unmap(&bmcb.sio_status);
        if (bmcb.sio_status.all == status_$ok) {
            bmcb.bufaddr += bmcb.io_len;
            bmcb.bm_address += bmcb.io_len;
            bm_$sio(&bmcb.sio_status);
        }
        if (bmcb.sio_status.all == status_$ok) return pbu_$interrupt_enable;
        bmcb.status.all = bm_$sio_error;
    }
    if (bmcb.status.all == bm_$status_busy) return pbu_$interrupt_enable;   /* not from our controller */
    bmcb.done = true;
    return pbu_$interrupt_advance;
}
