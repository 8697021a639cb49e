// Drivers in Pascal, and drivers that GCC has compiled.
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { mustRun } from '../../../support/gpio.ts';
import { TestNode } from '../../../support/node.ts';
import { describeWith } from '../../../support/outside.ts';
import { GCC, GnuTools } from '../../toolchain/gnu-tools.ts';
import { expectFindings, RUN, watchedNode } from './drivers.ts';

const BIND = `bind -b int.lib -allmark int.bin /lib/pbu_int_lib; bind -b call.lib -allmark lib.bin -noundefined
  crddf /dev/it -unit 2 -csr_page 400 -node * -call_library call.lib -interrupt_library int.lib -interrupt_routine 2 serve -initialization_routine init -cleanup_routine cleanup`;

describe("a Pascal driver after the manual's outline", () => {
  const folder = join(import.meta.dirname, 'outline');
  const sources = Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );

  function built(changes = [], optimise = 3) {
    const files = { ...sources };
    for (const [name, from, to] of changes) {
      expect(files[name]).toContain(from);
      files[name] = files[name].replace(from, () => to);
    }
    const compile = `pas int -pic -opt ${optimise}; pas lib -pic -opt ${optimise}; pas prog`;
    return watchedNode(files, { build: `${compile}; ${BIND}` });
  }

  it.each([0, 3])('is clean at -opt %i', (optimise) => {
    expect(expectFindings(built([], optimise), []).output).toMatch(/\na\n(.*\n)?b\n/);
  });

  it('is clean when the program faults in mid-transfer', () => {
    const node = built([['prog.pas', '  bm_$wait(status);', '  status.all := status.all div status.all;']]);
    expect(node.run(RUN).errors).toContain('divide');
    expect(node.verifier.findings).toEqual([]);
  });

  it.each([
    ['buffer-touched', ['prog.pas', '  error_$print(status);', "  error_$print(status); buffer[9] := 'x'; { <-- }"]],
    [
      'status-ignored',
      ['prog.pas', 'error_$print(status);', ''],
      [
        'lib.pas',
        'length, status);\n  if status.all <> 0 then return;',
        'length, status); { <-- }\n  if bmcb.flags.busy then return;',
      ],
    ],
    ['csr-not-device', ['lib.pas', '  bmcb.csr^.command := chr(0);', '  csr^[0] := chr(0); { <-- }']],
    ['unmap-mismatch', ['int.pas', 'bufaddr^, io_len, bm_iova, st);', 'bufaddr^, io_len - 1, bm_iova, st); { <-- }']],
  ])('draws %s when it is spoilt', (rule, ...changes) => {
    expectFindings(built(changes), [rule]);
  });
});

const GCC_HEADER = `#include <apollo/pbu.h>
struct registers { unsigned char command, status; unsigned short iova, count; };
extern struct registers *csr;
extern volatile long requests;
`;

const GCC_INTERRUPT_SIDE = `#include "driver.h"
struct registers *csr;
volatile long requests;
short serve(void) {
  if (*(volatile unsigned char *)&csr->status == 0xC0) requests--;
  return pbu_$interrupt_enable | pbu_$interrupt_advance;
}`;

const GCC_CALL_SIDE = `#include "driver.h"
static pbu_$unit_t unit;
static pbu_$iova_t area;
static pinteger length = 512;
static boolean yes = true, no = false;
void init(short *given, void *ddf, struct registers **registers, status_$t *status) {
  unit = *given; csr = *registers;
  area = pbu_$allocate_map(&unit, &length, &no, &area, status);
  pbu_$enable_device(&unit, status);
}
void cleanup(short *given, boolean *force, status_$t *status) { pbu_$free_map(&unit, status); }
__attribute__((noinline)) static void start(char *buffer, status_$t *status) {
  pbu_$wire(&unit, buffer, &length, status);
  csr->iova = pbu_$map(&unit, buffer, &length, &area, status); csr->count = 512;
  __asm__ volatile ("" ::: "memory");
  csr->command = 1;
}
__attribute__((noinline)) static void finish(char *buffer, status_$t *status) {
  long timeout = 1000;
  pbu_$wait(&unit, &timeout, &yes, status);
  pbu_$unmap(&unit, buffer, &length, &area, status);
  pbu_$unwire(&unit, buffer, &length, &yes, status);
}
int request(void) {
  char buffer[512];
  status_$t status;
  long before = requests;
  requests = before + 1;
  start(buffer, &status);
  finish(buffer, &status);
  // LAST
  return status.all + buffer[0];
}`;

describeWith({ tools: [GCC] }, 'a driver that GCC has compiled', () => {
  function built(options, change = (text) => text) {
    const tools = new GnuTools();
    const source = new TestNode({ memoryMegabytes: 1 });
    mkdirSync(join(tools.folder, 'apollo'));
    for (const name of ['base', 'pbu'])
      tools.write(`apollo/${name}.h`, source.files.read(`/usr/include/apollo/${name}.h`));
    tools.write('driver.h', GCC_HEADER);
    const lib = change(GCC_CALL_SIDE);
    const files = {
      'lib.c': lib,
      'int.bin': tools.compile('int', GCC_INTERRUPT_SIDE, `-I. ${options}`),
      'lib.bin': tools.compile('lib', lib, `-I. ${options}`),
      'prog.c': 'int main(void) { return request() + request(); }',
    };
    return watchedNode(files, { build: `cc prog -nwarn; ${BIND}` });
  }

  it.each(['-O0 -g', '-O2 -g', '-Os'])('is clean with %s, although its registers are not volatile', (options) => {
    expectFindings(built(options), []);
  });

  it.each(['-O0 -g', '-O2 -g'])('has its lost update found with %s', (options) => {
    const node = built(options, (text) =>
      text.replace('// LAST', 'requests = before + 5; /* <-- */').replace('requests = before + 1;', ''),
    );
    expectFindings(node, ['lost-update']);
  });

  it('is named by its object file and routine when it has no line numbers', () => {
    const node = built('-O2', (text) => text.replace('&length, &yes', '&length, &no'));
    mustRun(node, RUN);
    const [{ rule, file, line, routine }, ...others] = node.verifier.findings;
    expect([rule, file, line, others]).toEqual(['unwire-not-modified', '/user/call.lib', undefined, []]);
    expect(routine).toMatch(/^finish/);
  });
});
