/* sys/cdefs.h: what the standard headers share. */
#ifndef _SYS_CDEFS_H
#define _SYS_CDEFS_H

/* K&R C has no prototypes, so __P drops the parameters there. */
#ifdef __STDC__
#define __P(parameters) parameters
#else
#define __P(parameters) ()
#endif

#ifdef __GNUC__
typedef __builtin_va_list __va_list;
#else
typedef char *__va_list;
#endif

#ifndef NULL
#define NULL 0
#endif

#endif
