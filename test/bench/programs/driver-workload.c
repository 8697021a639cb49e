/* Many short requests to the sample bulk memory driver. Each wires and maps a buffer, programs the card, waits for
   its interrupt and undoes all that, so nearly all the time goes to system calls, registers and DMA. */
#include <stdio.h>
#include <string.h>
#include "/domain_examples/gpio_examples/bm_example_c/bm.h"

#define BLOCK 512

static char sent[BLOCK], received[BLOCK];

static int completed(status_$t *status)
{
    bm_$status_t card_status;
    long left;
    short seconds = 5;
    if (status->all == status_$ok) bm_$wait(seconds, &card_status, &left, status);
    return status->all == status_$ok;
}

int main(void)
{
    long length = BLOCK, place, requests = 0;
    status_$t status;
    while (requests < REQUESTS) {
        place = requests % 200 * BLOCK;
        sprintf(sent + requests % 400, "block %ld", requests);
        bm_$write(sent, length, place, &status);
        if (!completed(&status)) return 1;
        bm_$read(received, length, place, &status);
        if (!completed(&status) || memcmp(sent, received, BLOCK) != 0) return 1;
        requests += 2;
    }
    printf("%ld requests\n", requests);
    return 0;
}
