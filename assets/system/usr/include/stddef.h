/* stddef.h: common types. */
#ifndef _STDDEF_H
#define _STDDEF_H

#include <sys/cdefs.h>

#include <sys/size.h>

typedef int ptrdiff_t;
typedef long wchar_t;

#define offsetof(type, member) ((size_t) &((type *) 0)->member)

#endif
