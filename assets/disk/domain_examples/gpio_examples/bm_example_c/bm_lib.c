/*M* bm_lib - The call side of the bulk memory driver. It runs in the user's process. */
/*P* NAME: bm_lib  DESCRIPTION:
       A request goes through these steps, and is undone in the opposite order:
         wire    keeps the buffer's pages in memory, as the controller cannot take a page fault;
         map     gives those pages bus addresses, one piece at a time (in bm_$sio);
         start   loads the controller's registers. */

#include "bm_global.h"

/*F* NAME: bm_$init  PURPOSE: Called by pbu_$acquire, which passes every argument by address. */
void bm_$init(pbu_$unit_t &unit, pbu_$ddf_ptr_t &ddf_ptr, pbu_$csr_page_ptr_t &csr_ptr, status_$t *status)
{
    short probe;

    bmcb.pbu_unit_number = unit;
    bmcb.csr_ptr = (bm_$csr_page_t *)csr_ptr;

    /* A plain reference to a controller that is not there would be a fault. */
    pbu_$read_csr(unit, bmcb.csr_ptr->status, &probe, false, status);
    if (status->all == pbu_$bus_timeout) status->all = bm_$no_controller;
    if (status->all != status_$ok) return;

    bmcb.bm_iova = pbu_$allocate_map(unit, bm_$block_len, false, 0, status);
    if (status->all != status_$ok) return;

    bmcb.csr_ptr->command = BM_INIT_CMD;
    bmcb.initialized = true;
}

/*I* NAME: note  PURPOSE: Keeps the first failure of several steps. */
static void note(status_$t step, status_$t *status)
{
    if (step.all != status_$ok && status->all == status_$ok) *status = step;
}

/*I* NAME: finish  PURPOSE: Undoes a request, stopping the controller first if it has not finished. */
static void finish(status_$t *status)
{
    status_$t step;

    pbu_$disable_device(bmcb.pbu_unit_number, &step);   /* now the interrupt side cannot start another piece */
    note(step, status);
    if (!bmcb.done) bmcb.csr_ptr->command = BM_INIT_CMD;
    bm_$unmap(&step);
    note(step, status);

    /* The pager cannot see DMA. Unless it is told that a read changed the pages, it will throw the data away.
       The system's true is -1, so a C comparison, which gives 1, will not do as a boolean. */
    pbu2_$unwire(bmcb.pbu_unit_number, bmcb.buffer, bmcb.buffer_len, bmcb.command == BM_READ_CMD ? true : false, &step);
    note(step, status);
    bmcb.busy = false;
}

static void bm_command(int command, char *buffer, long length, long bm_address, status_$t *status)
{
    if (!bmcb.initialized) status->all = bm_$not_init;
    else if (bmcb.busy) status->all = bm_$busy;
    else if (!buffer) status->all = bm_$bad_address;
    else if (length <= 0 || length > bm_$max_len) status->all = bm_$bad_length;
    else if (bm_address < 0 || bm_address > bm_$max_address - length) status->all = bm_$bad_bm_address;
    else if (bmcb.csr_ptr->status == bm_$status_busy) status->all = bm_$not_ready;
    else status->all = status_$ok;
    if (status->all != status_$ok) return;

    pbu2_$wire(bmcb.pbu_unit_number, buffer, length, status);
    if (status->all != status_$ok) return;

    /* All of this comes before the start, since the interrupt routine may run at any moment after it. */
    bmcb.busy = true;
    bmcb.done = false;
    bmcb.command = command;
    bmcb.buffer = bmcb.bufaddr = buffer;
    bmcb.buffer_len = bmcb.rem_len = length;
    bmcb.bm_address = bm_address;
    bmcb.status.all = bm_$status_busy;

    bm_$sio(status);
    if (status->all == status_$ok) pbu_$enable_device(bmcb.pbu_unit_number, status);
    if (status->all != status_$ok) finish(status);
}

void bm_$read(void *buffer, long &length, long &bm_address, status_$t *status)
{
    bm_command(BM_READ_CMD, buffer, length, bm_address, status);
}

void bm_$write(void *buffer, long &length, long &bm_address, status_$t *status)
{
    bm_command(BM_WRITE_CMD, buffer, length, bm_address, status);
}

void bm_$wait(short &timeout, bm_$status_t *bm_status, long *rem_len, status_$t *status)
{
    if (!bmcb.busy) {
        status->all = bm_$transfer_not_started;
        return;
    }

    /* A wake-up may be left over from an earlier request, so only the flag tells that this one has ended. */
    status->all = status_$ok;
    while (!bmcb.done && status->all == status_$ok) {
        pbu_$wait_index_t index = pbu_$wait(bmcb.pbu_unit_number, timeout * 1000L, true, status);
        if (index == 1) status->all = bm_$timeout;
        else if (index == 2) status->all = bm_$quit_during_wait;
    }

    if (status->all == status_$ok) {
        if (bmcb.status.all == bm_$sio_error) *status = bmcb.sio_status;
        else if (bmcb.status.all != bm_$status_ok) status->all = bm_$io_error;
    }
    finish(status);
    *bm_status = bmcb.status;
    *rem_len = bmcb.rem_len;
}

/*F* NAME: bm_$cleanup  PURPOSE: Called by pbu_$release. */
void bm_$cleanup(pbu_$unit_t &unit, boolean &force, status_$t *status)
{
    status_$t outcome;
    bm_$status_t bm_status;
    long rem_len;

    /* Whoever started this request has gone, so its outcome is no reason to keep the device. */
    outcome.all = status_$ok;
    if (bmcb.busy && force) finish(&outcome);
    else if (bmcb.busy) bm_$wait(1, &bm_status, &rem_len, &outcome);

    bmcb.initialized = false;
    pbu_$free_map(unit, status);
}
