/* driver.c, lesson 1: it starts the card, and does not wait. */

#include <string.h>
#include "store.h"

#define block_size 1024

static card_t *card;
static char block[block_size];
static pbu_$iova_t area, block_iova;

/* Has the card move length bytes between block and its storage. */
static void run_card(int command, long length, long place, status_$t *status)
{
    card->iova = block_iova;
    card->count = length;
    card->bm_address = place;
    card->command = command;

    /* YOUR PART: wait for the card, and report how it ended. */
    status->all = status_$ok;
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
    card = (card_t *)csr_page;
    /* Lets the card reach block. Lessons 3 and 4 explain how. */
    pbu_$wire(unit, block, block_size, status);
    if (status->all == status_$ok)
        area = pbu_$allocate_map(unit, block_size, false, 0, status);
    if (status->all == status_$ok)
        block_iova = pbu_$map(unit, block, block_size, area, status);
}

/* And this when it is released. */
void store_$cleanup(pbu_$unit_t &unit, boolean &force, status_$t *status)
{
    card->command = init_command;
    pbu_$unmap(unit, block, block_size, area, status);
    if (status->all == status_$ok)
        pbu_$unwire(unit, block, block_size, true, status);
    if (status->all == status_$ok) pbu_$free_map(unit, status);
}
