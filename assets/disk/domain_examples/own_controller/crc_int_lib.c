/*M* crc_int_lib - The interrupt side of the checksum driver. */

#include "crc_global.h"

crc_$cb_t crc_$cb = { 0 };

pbu_$interrupt_return_t crc_$int(void)
{
    unsigned char status = crc_$cb.csr->status;

    if (!(status & crc_$status_done)) return pbu_$interrupt_enable;   /* not from our card */
    crc_$cb.csr->status = crc_$status_done;                           /* withdraws the request */
    crc_$cb.outcome = status;
    return pbu_$interrupt_enable | pbu_$interrupt_advance;
}
