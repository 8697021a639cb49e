/* Every flag, width and precision of printf, and reals that test its rounding. */
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static unsigned long seed = 1;
static unsigned long next(void) { return seed = seed * 1664525 + 1013904223; }

static int say(char tag, const char *format, ...)
{
    char text[200];
    int length;
    va_list list;
    va_start(list, format);
    length = vsprintf(text, format, list);
    va_end(list);
    va_start(list, format);
    vprintf(format, list);
    va_end(list);
    return printf("%c %s %d\n", tag, text, length);
}

int main(void)
{
    static const char *flags[] = {"", "-", "+", " ", "#", "0", "-+#", "+0#", " 0"};
    static const char *sizes[] = {"", "1", "12", ".", ".0", ".1", ".5", "14.3", "3.17"};
    static const int integers[] = {0, 1, -1, 255, -4096, INT_MAX, INT_MIN};
    static const double reals[] = {0, 0.5, 1.5, 2.5, -0.125, 0.0001, 0.00001234, 9.9999995,
        123456789, 1e21, 1e23, 0.1, DBL_MAX, DBL_MIN, DBL_EPSILON, 99999.95, 999999.5};
    union { double real; unsigned long halves[2]; } bits;
    const char *letter;
    char format[20], small[8];
    int f, s, i, count;
    short shortCount;

    for (f = 0; f < 9; f++)
        for (s = 0; s < 9; s++) {
            for (letter = "diuoxX"; *letter; letter++) {
                sprintf(format, "[%%%s%s%c]", flags[f], sizes[s], *letter);
                for (i = 0; i < 7; i++) printf(format, integers[i]);
                puts(format);
            }
            for (letter = "eEfgG"; *letter; letter++) {
                sprintf(format, "[%%%s%s%c]", flags[f], sizes[s], *letter);
                /* When rounding carries %#g into the e style, glibc drops zeros that the standard keeps. */
                count = strchr(format, '#') && strchr("gG", *letter) ? 15 : 17;
                for (i = 0; i < count; i++) printf(format, reals[i]);
                printf(format, HUGE_VAL);
                printf(format, -HUGE_VAL);
                puts(format);
            }
        }
    for (i = 0; i < 300; i++) {
        bits.halves[0] = next() & (i % 4 ? 0xc1ffffff : 0xffefffff) | (i % 4 == 1 ? 0x40000000 : 0);
        bits.halves[1] = i % 3 ? next() : 0;
        if (i % 50 == 0) bits.halves[0] &= 0x800fffff;
        count = next() >> 27;
        printf("%.*e %.*g %.*f %a %.*a\n", count, bits.real, count, bits.real, count, bits.real, bits.real, count / 2, bits.real);
    }
    for (i = 0; i < 64; i++) printf("%.0f %.1f %.2f %.2g\n", i / 2.0, i / 4.0, i / 8.0, i * 5.0);
    bits.halves[0] = 0x80000000;
    bits.halves[1] = 0;
    printf("%f %g %e %.1100f\n", bits.real, bits.real, bits.real, DBL_MIN);
    bits.halves[0] = 0x7ff80000;
    printf("%f %08G %+e\n", bits.real, bits.real, bits.real);
    printf("[%s] [%8s] [%-8s] [%.2s] [%*s] [%.*s] [%c%3c%-3c] 100%%\n", "a", "bc", "de", "fgh", -4, "i", -1, "jk", 'l', 'm', 0x16e);
    printf("%hd %hu %hhd %ld %lx %Lf %p %p\n", 70000, -1, 200, -5L, -5L, (long double) 2.25, (void *) 0x1234, (void *) 0);
    printf("abc%n de%hn\n", &count, &shortCount);
    printf("%d %d\n", count, shortCount);
    printf("%d", snprintf(small, sizeof small, "%d", 1234567890));
    printf(" %s %d\n", small, snprintf(NULL, 0, "%5s", ""));
    printf("%d\n", say('v', "%d %s %.2f %c|", 1, "two", 3.0, '4'));
    return 0;
}
