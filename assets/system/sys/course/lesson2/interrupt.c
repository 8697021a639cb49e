/* interrupt.c, lesson 2: the interrupt side. */

#include "store.h"
#include "job.h"

job_t job = { 0 };

/* The system calls this when the card interrupts, with its level masked. */
pbu_$interrupt_return_t store_$int(void)
{
    /* YOUR PART: note how the card ended, and wake the call side. */
    return 0;
}
