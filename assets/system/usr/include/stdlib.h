/* stdlib.h: storage, conversions, sorting and the environment. */
#ifndef _STDLIB_H
#define _STDLIB_H

#include <sys/cdefs.h>

#include <stddef.h>

typedef struct {
    int quot, rem;
} div_t;
typedef struct {
    long quot, rem;
} ldiv_t;

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647
#define MB_CUR_MAX 1

extern void *malloc __P((size_t));
extern void *calloc __P((size_t, size_t));
extern void *realloc __P((void *, size_t));
extern void free __P((void *));

extern int atoi __P((const char *));
extern long atol __P((const char *));
extern double atof __P((const char *));
extern long strtol __P((const char *, char **, int));
extern unsigned long strtoul __P((const char *, char **, int));
extern double strtod __P((const char *, char **));

extern int abs __P((int));
extern long labs __P((long));
extern div_t div __P((int, int));
extern ldiv_t ldiv __P((long, long));
extern int rand __P((void));
extern void srand __P((unsigned int));

extern void qsort __P((void *, size_t, size_t, int (*)(const void *, const void *)));
extern void *bsearch __P((const void *, const void *, size_t, size_t, int (*)(const void *, const void *)));

extern void exit __P((int));
extern void abort __P((void));
extern int atexit __P((void (*)(void)));
extern char *getenv __P((const char *));
extern int system __P((const char *));

extern int mblen __P((const char *, size_t));
extern int mbtowc __P((wchar_t *, const char *, size_t));
extern int wctomb __P((char *, wchar_t));
extern size_t mbstowcs __P((wchar_t *, const char *, size_t));
extern size_t wcstombs __P((char *, const wchar_t *, size_t));

#endif
