// Small C drivers for the verifier's tests: a fixed frame for the bm card, with parts that each test fills in.
import { expect } from 'vitest';
import { FAULT_MARK } from '../../../../main/core/debug/verifier/examples.ts';
import { formatFinding } from '../../../../main/core/debug/verifier/finding.ts';
import { Verifier } from '../../../../main/core/debug/verifier/verifier.ts';
import { mustRun } from '../../../support/gpio.ts';
import { TestNode } from '../../../support/node.ts';

export const WIRE_AND_MAP = 'pbu_$wire(unit, buffer, 512, &st); iova = pbu_$map(unit, buffer, 512, area, &st);';
export const START = 'csr->iova = iova; csr->count = 512; csr->command = READ;';
export const WAIT = 'pbu_$wait(unit, 1000, true, &st);';
export const UNDO = 'pbu_$unmap(unit, buffer, 512, iova, &st); pbu_$unwire(unit, buffer, 512, true, &st);';
export const WAKE = 'return pbu_$interrupt_enable | pbu_$interrupt_advance;';

const BM = {
  registers: 'unsigned char command, status; unsigned short iova, count; long bm_address;',
  place: '-unit 2 -csr_page 400 -interrupt_routine 2 serve',
  init: 'area = pbu_$allocate_map(unit, 8192, false, 0, status); pbu_$enable_device(unit, status);',
  call: [WIRE_AND_MAP, START, WAIT, UNDO].join('\n'),
  interrupt: `outcome = csr->status; done = 1;\n${WAKE}`,
  cleanup: 'pbu_$free_map(unit, &st);',
};

export const CARDS = {
  bm: BM,
  bm16: { ...BM, model: 'dn660' },
  disk: {
    registers: 'unsigned char command, status, problem, control; long sector; short count, offset; void *page;',
    place: '-vme -unit 8 -csr_page C000 -interrupt_routine 8 serve',
    init: 'csr->control = 1;',
    interrupt: `done = 1;\n${WAKE}`,
  },
  adc: {
    model: 'dn3000',
    registers: 'unsigned char control, status, period, identity; unsigned short block, sample;',
    place: '-at -unit 15 -csr_page 180 18F -interrupt_routine 15 serve',
    init: 'pbu_$enable_device(unit, status);',
    interrupt: `csr->status = 7; count++; done = 1;\n${WAKE}`,
  },
  uart: {
    model: 'dn3000',
    registers: 'unsigned char data, ier, iir, lcr, mcr, lsr, msr, scr;',
    place: '-at -unit 4 -csr_page 3F8 -interrupt_routine 4 serve',
    init: 'csr->lcr = 0x80; csr->data = 12; csr->ier = 0; csr->lcr = 3; csr->iir = 0xC7; csr->mcr = 0x1B; pbu_$enable_device(unit, status);',
  },
};

/** Reading headers is most of the work of these tests, so the frame includes as few as it can. */
const header = ({ registers }) => `#include <apollo/pbu.h>
extern int puts(const char *), strlen(const char *);
extern void *malloc(long), free(void *);
enum { INIT, READ, WRITE, RUN = 5 };
typedef volatile struct { ${registers} } csr_t;
extern csr_t *csr;
extern pbu_$unit_t unit;
extern long count, sum, *tally;
extern volatile short done, outcome;
extern int (*print)(const char *);
`;

const interruptSide = ({ declarations = '', interrupt }) => `#include "driver.h"
csr_t *csr = 0;
pbu_$unit_t unit = 0;
long count = 0, sum = 0, *tally = 0;
volatile short done = 0, outcome = 0;
int (*print)(const char *) = 0;
${declarations}
pbu_$interrupt_return_t serve(void) {
${interrupt}
}`;

const callSide = ({ helpers = '', init, call, cleanup = '' }) => `#include "driver.h"
#define PAGE ((char *)(((long)room + 1023) & -1024))
static char room[5 * 1024], *buffer;
static pbu_$iova_t area, iova;
static pbu_$opts_t old_options;
static pbu_$pa_list_t pages;
static ec2_$ptr_t progress;
static status_$t st;
static short probe;
static long first, own_tally;
static void think(void) { volatile long i; for (i = 0; i < 5000; i++) {} }
${helpers}
void init(short &given, void *ddf, csr_t **registers, status_$t *status) {
unit = given; csr = *registers; buffer = PAGE + 16; tally = &own_tally; print = puts;
${init}
}
void request(char *given) {
${call}
}
void cleanup(short &given, boolean &force, status_$t *status) {
${cleanup}
}`;

const program = (main) => `extern void request(char *);
char data[2048];
int main(void) {
${main}
return 0;
}`;

/** `parts` replace those of the card's frame. `main` is the body of the program, which is built apart from the driver. */
export function driverFiles({ card = 'bm', main = 'request(data);', crddf = '', optimise = 3, ...parts }) {
  const all = { ...CARDS[card], ...parts };
  const cleanup = all.cleanup === undefined ? '' : '-cleanup_routine cleanup';
  return {
    'driver.h': header(all),
    'int.c': interruptSide(all),
    'lib.c': callSide(all),
    'prog.c': program(main),
    'build.sh': `cc int -pic -nwarn -opt ${optimise}; cc lib -pic -nwarn -opt ${optimise}; cc prog
      bind -b int.lib -allmark int.bin /lib/pbu_int_lib; bind -b call.lib -allmark lib.bin -noundefined
      crddf /dev/it ${all.place} -node * -call_library call.lib -interrupt_library int.lib -initialization_routine init ${cleanup} ${crddf}\n`,
  };
}

export const RUN = 'aqdev /dev/it -c prog.bin';

/** A node on which `build` has run, with the verifier watching. */
export function watchedNode(files, { model = 'dn570', build = 'sh build.sh' } = {}) {
  const node = new TestNode({ model, memoryMegabytes: 1, files });
  mustRun(node, build);
  const verifier = node.node.workbench.use(Verifier);
  return Object.assign(node, { verifier, sources: files });
}

export const driverNode = (parts) => watchedNode(driverFiles(parts), { model: CARDS[parts.card ?? 'bm'].model });

/** Each as `rule file:line`. */
export const found = ({ verifier }) => verifier.findings.map(({ rule, file, line }) => `${rule} ${file}:${line}`);

/** The places that end in the fault mark, in the order of the files. */
export function markedPlaces(files, folder = '/user/') {
  return Object.entries(files).flatMap(([name, text]) =>
    typeof text === 'string'
      ? text.split('\n').flatMap((line, index) => (/<--/.test(line) ? `${folder}${name}:${index + 1}` : []))
      : [],
  );
}

/** Runs the program, which must draw exactly these rules, in order, on the marked lines. With no rules it must also succeed. */
export function expectFindings(node, rules, commands = RUN) {
  const shell = node.run(commands);
  const story = shell.transcript + node.verifier.findings.map(formatFinding).join('');
  const places = markedPlaces(node.sources);
  expect(found(node), story).toEqual(rules.map((rule, index) => `${rule} ${places[index] ?? places.at(-1)}`));
  if (rules.length === 0) expect(shell.severity, story).toBe(0);
  return shell;
}

export const HERE = FAULT_MARK;
