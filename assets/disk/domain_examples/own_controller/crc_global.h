/*M* crc_global - What the two sides of the driver share. It began as the output of "crdrv crc -c". */

#include <apollo/pbu.h>
#include "crc.h"

#define crc_$control_interrupt_enable 0x40
#define crc_$control_reset            0x02
#define crc_$control_go               0x01

#define crc_$status_error 0x02
#define crc_$status_done  0x01   /* writing a one clears it */

typedef struct {
    unsigned char control;                        /* 00 */
    unsigned char status;                         /* 01 */
    unsigned short iova;                          /* 02  the bus address of the block */
    unsigned short count;                         /* 04  bytes in the block */
    unsigned long sum #attribute[device(read)];   /* 06  the checksum so far */
} crc_$csr_t #attribute[device];

typedef struct {
    pbu_$unit_t unit;
    crc_$csr_t *csr;
    volatile unsigned char outcome;   /* the status register, once a block has ended */
} crc_$cb_t;

extern crc_$cb_t crc_$cb;
