// Long runs, whole process against whole process. A peer's output is also what Backplane's must be.
import { readFileSync } from 'node:fs';
import { BUILD_BM, instructionsIn, readSource } from '../product.ts';
import { duration, figure, versus } from '../report.ts';
import { expectOutput, inTurns, timed } from '../timing.ts';

export const GCC = 'm68k-linux-gnu-gcc';
const QEMU = 'qemu-m68k';
const ROUNDS = 3;
const REQUESTS = 5000;
const LIBRARY_CALLS = 400_000;
const SHELL_ROUNDS = 20_000;

/** Runs the node's program and the same code under QEMU. Debian's C library may use a 68040's instructions. */
async function againstQemu(product, name, flags) {
  product.tool(GCC, '-m68020', '-O2', ...flags, '-c', `${name}.c`);
  product.tool(GCC, '-static', `${name}.o`, '-o', `${name}.linux`);
  product.run(`bind ${name}.o -b ${name}.bin`);
  const [ours, qemu] = await inTurns(
    ROUNDS,
    () => product.run(`${name}.bin`),
    () => product.tool(QEMU, `${name}.linux`),
  );
  expectOutput(ours.result, qemu.result);
  return [ours, qemu];
}

export const processor = {
  tools: [GCC, QEMU],
  async measure(product) {
    product.provide('workload.c');
    const runs = await againstQemu(product, 'workload', ['-DSCALE=4']);
    return [versus("The C workload's GCC object at `-DSCALE=4`, against QEMU", ...runs, 3)];
  },
};

export const library = {
  tools: [GCC, QEMU],
  async measure(product) {
    // GCC must not see the host's headers, whose macros reach into the GNU C library's own data.
    const declarations =
      'void *malloc(), *memcpy(), free(); char *strcpy(), *strchr(); int strlen(), strcmp(), putchar();';
    product.write('library.c', declarations + readSource('programs/library-workload.c').replace(/^#include.*/gm, ''));
    const runs = await againstQemu(product, 'library', ['-fno-builtin', `-DCALLS=${LIBRARY_CALLS}`]);
    return [versus(`${figure(LIBRARY_CALLS)} short calls of the C library, against QEMU`, ...runs)];
  },
};

export const pascal = {
  tools: ['fpc'],
  async measure(product) {
    const source = readSource('programs/pascal-workload.pas');
    product.write('ours.pas', source);
    product.write('native.pas', source.replaceAll('integer32', 'longint'));
    product.tool('fpc', '-Mtp', '-O2', 'native.pas');
    product.run('pas ours; ours.bin', '--save', 'after.dnode');
    const [ours, native] = await inTurns(
      ROUNDS,
      () => product.run('ours.bin'),
      () => product.tool('./native'),
    );
    expectOutput(ours.result, native.result);
    const millions = figure(instructionsIn(readFileSync(product.path('after.dnode'))) / 1e6);
    return [versus(`The Pascal workload (${millions} million instructions), against native Free Pascal`, ours, native)];
  },
};

const withRate = (title, run, count) => ({ title, ours: `${duration(run)}: ${figure(count / run.wall)} a second` });

export const driver = {
  async measure(product) {
    product.provide('programs/driver-workload.c');
    product.run(`cc driver-workload -def REQUESTS=${REQUESTS}; ${BUILD_BM}`, '--save', 'built.dnode');
    const run = await timed(() => product.run('aqdev /dev/bm -c /host/driver-workload.bin', 'built.dnode'));
    expectOutput(/\d+ requests/.exec(run.result)?.[0] ?? run.result, `${REQUESTS} requests`);
    return [withRate(`${figure(REQUESTS)} DMA requests to \`bm_example\`, each with an interrupt`, run, REQUESTS)];
  },
};

export const shell = {
  async measure(product) {
    const loop = `eon; sum := 0; for i := 1 to ${SHELL_ROUNDS} sum := ((^sum + ^i mod 2)); args ^i >/dev/null; endfor; args ^sum`;
    const run = await timed(() => product.run(loop));
    expectOutput(run.result, `${SHELL_ROUNDS / 2}\n`);
    return [withRate(`${figure(SHELL_ROUNDS)} rounds of a shell loop`, run, SHELL_ROUNDS)];
  },
};
