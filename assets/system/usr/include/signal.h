/* signal.h: faults as UNIX signals. */
#ifndef _SIGNAL_H
#define _SIGNAL_H

#include <sys/cdefs.h>

typedef int sig_atomic_t;

#define SIGHUP 1
#define SIGINT 2
#define SIGQUIT 3
#define SIGILL 4
#define SIGTRAP 5
#define SIGABRT 6
#define SIGEMT 7
#define SIGFPE 8
#define SIGKILL 9
#define SIGBUS 10
#define SIGSEGV 11
#define SIGSYS 12
#define SIGPIPE 13
#define SIGALRM 14
#define SIGTERM 15
#define SIGUSR1 16
#define SIGUSR2 17
#define SIGIOT SIGABRT
#define NSIG 32

#define SIG_ERR ((void (*)()) -1)
#define SIG_DFL ((void (*)()) 0)
#define SIG_IGN ((void (*)()) 1)

/* Without a prototype, since older handlers return int. */
extern void (*signal())();
extern int raise __P((int));

#endif
