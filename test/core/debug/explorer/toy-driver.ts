// A small driver for the bm card, whose parts each test fills in. `run` is its one entry point.

const HEADER = `#include <apollo/pbu.h>
typedef struct { unsigned char command, status; unsigned short iova, count; long address; } csr_t #attribute[device];
typedef struct {
  csr_t *csr; pbu_$unit_t unit; pbu_$iova_t iova;
  volatile int done, pending, put, got, total, length, ring[4];
  volatile unsigned short high, low;
  volatile unsigned char status;
  int *volatile result;
} cb_t;
extern cb_t cb;
#define READ 1
#define WRITE 2
#define OK 0xC0
#define BUSY 0x10
#define START(operation) (cb.csr->command = (operation))
`;

const interruptSide = (body) => `#include "toy.h"
cb_t cb = { 0 };
pbu_$interrupt_return_t toy_int(void) {
  cb.status = cb.csr->status;
  ${body}
  return pbu_$interrupt_enable | pbu_$interrupt_advance;
}
`;

const callSide = (body) => `#include <stdio.h>
#include <apollo/ec2.h>
#include <apollo/time.h>
#include "toy.h"
char buffer[1024];
static status_$t st;
static ec2_$ptr_t ec;
#define CHECK(call) (call, st.all)
void toy_init(pbu_$unit_t &unit, pbu_$ddf_ptr_t &ddf, pbu_$csr_page_ptr_t &csr, status_$t *status) {
  pbu_$iova_t area;
  cb.unit = unit; cb.csr = (csr_t *)csr;
  area = pbu_$allocate_map(unit, 2048, false, 0, status); if (status->all) return;
  pbu_$wire(unit, buffer, sizeof buffer, status);
  if (status->all == 0) {
    cb.iova = pbu_$map(unit, buffer, sizeof buffer, area, status);
    if (status->all && CHECK(pbu_$unwire(unit, buffer, sizeof buffer, true, &st))) return;
  }
  if (status->all && CHECK(pbu_$free_map(unit, &st))) return;
  if (status->all) return;
  cb.csr->iova = cb.iova; cb.csr->count = sizeof buffer; cb.csr->address = 0;
  pbu_$get_ec(unit, pbu_$get_device_ec, &ec, status); if (status->all) return;
  pbu_$enable_device(unit, status);
}
void toy_cleanup(pbu_$unit_t &unit, boolean &force, status_$t *status) {
  if (force) cb.csr->command = 0;
  pbu_$unmap(unit, buffer, sizeof buffer, cb.iova, status); if (status->all) return;
  pbu_$unwire(unit, buffer, sizeof buffer, true, status); if (status->all) return;
  pbu_$free_map(unit, status);
}
static int await(void) {
  while (!cb.done) if (pbu_$wait(cb.unit, 1000, true, &st) != 0 | st.all != 0) { cb.csr->command = 0; return -1; }
  return 0;
}
static void sleep(long microseconds) {
  time_$clock_t clock;
  clock.c2.high16 = 0; clock.c2.low32 = microseconds / 4;
  time_$wait(time_$relative, clock, &st);
}
int run(void) {
${body}
}
`;

const MAIN = `#include <stdio.h>
int run(void);
int main(void) { int result = run(); printf("result %d\\n", result); return result < 0 ? 2 : 0; }
`;

export const BUILD_TOY = [
  'cc toy_int -pic; cc toy_lib -pic; cc toy_test',
  'bind -b /lib/toy.int.lib -allmark toy_int.bin /lib/pbu_int_lib; bind -b /lib/toy.lib -allmark toy_lib.bin',
  'crddf /dev/toy -unit 2 -node * -csr_page 400 -call_library /lib/toy.lib -interrupt_library /lib/toy.int.lib -initialization_routine toy_init -cleanup_routine toy_cleanup -interrupt_routine 2 toy_int',
].join('\n');
export const TEST_TOY = 'aqdev /dev/toy -c toy_test.bin';

export const toyFiles = ({ interrupt = 'cb.done = 1;', run, main = MAIN }) => ({
  'toy.h': HEADER,
  'toy_int.c': interruptSide(interrupt),
  'toy_lib.c': callSide(run),
  'toy_test.c': main,
});

/** The line of the call side that carries this comment. */
export const lineOf = (parts, comment) =>
  callSide(parts.run)
    .split('\n')
    .findIndex((line) => line.includes(`/* ${comment} */`)) + 1;
