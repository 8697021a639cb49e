/* strings.h: BSD's string routines. */
#ifndef _STRINGS_H
#define _STRINGS_H

#include <sys/cdefs.h>

#include <string.h>

extern void bcopy __P((const void *, void *, size_t));
extern void bzero __P((void *, size_t));
extern int bcmp __P((const void *, const void *, size_t));
extern char *index __P((const char *, int));
extern char *rindex __P((const char *, int));
extern int ffs __P((int));

#endif
