// Free Pascal in its ISO mode, as an oracle.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../../support/outside.ts';

export function runUnderFreePascal(source, input = '') {
  const cwd = scratchFolder();
  const run = (program, words) => {
    const { stdout, stderr, status } = spawnSync(program, words, {
      cwd,
      input,
      encoding: 'latin1',
      maxBuffer: 1 << 26,
    });
    if (status !== 0) throw new Error(`${program} ended with ${status}:\n${stdout.slice(-2000)}${stderr}`);
    return stdout;
  };
  writeFileSync(join(cwd, 'p.pas'), source);
  run('fpc', ['-Miso', '-O-', '-v0e', 'p.pas']);
  return run('./p', []);
}
