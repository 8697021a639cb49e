/* driver.c, lesson 2: the call side. */

#include <string.h>
#include "store.h"
#include "job.h"

#define block_size 1024

static char block[block_size];
static pbu_$iova_t area, block_iova;

/* Has the card move length bytes between block and its storage. */
static void run_card(int command, long length, long place, status_$t *status)
{
    job.done = false;
    job.card->iova = block_iova;
    job.card->count = length;
    job.card->bm_address = place;
    job.card->command = command;

    /* YOUR PART: sleep until job.done, in place of this loop. */
    do job.outcome = job.card->status; while (job.outcome == card_busy);

    status->all = job.outcome == card_ok ? status_$ok : store_$io_error;
}

void store_$read(char *buffer, long &length, long &place, status_$t *status)
{
    run_card(read_command, length, place, status);
    if (status->all == status_$ok) memcpy(buffer, block, length);
}

void store_$write(char *buffer, long &length, long &place, status_$t *status)
{
    memcpy(block, buffer, length);
    run_card(write_command, length, place, status);
}

/* The system calls this when the device is acquired. */
void store_$init(pbu_$unit_t &unit, pbu_$ddf_ptr_t &ddf,
                 pbu_$csr_page_ptr_t &csr_page, status_$t *status)
{
    job.unit = unit;
    job.card = (card_t *)csr_page;
    /* Lets the card reach block. Lessons 3 and 4 explain how. */
    pbu_$wire(unit, block, block_size, status);
    if (status->all == status_$ok)
        area = pbu_$allocate_map(unit, block_size, false, 0, status);
    if (status->all == status_$ok)
        block_iova = pbu_$map(unit, block, block_size, area, status);
    if (status->all == status_$ok) pbu_$enable_device(unit, status);
}

/* And this when it is released. */
void store_$cleanup(pbu_$unit_t &unit, boolean &force, status_$t *status)
{
    job.card->command = init_command;
    pbu_$unmap(unit, block, block_size, area, status);
    if (status->all == status_$ok)
        pbu_$unwire(unit, block, block_size, true, status);
    if (status->all == status_$ok) pbu_$free_map(unit, status);
}
