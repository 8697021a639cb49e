/* ctype.h: classes of characters. */
#ifndef _CTYPE_H
#define _CTYPE_H

#include <sys/cdefs.h>

extern int isupper __P((int));
extern int islower __P((int));
extern int isalpha __P((int));
extern int isdigit __P((int));
extern int isxdigit __P((int));
extern int isspace __P((int));
extern int isprint __P((int));
extern int isgraph __P((int));
extern int iscntrl __P((int));
extern int ispunct __P((int));
extern int isalnum __P((int));
extern int isascii __P((int));
extern int toascii __P((int));
extern int tolower __P((int));
extern int toupper __P((int));

/* A bit for each class, for every character from -128 to 255. */
extern unsigned short *__ctype_b;

#define isupper(c) (__ctype_b[(int) (c)] & 0x001)
#define islower(c) (__ctype_b[(int) (c)] & 0x002)
#define isalpha(c) (__ctype_b[(int) (c)] & 0x004)
#define isdigit(c) (__ctype_b[(int) (c)] & 0x008)
#define isxdigit(c) (__ctype_b[(int) (c)] & 0x010)
#define isspace(c) (__ctype_b[(int) (c)] & 0x020)
#define isprint(c) (__ctype_b[(int) (c)] & 0x040)
#define isgraph(c) (__ctype_b[(int) (c)] & 0x080)
#define iscntrl(c) (__ctype_b[(int) (c)] & 0x200)
#define ispunct(c) (__ctype_b[(int) (c)] & 0x400)
#define isalnum(c) (__ctype_b[(int) (c)] & 0x800)
#define _tolower(c) ((c) - 'A' + 'a')
#define _toupper(c) ((c) - 'a' + 'A')

#endif
