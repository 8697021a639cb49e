/* unistd.h: UNIX's calls on file descriptors, and a few others. */
#ifndef _UNISTD_H
#define _UNISTD_H

#include <sys/cdefs.h>

#include <sys/types.h>

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
#define F_OK 0
#define X_OK 1
#define W_OK 2
#define R_OK 4

extern int read __P((int, void *, size_t));
extern int write __P((int, const void *, size_t));
extern long lseek __P((int, long, int));
extern int close __P((int));
extern int dup __P((int));
extern int dup2 __P((int, int));
extern int isatty __P((int));
extern int access __P((const char *, int));
extern int unlink __P((const char *));

extern unsigned int sleep __P((unsigned int));
extern int usleep __P((unsigned int));
extern int getpid __P((void));
extern void _exit __P((int));

extern char *optarg;
extern int optind, opterr, optopt;
extern int getopt __P((int, char *const *, const char *));

#endif
