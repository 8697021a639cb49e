/* fcntl.h: opening a file by descriptor, which is a stream id. */
#ifndef _FCNTL_H
#define _FCNTL_H

#include <sys/cdefs.h>

#define O_RDONLY 0
#define O_WRONLY 1
#define O_RDWR 2
#define O_CREAT 0100
#define O_EXCL 0200
#define O_TRUNC 01000
#define O_APPEND 02000

extern int open __P((const char *, int, ...));
extern int creat __P((const char *, unsigned int));

#endif
