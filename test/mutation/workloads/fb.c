#include "workload.h"

extern void fb_$fill(short &, short &, short &, short &, short &, status_$t *), fb_$await_retrace(status_$t *);

#define WIDTH 512

static volatile char *picture;

static void await_retrace(char *unused)
{
    fb_$await_retrace(&st);
}

static void fill(char *unused)
{
    fb_$fill(3, 5, 2, 20, 7, &st);
    promise(st.all || picture[24 * WIDTH + 4] == 7 && picture[25 * WIDTH + 4] != 7);
}

int main(void)
{
    long length;

    acquire("/dev/fb");
    picture = pbu_$mem_ptr("/dev/fb", 7, &length, &st);
    if (st.all) return 2;
    insist(await_retrace);
    insist(fill);
    return severity();
}
