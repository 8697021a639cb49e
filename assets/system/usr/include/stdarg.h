/* stdarg.h: variable arguments. */
#ifndef _STDARG_H
#define _STDARG_H

#include <sys/cdefs.h>

#ifndef _VA_LIST
#define _VA_LIST
typedef __va_list va_list;
#endif

#undef va_start
#undef va_arg
#undef va_end

#ifdef __GNUC__
#define va_start(list, last) __builtin_va_start(list, last)
#define va_arg(list, type) __builtin_va_arg(list, type)
#else
/* Arguments lie one after another on the stack, each in an even number of bytes. */
#define __va_size(type) ((sizeof(type) + 1) & ~1)
#define va_start(list, last) ((void) ((list) = (char *) &(last) + __va_size(last)))
#define va_arg(list, type) (*(type *) (((list) += __va_size(type)) - __va_size(type)))
#endif
#define va_copy(copy, list) ((void) ((copy) = (list)))
#define va_end(list) ((void) 0)

#endif
