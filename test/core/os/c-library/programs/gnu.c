/* What only GCC's code needs: long long, long double, float routines, bit counts and constructors. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static volatile long long values[] = {1, -1, 7, -1000000007, 1LL << 32, 0x7fffffffffffffffLL, -0x123456789abcdLL};
static volatile double reals[] = {0.5, 3e9, 1.25e15, 16777217};

__attribute__((constructor)) static void before(void) { puts("before"); }
__attribute__((destructor)) static void after(void) { puts("after"); }

int main(void)
{
    for (int i = 0; i < 7; i++) {
        long long a = values[i], scanned;
        unsigned long long u = a;
        char text[30];
        for (int j = 0; j < 7; j++) {
            long long b = values[j];
            printf("%lld %lld %llu %llx %llx ", a / b, a % b, u / b, u % b, u * b);
            printf("%lld %llu %llu\n", a >> (j * 9), u >> (j * 9), u << (j * 9));
        }
        printf("%g %g %g %Lg ", (double) a, (double) u, (float) a, (long double) a);
        printf("%d %d %d %d %d ", __builtin_popcountll(u), __builtin_popcount(u), __builtin_clzll(u), __builtin_ctzll(u), __builtin_parity(u));
        printf("%d %llx %x ", __builtin_ffsll(a), __builtin_bswap64(u), __builtin_bswap32(u));
        sprintf(text, "%lld", a);
        sscanf(text, "%lld", &scanned);
        printf("%lld %lld %llu %lld\n", scanned, strtoll(text, NULL, 10), strtoull(text, NULL, 0), llabs(a));
    }
    for (int i = 0; i < 4; i++) {
        double x = reals[i];
        printf("%lld %llu %lld %lld ", (long long) -x, (unsigned long long) x, (long long) (float) x, (long long) (long double) x);
        printf("%g %g %g %g %g %g\n", sqrtf(x), floorf(x), round(x), rint(x), fmax(x, 1), strtof("2.5", NULL));
    }
    return 0;
}
