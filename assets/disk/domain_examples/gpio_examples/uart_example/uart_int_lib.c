/*M* uart_int_lib - The interrupt side of the serial driver. It moves characters between the FIFOs and the rings. */

#include "uart_global.h"

line_t uart_$lines[pbu_$max_at_unit + 1] = { 0 };

/*I* NAME: line_status  PURPOSE: Reading lsr clears its error bits, so every read must look at them. */
static int line_status(line_t *line)
{
    int lsr = line->csr->lsr;

    if (lsr & LSR_ERRORS) line->errors++;
    return lsr;
}

static void receive(line_t *line)
{
    while (line_status(line) & LSR_DATA) {
        char character = line->csr->data;

        if (RING_COUNT(line->in) == RING_SIZE) {
            line->errors++;
        } else {
            line->in.text[line->in.put % RING_SIZE] = character;
            line->in.put++;
        }
    }
}

static void transmit(line_t *line)
{
    int room;

    if (!(line_status(line) & LSR_ROOM)) return;
    if (RING_COUNT(line->out) == 0) line->csr->ier = IER_RECEIVE;   /* until uart_$write has more */
    for (room = FIFO_SIZE; room > 0 && RING_COUNT(line->out) > 0; room--) {
        line->csr->data = line->out.text[line->out.got % RING_SIZE];
        line->out.got++;
    }
}

pbu_$interrupt_return_t uart_$int(pbu_$unit_t &unit)
{
    line_t *line = &uart_$lines[unit];

    while (!(line->csr->iir & IIR_NONE)) {
        receive(line);
        transmit(line);
    }
    return pbu_$interrupt_enable | pbu_$interrupt_advance;
}
