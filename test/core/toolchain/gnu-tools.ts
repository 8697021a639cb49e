// GCC and binutils for the 68020, as oracles and as a source of foreign objects.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../support/outside.ts';

export const GCC = 'm68k-linux-gnu-gcc';
export const QEMU = 'qemu-m68k';

/** Runs the tools in a folder that goes when the test ends. */
export class GnuTools {
  folder = scratchFolder();

  write(name, data) {
    writeFileSync(join(this.folder, name), data);
  }

  read(name) {
    return new Uint8Array(readFileSync(join(this.folder, name)));
  }

  /** Gives standard output, as Latin-1. Anything on standard error, a warning included, fails the test. */
  spawn(program, words, input = '') {
    const options = { cwd: this.folder, input, encoding: 'latin1', env: { PATH: process.env.PATH, TZ: 'UTC' } };
    const { stdout, stderr, status } = spawnSync(program, words, { ...options, maxBuffer: 1 << 26 });
    if (stderr || status !== 0) throw new Error(`${program} ${words.join(' ')} ended with ${status}:\n${stderr}`);
    return stdout;
  }

  /** As `readelf -a x.o`. */
  run(line) {
    const [tool, ...words] = line.split(' ').filter(Boolean);
    return this.spawn(`m68k-linux-gnu-${tool}`, words);
  }

  /** Leaves NAME.o in the folder, and gives its bytes. */
  compile(name, source, options = '') {
    this.write(`${name}.c`, source);
    this.run(`gcc -m68020 -w -c ${options} ${name}.c`);
    return this.read(`${name}.o`);
  }

  /** Links the files with glibc, and runs the program under QEMU. */
  runWithGlibc(files, words = [], input = '') {
    this.run(`gcc -static -Wl,--no-warn-execstack -Wl,--no-warnings -o linked ${files} -lm`);
    return this.spawn(QEMU, ['-cpu', 'm68020', './linked', ...words], input);
  }
}
