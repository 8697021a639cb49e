/* setjmp.h: jumps out of routines. */
#ifndef _SETJMP_H
#define _SETJMP_H

#include <sys/cdefs.h>

typedef long jmp_buf[26];

extern int setjmp __P((jmp_buf));
extern int _setjmp __P((jmp_buf));
extern void longjmp __P((jmp_buf, int));
extern void _longjmp __P((jmp_buf, int));

#endif
