/*M* adc_lib - The call side of the converter's driver. */
/*P* NAME: adc_lib  DESCRIPTION:
       The DMA channel goes round and round a buffer of two blocks. The card interrupts after each, and the
       program has one block's time in which to empty that half while the other fills. */

#include "adc_global.h"

#define PATIENCE 3000L   /* milliseconds; the slowest block takes 1.3 seconds */

/* bind -align puts this section on a page boundary, as pbu_$contiguous requires. */
unsigned short halves[2][adc_$block_len] #attribute[section(adc_buffer)];

#define PAGES (sizeof halves / bytes_per_page)

static pbu_$unit_t adc_unit;
static pbu_$ddf_ptr_t ddf;
static boolean running;
static unsigned short taken;   /* blocks */

void adc_$init(pbu_$unit_t &unit, pbu_$ddf_ptr_t &ddf_ptr, pbu_$csr_page_ptr_t &csr_ptr, status_$t *status)
{
    pbu_$pa_list_t pages;
    short count;

    adc_unit = unit;
    ddf = ddf_ptr;
    adccb.csr = (adc_$csr_t *)csr_ptr;
    if (adccb.csr->identity != IDENTITY) {
        status->all = adc_$no_controller;
        return;
    }
    adccb.csr->control = 0;
    adccb.csr->status = STATUS_ALL;

    /* An 8237 has no map, so a buffer of several pages must be in one piece of physical memory. */
    pbu_$wire_special(unit, pbu_$contiguous, halves, sizeof halves, pages, PAGES, &count, status);
    if (status->all == status_$ok && count < PAGES) status->all = pbu_$not_contiguous;
    if (status->all == status_$ok) pbu_$enable_device(unit, status);
}

static void run_card(int control, int period)
{
    adccb.filled = taken = 0;
    adccb.overrun = false;
    adccb.csr->period = period;
    adccb.csr->block = SWAP(adc_$block_len);
    adccb.csr->control = control;
}

static void stop_card(void)
{
    adccb.csr->control = 0;
    adccb.csr->status = STATUS_ALL;
}

static void take_block(volatile unsigned short *block, short *samples, status_$t *status)
{
    int i;

    status->all = status_$ok;
    while (status->all == status_$ok && adccb.filled == taken) {
        pbu_$wait_index_t index = adccb.overrun ? 0 : pbu_$wait(adc_unit, PATIENCE, true, status);

        if (adccb.overrun) status->all = adc_$overrun;
        else if (index == 1) status->all = adc_$timeout;
        else if (index == 2) status->all = adc_$quit;
    }
    if (status->all != status_$ok) return;

    for (i = 0; i < adc_$block_len; i++) {
        unsigned short word = block[i];
        samples[i] = SWAP(word);
    }
    /* Checked after the copy: if the other half has filled too, the channel was back in ours. */
    taken++;
    if (adccb.filled != taken) status->all = adc_$overrun;
}

void adc_$start(short &input, short &period, status_$t *status)
{
    if (running) status->all = adc_$busy;
    else pbu_$dma_start(adc_unit, ddf->dma_channel, pbu_dma_read, halves, sizeof halves, pbu_dma_auto_init, status);
    if (status->all != status_$ok) return;
    running = true;
    run_card(CONTROL_RUN | CONTROL_CONTINUOUS | CONTROL_INPUT(input), period);
}

void adc_$read(short *samples, status_$t *status)
{
    if (running) take_block(halves[taken % 2], samples, status);
    else status->all = adc_$not_started;
}

void adc_$stop(status_$t *status)
{
    status->all = status_$ok;
    if (!running) return;
    running = false;
    stop_card();
    pbu_$dma_stop(adc_unit, ddf->dma_channel, status);
    if (status->all == pbu_$dma_not_eor) status->all = status_$ok;   /* we stopped it early on purpose */
}

void adc_$capture(short &input, short &period, short *samples, status_$t *status)
{
    unsigned short *memory;
    status_$t step;

    if (running) status->all = adc_$busy;
    else memory = pbu2_$map_controller(adc_unit, ddf->memory_iova2, ddf->memory_size2, status);
    if (status->all != status_$ok) return;

    /* Controller memory is never paged, so there is nothing to wire. */
    pbu2_$dma_start(adc_unit, ddf->dma_channel, pbu_dma_read, memory, 0, sizeof halves[0], pbu_dma_ext_mem, status);
    if (status->all == status_$ok) {
        run_card(CONTROL_RUN | CONTROL_INPUT(input), period);
        take_block(memory, samples, status);
        stop_card();
        pbu2_$dma_stop(adc_unit, ddf->dma_channel, &step);
        if (step.all != status_$ok && status->all == status_$ok) *status = step;
    }
    pbu2_$unmap_controller(adc_unit, memory, ddf->memory_size2, &step);
    if (step.all != status_$ok) *status = step;
}

void adc_$cleanup(pbu_$unit_t &unit, boolean &force, status_$t *status)
{
    adc_$stop(status);
    if (status->all == status_$ok) pbu2_$unwire(unit, halves, sizeof halves, true, status);
}
