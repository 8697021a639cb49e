/* math.h: mathematics, in IEEE double. */
#ifndef _MATH_H
#define _MATH_H

#include <sys/cdefs.h>

#define HUGE_VAL (1e308 * 10)

extern double acos __P((double));
extern double asin __P((double));
extern double atan __P((double));
extern double cos __P((double));
extern double sin __P((double));
extern double tan __P((double));
extern double cosh __P((double));
extern double sinh __P((double));
extern double tanh __P((double));
extern double exp __P((double));
extern double log __P((double));
extern double log10 __P((double));
extern double sqrt __P((double));
extern double ceil __P((double));
extern double floor __P((double));
extern double fabs __P((double));
extern double atan2 __P((double, double));
extern double pow __P((double, double));
extern double fmod __P((double, double));
extern double frexp __P((double, int *));
extern double ldexp __P((double, int));
extern double modf __P((double, double *));

/* What UNIX added. Programs have their own "round" and "log2" too often for those to be declared here. */
#if defined(_APOLLO_SOURCE) || defined(__GNUC__)
extern double atof __P((const char *));
extern double hypot __P((double, double));
extern double acosh __P((double));
extern double asinh __P((double));
extern double atanh __P((double));
extern double cbrt __P((double));
extern double expm1 __P((double));
extern double log1p __P((double));
extern double rint __P((double));
extern double copysign __P((double, double));

#define HUGE 1.7976931348623157e308
#define M_E 2.7182818284590452354
#define M_LOG2E 1.4426950408889634074
#define M_LOG10E 0.43429448190325182765
#define M_LN2 0.69314718055994530942
#define M_LN10 2.30258509299404568402
#define M_PI 3.14159265358979323846
#define M_PI_2 1.57079632679489661923
#define M_PI_4 0.78539816339744830962
#define M_1_PI 0.31830988618379067154
#define M_2_PI 0.63661977236758134308
#define M_2_SQRTPI 1.12837916709551257390
#define M_SQRT2 1.41421356237309504880
#define M_SQRT1_2 0.70710678118654752440
#endif

#endif
