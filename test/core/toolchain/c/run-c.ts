// Compiles and runs C, on a node with `cc` or outside with GCC and QEMU.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { compileC } from '../../../../main/core/toolchain/c/compile.ts';
import { defaultOptions } from '../../../../main/core/toolchain/c/options.ts';
import { runCommands } from '../../../support/node.ts';
import { scratchFolder } from '../../../support/outside.ts';

export const GCC = 'm68k-linux-gnu-gcc';
export const GCC_AND_QEMU = { tools: [GCC, 'qemu-m68k'] };

/** What the commands print, given that they must neither fail nor complain. */
export function outputOf(commands, files, input = '') {
  const { output, errors, severity } = runCommands(commands, { files, input });
  expect(errors).toBe('');
  expect(severity).toBe(0);
  return output;
}

/** What the program prints, which must be the same optimised and not. */
export function runC(source, options = '', files = {}) {
  const [optimised, plain] = ['-opt 3', '-dba'].map((level) =>
    outputOf(`cc prog -nmsgs ${level} ${options}; prog.bin`, { 'prog.c': source, ...files }),
  );
  expect(optimised).toBe(plain);
  return plain;
}

/** The 68040's instructions round each result to its C type, as `cc` does. */
export function runUnderGcc(source, flags = []) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'prog.c'), source);
  const common = ['-std=gnu89', '-w', '-static', '-fwrapv', '-m68040', '-trigraphs'];
  execFileSync(GCC, [...common, ...flags, 'prog.c', '-o', 'prog', '-lm'], { cwd: folder });
  return execFileSync('qemu-m68k', ['-cpu', 'm68040', join(folder, 'prog')], { encoding: 'latin1' });
}

export const sourceOf = (text, files = {}) => ({ pathname: 'prog.c', stem: 'prog', text, read: (name) => files[name] });

export const compileText = (text, options = {}, files = {}) =>
  compileC(sourceOf(text, files), { ...defaultOptions(), ...options });

/** Errors and warnings, as `line:column level: message`. */
export const messagesOf = (text, options = {}, files = {}) =>
  compileText(text, options, files)
    .diagnostics.filter(({ level }) => level !== 'info')
    .map(({ line, column, level, message }) => `${line}:${column} ${level}: ${message}`);
