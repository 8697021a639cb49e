/* memory.h: System V's name for the mem routines of string.h. */
#ifndef _MEMORY_H
#define _MEMORY_H

#include <string.h>

#endif
