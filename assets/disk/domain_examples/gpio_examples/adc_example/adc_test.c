/* adc_test.c: streams the card's ramp, which shows any lost sample, and captures its square wave.
   On a dn3000, run it with:  aqdev /dev/adc -c adc_test */

#include <stdio.h>
#include <apollo/error.h>
#include <apollo/pgm.h>
#include "adc.h"

#define BLOCKS 10
#define PERIOD 10   /* 10000 samples a second */

static short samples[adc_$block_len];
static status_$t status;

static void require(int condition, char *what)
{
    if (condition && status.all == status_$ok) return;
    printf("adc_test: %s failed.\n", what);
    if (status.all != status_$ok) error_$print(status);
    pgm_$set_severity(pgm_$error);
    pgm_$exit();
}

int main(void)
{
    long n = 0;
    int block, i;

    adc_$start(adc_$ramp, PERIOD, &status);
    require(1, "starting");
    for (block = 0; block < BLOCKS; block++) {
        adc_$read(samples, &status);
        for (i = 0; i < adc_$block_len; i++) require(samples[i] == n++ % 4096, "streaming");
    }
    adc_$stop(&status);
    require(1, "stopping");
    printf("Streamed %ld samples without a gap.\n", n);

    adc_$capture(adc_$square, PERIOD, samples, &status);
    for (i = 0; i < adc_$block_len; i++) require(samples[i] == (i % 32 < 16 ? 0 : 4095), "capturing");
    printf("Captured %d samples in the card's memory.\n", adc_$block_len);
    printf("adc_test passed.\n");
    return 0;
}
