// Runs one random program as GCC compiles its restatement in C, and as the back end compiles it in several ways.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildProgram, loadProgram, runToExit, runUnderQemu } from '../../../cpu/support/linux-program.ts';
import { C_PRELUDE, moduleToC } from './ir-to-c.ts';
import { compileToFile } from './modules.ts';
import { DEVICE_SIZE, randomModule, STATE_SIZE } from './random-ir.ts';

const VARIANTS = {
  level0: { optimise: 0, debug: 'full' },
  level1: { optimise: 1, debug: 'none' },
  level3: { optimise: 3, debug: 'lines' },
  level3debugged: { optimise: 3, debug: 'full' },
};
const NAMES = ['gcc', ...Object.keys(VARIANTS)];
const DEVICE_ADDRESS = 0x400000;

/** A write just past the device marks each end of a run. The last 64 bytes of `state` start as zero, for reals. */
const DRIVER = `
unsigned char state[${STATE_SIZE}];
unsigned char device[${DEVICE_SIZE} + 1] __attribute__((section(".device")));
static void linux_call(int number, int first, void *second, int third) {
  register int d0 asm("d0") = number, d1 asm("d1") = first, d2 asm("d2") = (int)second, d3 asm("d3") = third;
  asm volatile("trap #0" : "+r"(d0) : "r"(d1), "r"(d2), "r"(d3) : "memory");
}
static void run(void (*entry)()) {
  unsigned seed = 1;
  for (int at = 0; at < sizeof state; at++) state[at] = at < sizeof state - 64 ? (seed = seed * 69069 + 1) >> 24 : 0;
  copy(device, state + 7, ${DEVICE_SIZE});
  device[${DEVICE_SIZE}] = 1;
  entry();
  device[${DEVICE_SIZE}] = 0;
  linux_call(4, 1, state, sizeof state);
}
extern void ${NAMES.slice(1).map((name) => `${name}()`)};
`;

/** Returns, by variant, the memory that it leaves under QEMU and the bus cycles that it makes on our processor. */
export function runRandomProgram(folder, seed) {
  const source = join(folder, 'reference.c');
  const start = `void _start() { ${NAMES.map((name) => `run(${name});`).join(' ')} linux_call(1, 0, 0, 0); }`;
  writeFileSync(source, [C_PRELUDE, DRIVER, moduleToC(randomModule(seed, 'gcc')), start].join('\n'));
  const objects = NAMES.slice(1).map((name) => compileToFile(folder, name, randomModule(seed, name), VARIANTS[name]));
  const flags = ['-w', '-fwrapv', '-ffloat-store', `-Wl,--section-start=.device=${DEVICE_ADDRESS.toString(16)}`];
  const program = buildProgram(folder, [source, ...objects], flags);

  const output = runUnderQemu(program);
  const rig = loadProgram(program);
  rig.uncached.add(DEVICE_ADDRESS);
  runToExit(rig);
  const runs = [];
  for (const { kind, size, address, value } of rig.cycles) {
    if (address === DEVICE_ADDRESS + DEVICE_SIZE) runs.push([]);
    else runs.at(-1)?.push(`${kind} ${size} at ${address}: ${value}`);
  }
  const memoryOf = (index) => output.subarray(index * STATE_SIZE, (index + 1) * STATE_SIZE);
  return Object.fromEntries(
    NAMES.map((name, index) => [name, { memory: memoryOf(index).toString('hex'), cycles: runs[index * 2] }]),
  );
}
