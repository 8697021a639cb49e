/* Mathematics, division, random numbers, the limits of the types, and dates. */
#include <errno.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* The sign of a NaN is not specified. */
static void show(double value)
{
    int error = errno;
    if (value != value) printf("nan/%d ", error);
    else printf("%.12g/%d ", value, error);
    errno = 0;
}

static double (*functions[])(double) = {acos, asin, atan, cos, sin, tan, cosh, sinh, tanh, exp, log, log10, sqrt, ceil, floor, fabs};
static double values[] = {0, 0.3, -0.75, 1, -1, 2.5, -3, 10, 1000, -1000};
static time_t moments[] = {0, 68169599, 568080000, 573177600, 599615999, 951825600, 2147483647, -1, -1000000000};

int main(void)
{
    struct pair { char first; long second; };
    char text[200];
    struct tm date;
    double whole;
    int i, j, exponent;

    for (i = 0; i < 10; i++) {
        errno = 0;
        for (j = 0; j < 16; j++) show(functions[j](values[i]));
        for (j = 0; j < 10; j++) {
            show(pow(values[i], values[j]));
            show(fmod(values[i], values[j]));
            show(atan2(values[i], values[j]));
            show(hypot(values[i], values[j]));
        }
        show(frexp(values[i], &exponent));
        show(fabs(modf(values[i], &whole)));
        show(modf(values[i] - 0.125, &whole));
        show(ldexp(values[i], 1020));
        show(ldexp(values[i], -2000));
        show(sin(values[i]) + cos(values[i]));
        printf("%d %g\n", exponent, whole);
    }
    for (i = -7; i < 8; i += 7)
        for (j = -2; j < 3; j += 4) {
            div_t small = div(i, j);
            ldiv_t large = ldiv(i * 100001L, (long) j);
            printf("%d %d %ld %ld %d %ld\n", small.quot, small.rem, large.quot, large.rem, abs(i), labs((long) j));
        }
    for (i = 0; i < 4; i++) {
        for (j = 0; j < 40; j++) printf("%d ", rand());
        srand(i * 2000000011u);
    }
    printf("\n%d %d %d %u %ld %lu %d %d %d\n", CHAR_MIN, SHRT_MAX, INT_MIN, UINT_MAX, LONG_MIN, ULONG_MAX, USHRT_MAX, RAND_MAX,
        (int) offsetof(struct pair, second));
    printf("%a %a %a %a %a %a\n", FLT_MIN, FLT_MAX, (double) (float) FLT_EPSILON, DBL_MIN, DBL_MAX, DBL_EPSILON);
    printf("%d %d %d %d %d %d\n", FLT_DIG, FLT_MIN_EXP, FLT_MAX_10_EXP, DBL_MANT_DIG, DBL_MIN_10_EXP, DBL_MAX_EXP);

    for (i = 0; i < 9; i++) {
        date = *localtime(&moments[i]);
        j = strftime(text, sizeof text, "%a %A %b %B %c|%d %H %I %j %m %M %p %S %U %w %W %x %X %y %Y %Z %% %e %D %T", &date);
        printf("%d %s %d\n%s", j, text, (int) strftime(text + 150, 4, "%Y", &date), ctime(&moments[i]));
        date.tm_mon -= 14;
        date.tm_mday += 45;
        date.tm_sec -= 100000;
        printf("%ld ", (long) mktime(&date));
        printf("%d %d %g %s", date.tm_yday, gmtime(&moments[i])->tm_wday, difftime(moments[i], moments[8]), asctime(&date));
    }
    return 0;
}
