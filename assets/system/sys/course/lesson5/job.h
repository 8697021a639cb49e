/* job.h: what the two sides of the driver share. */

#define piece_size 4096

typedef struct {
    pbu_$unit_t unit;
    card_t *card;
    pbu_$iova_t area;           /* our part of the I/O map */
    unsigned char command;
    char *buffer;               /* the whole request, which is wired */
    long offset;                /* how far we are in the buffer */
    long place;                 /* and in the card's storage */
    long left;                  /* bytes still to move */
    long piece;                 /* bytes in this piece */
    char *mapped;               /* this piece, or null */
    status_$t status;
    volatile boolean done;      /* the whole request has ended */
} job_t;

extern job_t job;               /* it lives on the interrupt side */

/* So do these, because both sides call them. */
extern void start_piece(void);
extern void end_piece(void);
