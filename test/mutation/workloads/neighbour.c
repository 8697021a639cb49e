/* Initialization and cleanup routines of the drivers that come before a sample. */
#include <apollo/pbu.h>

void take_lowest_map(pbu_$unit_t &unit, void *ddf, void *csr, status_$t *status)
{
    pbu_$allocate_map(unit, 1, true, 0, status);
}

void free_map(pbu_$unit_t &unit, boolean &force, status_$t *status)
{
    pbu_$free_map(unit, status);
}

/* At 110 baud, with every interrupt on, and a character on its way. */
void leave_line_in_use(pbu_$unit_t &unit, void *ddf, volatile unsigned char **csr, status_$t *status)
{
    volatile unsigned char *port = *csr;

    port[3] = 0x80;
    port[0] = 1047 % 256;
    port[1] = 1047 / 256;
    port[3] = 0x03;
    port[1] = 0x0F;
    port[0] = '?';
    status->all = status_$ok;
}
