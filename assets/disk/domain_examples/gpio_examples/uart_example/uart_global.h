/*M* uart_global - What the two sides of the serial driver share. "help uart" is the card's data sheet. */

#include <apollo/pbu.h>
#include "uart.h"

typedef struct {
    unsigned char data;   /* rbr when read, thr when written; the divisor's low byte under LCR_DLAB */
    unsigned char ier;    /* the divisor's high byte under LCR_DLAB */
    unsigned char iir;    /* fcr when written */
    unsigned char lcr, mcr, lsr, msr, scr;
} uart_$csr_t #attribute[device];

#define IER_RECEIVE   0x05   /* data and line status */
#define IER_TRANSMIT  0x02
#define IIR_NONE      0x01
#define FCR_START     0x87   /* FIFOs on and empty; interrupt at 8 characters */
#define LCR_DLAB      0x80
#define LCR_8N1       0x03
#define MCR_READY     0x0B   /* DTR, RTS and OUT2 */
#define LSR_DATA      0x01
#define LSR_ERRORS    0x1E
#define LSR_ROOM      0x20
#define LSR_IDLE      0x40
#define FIFO_SIZE     16

/* A ring needs no lock as long as each index has one writer, who moves it only after dealing with the
   character. The indexes count for ever; RING_SIZE divides 65536, so wrapping round does no harm. */
#define RING_SIZE 256

typedef struct {
    volatile unsigned short put, got;
    volatile char text[RING_SIZE];
} ring_t;

#define RING_COUNT(ring) ((unsigned short)((ring).put - (ring).got))

typedef struct {
    uart_$csr_t *csr;
    ring_t in, out;
    volatile unsigned short errors;   /* counted by the interrupt side */
    unsigned short errors_reported;   /* by the call side: clearing the count instead could lose one */
} line_t;

/* With -multiple, one copy of the driver serves every card, so all state is kept by unit. */
extern line_t uart_$lines[pbu_$max_at_unit + 1];
