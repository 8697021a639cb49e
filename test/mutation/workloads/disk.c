#include "workload.h"

typedef void request_t(char *, long &, short &, status_$t *);
extern request_t disk_$read, disk_$write;
extern void disk_$wait(status_$t *);

#define PAGE_IN_USE 0x0F040005

/* Two requests, and between them one that shares the first one's page. */
static void transfer(request_t *request, char *buffer)
{
    status_$t other;
    int queued = 1;

    request(buffer + 512, 10, 1, &st);
    if (st.all) return;
    request(buffer, 30, 1, &other);
    promise(other.all == PAGE_IN_USE);
    request(buffer + 2 * K, 20, 2, &st);
    if (!st.all) queued++;
    while (queued-- > 0) {
        disk_$wait(&other);
        if (other.all) st = other;
    }
}

static void round_trip(char *buffer)
{
    mark(buffer + 512, 512, 1);
    mark(buffer + 2 * K, K, 50);
    transfer(disk_$write, buffer);
    if (st.all) return;
    memset(buffer, 0, 3 * K);
    transfer(disk_$read, buffer);
    if (st.all) return;
    check(buffer + 512, 512, 1);
    check(buffer + 2 * K, K, 50);
}

int main(void)
{
    acquire("/dev/disk");
    insist(round_trip);
    disk_$read(pages(1) + 8 * K, 0, 1, &st);
    return severity();
}
