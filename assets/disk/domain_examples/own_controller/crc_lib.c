/*M* crc_lib - The call side of the checksum driver. It hands the card a buffer one block at a time. */

#include "crc_global.h"

#define BLOCK    16384L
#define PATIENCE 1000L   /* milliseconds */

static pbu_$iova_t area;

void crc_$init(pbu_$unit_t &unit, pbu_$ddf_ptr_t &ddf_ptr, pbu_$csr_page_ptr_t &csr_ptr, status_$t *status)
{
    crc_$cb.unit = unit;
    crc_$cb.csr = (crc_$csr_t *)csr_ptr;

    /* One guarded write both probes and resets. */
    pbu_$write_csr(unit, crc_$cb.csr->control, crc_$control_reset, false, status);
    if (status->all == pbu_$bus_timeout) status->all = crc_$no_controller;
    if (status->all == status_$ok) pbu_$enable_device(unit, status);
    if (status->all == status_$ok) area = pbu_$allocate_map(unit, BLOCK + bytes_per_page, false, 0, status);
}

void crc_$cleanup(pbu_$unit_t &unit, boolean &force, status_$t *status)
{
    crc_$cb.csr->control = crc_$control_reset;
    pbu_$free_map(unit, status);
}

/*I* NAME: run_card  PURPOSE: Has the card read a mapped block. However that ends, the card is idle afterwards. */
static void run_card(pbu_$iova_t iova, long length, status_$t *status)
{
    crc_$cb.outcome = 0;   /* before the start, as the interrupt may come at once */
    crc_$cb.csr->iova = iova;
    crc_$cb.csr->count = length;
    crc_$cb.csr->control = crc_$control_interrupt_enable | crc_$control_go;

    /* A wake-up may be left over from an earlier block, so only the outcome tells that this one has ended. */
    while (!crc_$cb.outcome && status->all == status_$ok) {
        pbu_$wait_index_t index = pbu_$wait(crc_$cb.unit, PATIENCE, true, status);

        if (status->all == status_$ok && index != 0) status->all = index == 1 ? crc_$timeout : crc_$quit;
    }
    if (status->all != status_$ok) crc_$cb.csr->control = crc_$control_reset;
    else if (crc_$cb.outcome & crc_$status_error) status->all = crc_$io_error;
}

static void add_block(char *block, pinteger length, status_$t *status)
{
    pbu_$iova_t iova;
    status_$t step;

    pbu_$wire(crc_$cb.unit, block, length, status);
    if (status->all != status_$ok) return;

    iova = pbu_$map(crc_$cb.unit, block, length, area, status);
    if (status->all == status_$ok) {
        run_card(iova, length, status);
        pbu_$unmap(crc_$cb.unit, block, length, iova, &step);
        if (step.all != status_$ok) *status = step;
    }
    pbu_$unwire(crc_$cb.unit, block, length, false, &step);
    if (step.all != status_$ok) *status = step;
}

void crc_$sum(void *buffer, long &length, unsigned long *sum, status_$t *status)
{
    long done;

    status->all = length < 0 ? crc_$bad_length : status_$ok;
    crc_$cb.csr->control = crc_$control_reset;
    for (done = 0; done < length && status->all == status_$ok; done += BLOCK) {
        add_block((char *)buffer + done, length - done < BLOCK ? length - done : BLOCK, status);
    }
    *sum = crc_$cb.csr->sum;
}
