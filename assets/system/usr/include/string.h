/* string.h: strings and blocks of memory. */
#ifndef _STRING_H
#define _STRING_H

#include <sys/cdefs.h>

#include <sys/size.h>

extern void *memcpy __P((void *, const void *, size_t));
extern void *memmove __P((void *, const void *, size_t));
extern void *memccpy __P((void *, const void *, int, size_t));
extern void *memset __P((void *, int, size_t));
extern void *memchr __P((const void *, int, size_t));
extern int memcmp __P((const void *, const void *, size_t));

extern size_t strlen __P((const char *));
extern char *strcpy __P((char *, const char *));
extern char *strncpy __P((char *, const char *, size_t));
extern char *strcat __P((char *, const char *));
extern char *strncat __P((char *, const char *, size_t));
extern char *strdup __P((const char *));
extern size_t strxfrm __P((char *, const char *, size_t));

extern int strcmp __P((const char *, const char *));
extern int strncmp __P((const char *, const char *, size_t));
extern int strcasecmp __P((const char *, const char *));
extern int strncasecmp __P((const char *, const char *, size_t));
extern int strcoll __P((const char *, const char *));

extern char *strchr __P((const char *, int));
extern char *strrchr __P((const char *, int));
extern char *strstr __P((const char *, const char *));
extern char *strpbrk __P((const char *, const char *));
extern size_t strspn __P((const char *, const char *));
extern size_t strcspn __P((const char *, const char *));
extern char *strtok __P((char *, const char *));
extern char *strerror __P((int));

#endif
