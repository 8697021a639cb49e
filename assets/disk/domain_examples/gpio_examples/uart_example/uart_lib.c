/*M* uart_lib - The call side of the serial driver: 9600 baud, 8 bits, no parity. */

#include <string.h>
#include <apollo/time.h>
#include "uart_global.h"

#define DIVISOR  (115200L / 9600)
#define PATIENCE 2000L   /* milliseconds for the transmitter to make room */
#define PROBE    0x5A

/* No interrupt tells that the last character has left the chip, so this polls, sleeping 2 ms at a time. */
static void await_idle(uart_$csr_t *csr, status_$t *status)
{
    time_$clock_t pause;
    int tries = PATIENCE / 2;

    pause.c2.high16 = 0;
    pause.c2.low32 = 500;
    while (status->all == status_$ok && !(csr->lsr & LSR_IDLE)) {
        if (tries-- == 0) status->all = uart_$timeout;
        else time_$wait(time_$relative, pause, status);
    }
}

void uart_$init(pbu_$unit_t &unit, pbu_$ddf_ptr_t &ddf_ptr, pbu_$csr_page_ptr_t &csr_ptr, status_$t *status)
{
    uart_$csr_t *csr = (uart_$csr_t *)csr_ptr;
    short echo;

    /* Nothing times out on the AT bus. An empty slot just fails to remember what it is told. */
    pbu_$write_csr(unit, csr->scr, PROBE, false, status);
    if (status->all == status_$ok) pbu_$read_csr(unit, csr->scr, &echo, false, status);
    if (status->all == status_$ok && echo != PROBE) status->all = uart_$no_controller;
    if (status->all != status_$ok) return;

    /* An earlier driver may have died while sending. */
    await_idle(csr, status);
    if (status->all != status_$ok) return;

    memset(&uart_$lines[unit], 0, sizeof (line_t));
    uart_$lines[unit].csr = csr;
    csr->lcr = LCR_DLAB;
    csr->data = DIVISOR % 256;
    csr->ier = DIVISOR / 256;
    csr->lcr = LCR_8N1;
    csr->ier = 0;
    csr->iir = FCR_START;
    csr->mcr = MCR_READY;
    echo = csr->lsr;   /* forgets errors from before our time */

    /* With all its interrupts off, a request on our level could only be another card's. */
    if (pbu_$device_interrupting(unit, status)) status->all = pbu_$level_in_use;
    if (status->all != status_$ok) return;
    csr->ier = IER_RECEIVE;
    pbu_$enable_device(unit, status);
}

static line_t *find_line(int unit, status_$t *status)
{
    int known = unit >= 0 && unit <= pbu_$max_at_unit && uart_$lines[unit].csr;

    status->all = known ? status_$ok : uart_$not_init;
    return known ? &uart_$lines[unit] : 0;
}

/* pbu_$wait remembers an interrupt that came after the caller looked at the ring, so no wake-up is lost. */
static void await_interrupt(short unit, long timeout, status_$t *status)
{
    pbu_$wait_index_t index = pbu_$wait(unit, timeout, true, status);

    if (index == 1) status->all = uart_$timeout;
    else if (index == 2) status->all = uart_$quit;
}

void uart_$write(short &unit, char *text, long &length, status_$t *status)
{
    line_t *line = find_line(unit, status);
    long done = 0;

    while (done < length && status->all == status_$ok) {
        while (done < length && RING_COUNT(line->out) < RING_SIZE) {
            line->out.text[line->out.put % RING_SIZE] = text[done++];
            line->out.put++;
        }
        /* After filling the ring, never before. An idle transmitter interrupts as soon as it is allowed to. */
        line->csr->ier = IER_RECEIVE | IER_TRANSMIT;
        if (done < length) await_interrupt(unit, PATIENCE, status);
    }
}

long uart_$read(short &unit, char *text, long &size, long &timeout, status_$t *status)
{
    line_t *line = find_line(unit, status);
    unsigned short errors;
    long done = 0;

    while (status->all == status_$ok && RING_COUNT(line->in) == 0) await_interrupt(unit, timeout, status);
    if (status->all != status_$ok) return 0;

    while (done < size && RING_COUNT(line->in) > 0) {
        text[done++] = line->in.text[line->in.got % RING_SIZE];
        line->in.got++;
    }
    errors = line->errors;
    if (errors != line->errors_reported) status->all = uart_$line_error;
    line->errors_reported = errors;
    return done;
}

void uart_$cleanup(pbu_$unit_t &unit, boolean &force, status_$t *status)
{
    line_t *line = &uart_$lines[unit];
    status_$t drain;

    drain.all = status_$ok;
    while (!force && drain.all == status_$ok && RING_COUNT(line->out) > 0) await_interrupt(unit, PATIENCE, &drain);

    pbu_$disable_device(unit, status);   /* first, since the interrupt routine also writes ier */
    line->csr->ier = 0;
    if (!force) await_idle(line->csr, &drain);
    if (status->all == status_$ok) line->csr = 0;   /* after a failure, this routine may be called again */
}
