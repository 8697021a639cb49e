#include <apollo/pbu.h>

extern volatile unsigned char *port;
extern short unit_number, *halves;
extern struct { long blocks, sum; } report;
extern volatile int wanted;
extern void start_half();

void init(unit, ddf, csr, status) short *unit; char *ddf; unsigned char **csr; status_$t *status;
{
    unit_number = *unit;
    port = *csr;
    port[2] = 2;
    pbu_$enable_device(*unit, status);
}

void cleanup(unit, force, status) short *unit; boolean *force; status_$t *status;
{
    status->all = 0;
}

long add_up(blocks) int blocks;
{
    char room[1200];
    status_$t status, undone;
    long result = -1;

    halves = (short *)(((long)room + 1023) & ~1023);
    pbu_$wire(unit_number, halves, 64, &status);
    if (status.all) goto out;
    wanted = blocks;
    start_half(&status);
    while (!status.all && wanted > 0) if (pbu_$wait(unit_number, 250L, true, &status)) break;
    if (wanted == 0) result = report.sum;
    port[0] = 0;
    pbu_$dma_stop(unit_number, 5, &undone);
    if (undone.all != pbu_$channel_not_in_use) result = -1;
    pbu_$unwire(unit_number, halves, 64, true, &status);
out:
    return status.all ? -1 : result;
}
