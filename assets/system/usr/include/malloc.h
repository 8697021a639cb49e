/* malloc.h: System V's name for the storage routines of stdlib.h. */
#ifndef _MALLOC_H
#define _MALLOC_H

#include <stdlib.h>

#endif
