#include "workload.h"

extern void mt_$read(char *, long &, long *, status_$t *), mt_$write(char *, long &, status_$t *);
extern void mt_$move(short &, status_$t *), mt_$get_log(short *, status_$t *);

#define REWIND 1

static void round_trip(char *buffer)
{
    long length;

    mark(buffer, K, 1);
    mt_$move(REWIND, &st);
    if (!st.all) mt_$write(buffer, K, &st);
    if (!st.all) mt_$move(REWIND, &st);
    if (st.all) return;
    memset(buffer, 0, K);
    mt_$read(buffer, K, &length, &st);
    if (st.all) return;
    promise(length == K);
    check(buffer, K, 1);
}

static void read_log(char *buffer)
{
    short *counts = (short *)(buffer + 2 * K);

    mt_$get_log(counts, &st);
    promise(st.all || counts[0] > 0 && counts[1] > 0);
}

int main(void)
{
    acquire("/dev/neighbour");
    acquire("/dev/mt0");
    insist(round_trip);
    insist(read_log);
    return severity();
}
