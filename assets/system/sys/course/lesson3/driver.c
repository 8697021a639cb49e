/* driver.c, lesson 3: the card uses the caller's buffer. */

#include "store.h"
#include "job.h"

#define piece_size 4096

static pbu_$iova_t area;   /* our part of the I/O map */

/* Maps wired bytes, has the card move them, and unmaps them. */
static void move_piece(int command, char *piece, long length, long place,
                       status_$t *status)
{
    status_$t undone;
    pbu_$iova_t iova = pbu_$map(job.unit, piece, length, area, status);
    if (status->all != status_$ok) return;

    job.done = false;
    job.card->iova = iova;
    job.card->count = length;
    job.card->bm_address = place;
    job.card->command = command;
    while (!job.done && status->all == status_$ok)
        if (pbu_$wait(job.unit, 2000, false, status) == 1)
            status->all = store_$timeout;
    if (!job.done) job.card->command = init_command;
    else if (job.outcome != card_ok) status->all = store_$io_error;

    pbu_$unmap(job.unit, piece, length, area, &undone);
    if (status->all == status_$ok) *status = undone;
}

static void transfer(int command, char *buffer, long length, long place,
                     status_$t *status)
{
    status_$t undone;

    /* YOUR PART: wire the buffer. */

    move_piece(command, buffer, length, place, status);

    /* YOUR PART: unwire it. */
}

void store_$read(char *buffer, long &length, long &place, status_$t *status)
{
    transfer(read_command, buffer, length, place, status);
}

void store_$write(char *buffer, long &length, long &place, status_$t *status)
{
    transfer(write_command, buffer, length, place, status);
}

/* The system calls this when the device is acquired. */
void store_$init(pbu_$unit_t &unit, pbu_$ddf_ptr_t &ddf,
                 pbu_$csr_page_ptr_t &csr_page, status_$t *status)
{
    job.unit = unit;
    job.card = (card_t *)csr_page;
    area = pbu_$allocate_map(unit, piece_size, false, 0, status);
    if (status->all == status_$ok) pbu_$enable_device(unit, status);
}

/* And this when it is released. */
void store_$cleanup(pbu_$unit_t &unit, boolean &force, status_$t *status)
{
    job.card->command = init_command;
    pbu_$free_map(unit, status);
}
