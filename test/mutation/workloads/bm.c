#include "workload.h"

extern void bm_$read(char *, long &, long &, status_$t *), bm_$write(char *, long &, long &, status_$t *);
extern void bm_$wait(short &, char *, long *, status_$t *);

#define TWO_PIECES (33 * K)

static void wait(void)
{
    char card_status;
    long left;

    if (st.all) return;
    bm_$wait(1, &card_status, &left, &st);
    promise(st.all || left == 0);
}

static void round_trip(char *buffer)
{
    mark(buffer, TWO_PIECES, 1);
    bm_$write(buffer, TWO_PIECES, 0, &st);
    wait();
    if (st.all) return;
    memset(buffer, 0, TWO_PIECES);
    bm_$read(buffer, TWO_PIECES, 0, &st);
    wait();
    if (!st.all) check(buffer, TWO_PIECES, 1);
}

int main(void)
{
    acquire("/dev/neighbour");
    acquire("/dev/bm");
    insist(round_trip);
    bm_$read(pages(1) + 36 * K, K, 0, &st);
    return severity();
}
