#include "workload.h"
#include "adc.h"

#define PERIOD 10

static void stream(char *buffer)
{
    short *samples = (short *)buffer;
    status_$t stop;

    adc_$start(adc_$ramp, PERIOD, &st);
    if (st.all) return;
    adc_$read(samples, &st);
    promise(st.all || samples[adc_$block_len - 1] == adc_$block_len - 1);
    adc_$stop(&stop);
    if (stop.all) st = stop;
}

static void capture(char *buffer)
{
    short *samples = (short *)buffer;

    adc_$capture(adc_$square, PERIOD, samples, &st);
    promise(st.all || samples[adc_$block_len - 1] == 4095);
}

int main(void)
{
    acquire("/dev/adc");
    insist(capture);
    insist(stream);
    adc_$start(adc_$ramp, PERIOD, &st);
    return severity();
}
