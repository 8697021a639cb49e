/* driver.c: the call side. It starts the first piece, and sleeps. */

#include "store.h"
#include "job.h"

static void transfer(int command, char *buffer, long length, long place,
                     status_$t *status)
{
    status_$t undone;

    pbu2_$wire(job.unit, buffer, length, status);
    if (status->all != status_$ok) return;

    job.command = command;
    job.buffer = buffer;
    job.offset = 0;
    job.place = place;
    job.left = length;
    job.piece = length < piece_size ? length : piece_size;
    start_piece();

    while (!job.done && status->all == status_$ok)
        if (pbu_$wait(job.unit, 2000, false, status) == 1)
            status->all = store_$timeout;
    if (!job.done) {
        job.card->command = init_command;
        end_piece();
    }
    if (status->all == status_$ok) *status = job.status;

    pbu2_$unwire(job.unit, buffer, length,
                 command == read_command ? true : false, &undone);
    if (status->all == status_$ok) *status = undone;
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
    job.area = pbu_$allocate_map(unit, piece_size, false, 0, status);
    if (status->all == status_$ok) pbu_$enable_device(unit, status);
}

/* And this when it is released. */
void store_$cleanup(pbu_$unit_t &unit, boolean &force, status_$t *status)
{
    job.card->command = init_command;
    pbu_$free_map(unit, status);
}
