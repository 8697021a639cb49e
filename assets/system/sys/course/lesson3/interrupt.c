/* interrupt.c: the interrupt side. */

#include "store.h"
#include "job.h"

job_t job = { 0 };

/* The system calls this when the card interrupts, with its level masked. */
pbu_$interrupt_return_t store_$int(void)
{
    job.outcome = job.card->status;
    job.done = job.outcome != card_busy;
    return pbu_$interrupt_advance | pbu_$interrupt_enable;
}
