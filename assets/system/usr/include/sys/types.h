/* sys/types.h: the types of UNIX. */
#ifndef _SYS_TYPES_H
#define _SYS_TYPES_H

#include <sys/cdefs.h>

#include <sys/size.h>

typedef unsigned char u_char;
typedef unsigned short u_short;
typedef unsigned int u_int;
typedef unsigned long u_long;
typedef unsigned short ushort;
typedef unsigned int uint;
typedef char *caddr_t;
typedef long daddr_t;
typedef long off_t;
typedef int ssize_t;
typedef int pid_t;
typedef int dev_t;
typedef unsigned long ino_t;
typedef unsigned int mode_t;
typedef unsigned int uid_t;
typedef unsigned int gid_t;

#ifndef _TIME_T
#define _TIME_T
typedef long time_t;
#endif

#endif
