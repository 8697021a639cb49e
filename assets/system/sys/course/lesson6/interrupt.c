/* interrupt.c, lesson 6: it works, nearly always. */

#include "store.h"
#include "job.h"

job_t job = { 0 };

/* Maps a piece and starts the card on it, or else ends the job. */
void start_piece(void)
{
    pbu_$iova_t iova = pbu_$map(job.unit, job.buffer + job.offset,
                                job.piece, job.area, &job.status);
    job.done = job.status.all != status_$ok;
    if (job.done) return;
    job.mapped = job.buffer + job.offset;

    job.card->iova = iova;
    job.card->count = job.piece;
    job.card->bm_address = job.place;
    job.card->command = job.command;

    /* While the card is busy, get ready for the next piece. */
    job.offset += job.piece;
    job.place += job.piece;
    job.left -= job.piece;
}

void end_piece(void)
{
    if (job.mapped)
        pbu_$unmap(job.unit, job.mapped, job.piece, job.area, &job.status);
    job.mapped = 0;
}

/* The system calls this when the card interrupts, with its level masked. */
pbu_$interrupt_return_t store_$int(void)
{
    unsigned char outcome = job.card->status;
    if (outcome == card_busy || !job.mapped) return pbu_$interrupt_enable;
    end_piece();
    if (outcome != card_ok) job.status.all = store_$io_error;

    job.piece = job.left < piece_size ? job.left : piece_size;

    if (job.left > 0 && job.status.all == status_$ok) start_piece();
    else job.done = true;
    return pbu_$interrupt_enable | (job.done ? pbu_$interrupt_advance : 0);
}
