/*M* adc_int_lib - The interrupt side of the converter's driver. The channel reloads itself, so it only counts. */

#include "adc_global.h"

adc_$cb_t adccb = { 0 };

pbu_$interrupt_return_t adc_$int(void)
{
    unsigned char status = adccb.csr->status;

    adccb.csr->status = status;   /* clears just what we saw; a bit that is set meanwhile interrupts again */
    if (status & STATUS_BLOCK) adccb.filled++;
    if (status & STATUS_OVERRUN) adccb.overrun = true;
    return pbu_$interrupt_enable | pbu_$interrupt_advance;
}
