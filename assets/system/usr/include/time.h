/* time.h: dates and times. Local time is UTC. */
#ifndef _TIME_H
#define _TIME_H

#include <sys/cdefs.h>

#include <sys/size.h>

#ifndef _TIME_T
#define _TIME_T
typedef long time_t;
#endif
typedef long clock_t;

#define CLOCKS_PER_SEC 1000000L
#define CLK_TCK CLOCKS_PER_SEC

struct tm {
    int tm_sec, tm_min, tm_hour;
    int tm_mday, tm_mon, tm_year;
    int tm_wday, tm_yday, tm_isdst;
    long tm_gmtoff;
    char *tm_zone;
};

extern time_t time __P((time_t *));
extern clock_t clock __P((void));
extern double difftime __P((time_t, time_t));
extern time_t mktime __P((struct tm *));
extern struct tm *gmtime __P((const time_t *));
extern struct tm *localtime __P((const time_t *));
extern char *asctime __P((const struct tm *));
extern char *ctime __P((const time_t *));
extern size_t strftime __P((char *, size_t, const char *, const struct tm *));

#endif
