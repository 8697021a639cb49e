/* Old-style C: bit fields, a table of handlers, whole structures, and the channel restarted by the interrupt side. */
#include <apollo/pbu.h>

struct status { unsigned char :5, overrun:1, terminal:1, block:1; };
struct report { long blocks, sum; char note[60]; };

volatile unsigned char *port = 0;
short unit_number = 0, *halves = 0;
struct report report = { 0 };
volatile int wanted = 0;

#define IN(n)     (port[n])
#define OUT(n, v) (port[n] = (v))

void start_half(status) status_$t *status;
{
    pbu_$dma_start(unit_number, 5, pbu_dma_read, halves + report.blocks % 2 * 16, 32, 0, status);
    if (status->all == 0) OUT(0, 3);
}

static void finished()
{
    struct report fresh;
    status_$t status;
    int i;

    fresh = report;
    pbu_$dma_stop(unit_number, 5, &status);
    for (i = 0; i < 16; i++) fresh.sum += halves[fresh.blocks % 2 * 16 + i] / 256;
    fresh.blocks++;
    report = fresh;
    if (status.all == 0 && --wanted > 0) start_half(&status);
    if (status.all != 0) wanted = -1;
}

static void broken() { wanted = -1; }
static void (*handlers[])() = { finished, broken };

pbu_$interrupt_return_t serve()
{
    struct status seen;

    seen = *(volatile struct status *)&port[1];
    OUT(1, 7);
    if (seen.terminal || seen.overrun) (*handlers[seen.overrun])();
    return wanted > 0 ? pbu_$interrupt_enable : pbu_$interrupt_enable | pbu_$interrupt_advance;
}
