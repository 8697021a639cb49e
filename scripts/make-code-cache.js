// Fills V8's code cache for a build of the command, by having it do some ordinary work.
import { execFile } from 'node:child_process';
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const EXAMPLES = '/domain_examples/gpio_examples';
const WORK = [
  `cc ${EXAMPLES}/bm_example_c/bm_test.c -b /tmp/bm_test`,
  `wd ${EXAMPLES}/bm_example; build_lib.sh; build_ddf.sh; aqdev /dev/bm -c bm_test`,
].join('; ');

/** Without a cache the product only starts more slowly, so a failure here does not fail the build. */
export async function makeCodeCache(folder) {
  const recorder = fileURLToPath(new URL('record-code-cache.cjs', import.meta.url));
  const image = resolve(folder, 'work.dnode');
  // Each run adds what it has compiled to the cache that it started from.
  const runs = [
    ['-c', WORK, '--save', image],
    [image, '-c', 'args opened'],
  ];
  for (const words of runs) {
    const run = promisify(execFile)(process.execPath, [
      '--require',
      recorder,
      resolve(folder, 'cli.cjs'),
      'run',
      ...words,
    ]);
    run.child.stdin.end();
    await run.catch(({ message }) => console.warn(`A run that fills the code cache failed: ${message}`));
  }
  rmSync(image, { force: true });
}
