// Programs built by GCC that need only Linux's `write` and `exit`, so that one file runs here and under QEMU.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { A7, D0, Vector } from '../../../../main/core/cpu/processor.ts';
import { Rig } from './rig.ts';

export const GCC = 'm68k-linux-gnu-gcc';
export const QEMU = 'qemu-m68k';

const STACK_TOP = 0x0800_0000;
const STACK_BYTES = 0x1_0000;
const SYSTEM_EXIT = 1;
const LOADABLE = 1;
const SLICE = 1_000_000;

/** Returns the path of the executable. */
export function buildProgram(folder, sources, flags = []) {
  const program = join(folder, 'program');
  const common = ['-m68020', '-m68881', '-static', '-nostdlib', '-ffreestanding', '-fno-pic', '-Wl,-Ttext=0x10000'];
  const quiet = ['-Wa,--register-prefix-optional', '-Wl,-z,noexecstack'];
  const isAssembly = sources.every((source) => source.endsWith('.s'));
  execFileSync(GCC, [...common, ...quiet.slice(isAssembly ? 0 : 1), ...flags, ...sources, '-lgcc', '-o', program]);
  return program;
}

/** `_start` and a small `printf`, for C programs. */
export const C_RUNTIME = join(import.meta.dirname, 'runtime.c');

export const runUnderQemu = (program, flags = []) =>
  execFileSync(QEMU, ['-cpu', 'm68020', ...flags, program], { maxBuffer: 1 << 28, cwd: dirname(program) });

export function loadProgram(program, options) {
  const file = readFileSync(program);
  const rig = new Rig(options, 4 << 20);
  for (let index = 0; index < file.readUInt16BE(44); index++) {
    const header = file.readUInt32BE(28) + 32 * index;
    const [type, offset, address, , fileSize, size] = [0, 4, 8, 12, 16, 20].map((at) => file.readUInt32BE(header + at));
    if (type !== LOADABLE) continue;
    rig.map(address, size);
    rig.poke(address, file.subarray(offset, offset + fileSize));
  }
  rig.map(STACK_TOP - STACK_BYTES, STACK_BYTES);
  rig.processor.general[A7] = STACK_TOP;
  rig.processor.pc = file.readUInt32BE(24);
  return rig;
}

/** Runs in slices, as the kernel does. Returns what the program wrote. */
export function runToExit(rig) {
  const { processor } = rig;
  const output = [];
  for (;;) {
    const stop = processor.run(processor.instructionCount + SLICE);
    if (stop.kind === 'limit') continue;
    if (stop.vector !== Vector.trap) throw new Error(`${JSON.stringify(stop)} at ${processor.pc.toString(16)}`);
    const [call, , address, length] = processor.general;
    if (call === SYSTEM_EXIT) return Buffer.concat(output);
    output.push(rig.peek(address, length));
    processor.general[D0] = length;
  }
}
