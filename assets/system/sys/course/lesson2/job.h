/* job.h: what the two sides of the driver share. */

typedef struct {
    pbu_$unit_t unit;
    card_t *card;
    volatile boolean done;            /* the card has finished */
    volatile unsigned char outcome;   /* its status register then */
} job_t;

extern job_t job;                     /* it lives on the interrupt side */
