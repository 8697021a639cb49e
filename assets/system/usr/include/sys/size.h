/* sys/size.h: size_t, which several headers define. */
#ifndef _SYS_SIZE_H
#define _SYS_SIZE_H

typedef unsigned int size_t;

#endif
