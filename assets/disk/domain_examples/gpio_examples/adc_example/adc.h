/* adc.h: what a program needs in order to use the converter. Samples are 0 to 4095. */

#include <apollo/base.h>

#define adc_$block_len 512   /* samples */

#define adc_$ramp     0      /* the card's inputs */
#define adc_$triangle 1
#define adc_$square   2

#define adc_$no_controller 0x0F030001
#define adc_$busy          0x0F030002
#define adc_$not_started   0x0F030003
#define adc_$timeout       0x0F030004
#define adc_$quit          0x0F030005
#define adc_$overrun       0x0F030006   /* samples were lost */

/* Samples without a gap, every period times 10 microseconds. Each read gives the next block. */
extern void adc_$start(short &input, short &period, status_$t *status);
extern void adc_$read(short *samples, status_$t *status);
extern void adc_$stop(status_$t *status);

/* Takes one block, by way of the card's own memory. */
extern void adc_$capture(short &input, short &period, short *samples, status_$t *status);
