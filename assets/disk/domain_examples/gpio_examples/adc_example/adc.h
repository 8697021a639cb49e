/*M* adc - What a program needs in order to use the converter. Samples are 0 to 4095. */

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

/*E* ERROR: adc_$no_controller  MESSAGE: no controller */
/*E* ERROR: adc_$timeout  MESSAGE: timed out */
/*E* ERROR: adc_$quit  MESSAGE: quit during the wait */
/*E* ERROR: adc_$busy  MESSAGE: already sampling */
/*E* ERROR: adc_$not_started  MESSAGE: not sampling */
/*E* ERROR: adc_$overrun  MESSAGE: samples were lost */

/*F* NAME: adc_$start  PURPOSE: Samples without a gap, every period times 10 microseconds. */
extern void adc_$start(short &input, short &period, status_$t *status);

/*F* NAME: adc_$read  PURPOSE: Gives the next block. */
extern void adc_$read(short *samples, status_$t *status);
extern void adc_$stop(status_$t *status);

/*F* NAME: adc_$capture  PURPOSE: Takes one block, by way of the card's own memory. */
extern void adc_$capture(short &input, short &period, short *samples, status_$t *status);
