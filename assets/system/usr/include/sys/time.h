/* sys/time.h: BSD's time of day. */
#ifndef _SYS_TIME_H
#define _SYS_TIME_H

#include <sys/cdefs.h>

#include <time.h>

struct timeval {
    long tv_sec, tv_usec;
};
struct timezone {
    int tz_minuteswest, tz_dsttime;
};

extern int gettimeofday __P((struct timeval *, struct timezone *));

#endif
