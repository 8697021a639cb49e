/*M* adc_global - What the two sides of the converter's driver share. "help adc" is the card's data sheet. */

#include <apollo/pbu.h>
#include "adc.h"

/* The first eight ports. The next eight are not after them, but at the start of the next page. */
typedef struct {
    unsigned char control, status, period, identity;
    unsigned short block, sample;
} adc_$csr_t #attribute[device];

#define CONTROL_RUN        0x03   /* with interrupts */
#define CONTROL_CONTINUOUS 0x04
#define CONTROL_INPUT(n)   ((n) << 6)
#define STATUS_BLOCK       0x01
#define STATUS_OVERRUN     0x04
#define STATUS_ALL         0x07
#define IDENTITY           0xAD

/* The AT bus keeps a word's low byte first, in registers and in memory. */
#define SWAP(word) ((unsigned short)((word) << 8 | (word) >> 8))

typedef struct {
    adc_$csr_t *csr;
    volatile unsigned short filled;   /* blocks; while the card runs, only the interrupt side writes these two */
    volatile boolean overrun;
} adc_$cb_t;

extern adc_$cb_t adccb;
