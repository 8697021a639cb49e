/* sys/file.h: BSD's home for the flags of open, lseek and access. */
#ifndef _SYS_FILE_H
#define _SYS_FILE_H

#include <fcntl.h>

#define L_SET 0
#define L_INCR 1
#define L_XTND 2

#define F_OK 0
#define X_OK 1
#define W_OK 2
#define R_OK 4

#endif
