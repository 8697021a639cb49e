#include "workload.h"
#include "uart.h"

#define MORE_THAN_RING 275   /* and than the chip's FIFO as well */

int main(void)
{
    char text[2];
    long done = 0;
    pbu_$unit_t unit;

    /* The second line keeps the libraries loaded, with what the first one had left unread. */
    acquire("/dev/uart1");
    unit = acquire("/dev/uart0");
    uart_$write(unit, "no", 2, &st);
    if (st.all) return 2;
    release(unit);
    release(acquire("/dev/neighbour"));

    unit = acquire("/dev/uart0");
    uart_$write(unit, "ok", 2, &st);
    while (done < 2 && !st.all) done += uart_$read(unit, text + done, 2 - done, 250, &st);
    if (st.all) return 2;
    promise(text[0] == 'o' && text[1] == 'k');
    uart_$write(unit, pages(0), MORE_THAN_RING, &st);
    return severity();
}
