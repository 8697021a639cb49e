// Nodes with drivers on them, for the tests of GPIO. Building is the slow part, so each is built once and copied.
import { expect } from 'vitest';
import { peekGpioState } from '../../main/core/os/gpio/state.ts';
import { WIRED_BY_SYSTEM } from '../../main/core/os/memory/pager.ts';
import { TestNode } from './node.ts';

export const EXAMPLES = '/domain_examples/gpio_examples';

const snapshots = new Map();

function cached(key, make) {
  if (!snapshots.has(key)) snapshots.set(key, make().node.snapshot());
  return new TestNode({ snapshot: snapshots.get(key) });
}

export function mustRun(node, commands, options = {}) {
  const shell = node.run(commands, options);
  expect(shell.severity, shell.transcript).toBe(0);
  return shell;
}

const modelFor = (folder) => (/^(uart|adc)/.test(folder) ? 'dn3000' : 'dn570');

/** A node of 1 MB, the least there is, on which a sample has been built. */
export function sampleNode(folder) {
  return cached(folder, () => {
    const node = new TestNode({ model: modelFor(folder), memoryMegabytes: 1 });
    mustRun(node, `wd ${EXAMPLES}/${folder}; build_lib.sh; build_ddf.sh`);
    return node;
  });
}

/** Copies files, with their types, from one node to another. */
export function copyFiles(from, to, pathnames) {
  for (const pathname of pathnames) {
    const { type, properties } = from.files.info(pathname);
    to.files.write(pathname, from.files.readContent(pathname), { type, properties });
  }
}

const PROBE_DRIVER = `
#include <apollo/pbu.h>
char *csr;
pbu_$ddf_t *ddf;
long init_status, cleanup_status, cleanups;
void init(short &unit, pbu_$ddf_ptr_t &ddf_ptr, char **csr_ptr, status_$t *status)
{ csr = *csr_ptr; ddf = ddf_ptr; status->all = 0; }
void cleanup(short &unit, boolean &force, status_$t *status) { cleanups++; status->all = cleanup_status; }
void bad_init(short &unit, void *ddf_ptr, void *csr_ptr, status_$t *status) { status->all = 0x0F000001; }
`;

const PROBE_LIBRARY = '-node * -call_library /lib/probe.lib -initialization_routine init';

/** The crddf command for /dev/NAME, whose driver only keeps `csr` and `ddf` for programs to use. */
export const probeDdf = (name, options) => `crddf /dev/${name} ${PROBE_LIBRARY} ${options} >/dev/null`;

export function probeNode(options = {}) {
  const built = cached('probe', () => {
    const node = new TestNode({ files: { 'probe.c': PROBE_DRIVER }, memoryMegabytes: 1 });
    mustRun(node, 'cc probe -pic; bind -b /lib/probe.lib -allmark probe.bin');
    return node;
  });
  const node = new TestNode({ memoryMegabytes: 1, ...options });
  copyFiles(built, node, ['/lib/probe.lib']);
  return node;
}

/** `pages` is 80 KB that start on a page. `acquire` and `shell` do what their names say, and set `st`. */
export const cProgram = (body, declarations = '') => `
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <apollo/pbu.h>
#include <apollo/ec2.h>
#define K 1024L
status_$t st;
static char room[81 * K];
char *pages;
long n;
short word;
pbu_$unit_t unit;
pbu_$pa_list_t list;
static void acquire(char *name) { pbu_$acquire(name, strlen(name), false, &unit, &st); }
${declarations}
int main(int argc, char **argv) {
  pages = (char *)(((long)room + K - 1) & -K);
  ${body}
  return 0;
}`;

/**
 * Runs C statements under `prefix`, and checks each against `[statement, status, n]`: the status that it leaves in
 * `st`, and perhaps the value that it leaves in `n`. Statuses below 100 are the pbu manager's.
 */
export function expectCalls(node, prefix, steps, declarations = '') {
  const body = steps.map(([statement]) => `st.all = 0; ${statement}; printf("=%lx %lx\\n", st.all, n);`).join('\n');
  node.write('calls.c', cProgram(body, declarations));
  const shell = mustRun(node, `cc calls -nwarn >/dev/null; ${prefix} calls.bin`);
  const seen = [...shell.output.matchAll(/^=(\w+) (\w+)$/gm)];
  const hex = (value) => (value >>> 0).toString(16);
  const actual = steps.map(([statement, , value], index) =>
    [statement, seen[index]?.[1], value === undefined ? '' : seen[index]?.[2]].join(' -> '),
  );
  const expected = steps.map(([statement, status, value]) =>
    [
      statement,
      hex(status > 0 && status < 0x100 ? 0x1e0000 + status : status),
      value === undefined ? '' : hex(value),
    ].join(' -> '),
  );
  expect(actual).toEqual(expected);
  return shell;
}

/** With no process left: every frame is free or the system's, and GPIO holds nothing. */
export function expectNothingHeld({ kernel }) {
  const { wiring, owner, free, freeCount } = kernel.pager.state;
  const { ioMap, channels } = kernel.machine.state;
  const { devices, units, ranges, eventcounts, channels: taken } = peekGpioState(kernel);
  expect({ devices, units, ranges, eventcounts, taken, channels }).toEqual({
    devices: {},
    units: {},
    ranges: [],
    eventcounts: {},
    taken: {},
    channels: {},
  });
  expect(ioMap.filter(Boolean)).toHaveLength(0);
  expect(wiring.filter((holders) => holders & ~WIRED_BY_SYSTEM)).toHaveLength(0);
  const idle = [...wiring.keys()].filter((frame) => wiring[frame] === 0);
  expect([...free.subarray(0, freeCount)].sort((a, b) => a - b)).toEqual(idle);
  expect(owner.filter((space) => space > 0)).toHaveLength(0);
}
