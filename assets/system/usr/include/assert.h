/* assert.h: checks that fault the program when they fail. It may be included again after NDEBUG changes. */
#include <sys/cdefs.h>

extern void __assert_fail __P((const char *, const char *, unsigned int, const char *));

#undef assert
#ifdef NDEBUG
#define assert(condition) ((void) 0)
#else
#define assert(condition) ((condition) ? (void) 0 : __assert_fail(#condition, __FILE__, __LINE__, (char *) 0))
#endif
