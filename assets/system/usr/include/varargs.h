/* varargs.h: variable arguments before ANSI C, as in "f(va_alist) va_dcl { ... }". */
#ifndef _VARARGS_H
#define _VARARGS_H

#include <sys/cdefs.h>

#ifndef _VA_LIST
#define _VA_LIST
typedef __va_list va_list;
#endif

#undef va_start
#undef va_arg
#undef va_end

#define va_dcl int va_alist;
#define va_start(list) ((void) ((list) = (char *) &va_alist))
#define va_arg(list, type) (((type *) ((list) += sizeof(type) < 4 ? 4 : sizeof(type)))[-1])
#define va_end(list) ((void) 0)

#endif
