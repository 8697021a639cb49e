// Fills V8's code cache for a build of the command, by having it do some ordinary work.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const EXAMPLES = '/domain_examples/gpio_examples';
const WORK = [
  `cc ${EXAMPLES}/bm_example_c/bm_test.c -b /tmp/bm_test`,
  `wd ${EXAMPLES}/bm_example; build_lib.sh; build_ddf.sh; aqdev /dev/bm -c bm_test; args done`,
].join('; ');

/** Without a cache the product only starts more slowly, so a failure here does not fail the build. */
export function makeCodeCache(folder) {
  const recorder = fileURLToPath(new URL('record-code-cache.cjs', import.meta.url));
  const words = ['--require', recorder, join(folder, 'cli.cjs'), 'run', '-c', WORK];
  const { status, stderr } = spawnSync(process.execPath, words, { input: '', encoding: 'utf8' });
  if (status !== 0) console.warn(`The run that fills the code cache failed:\n${stderr}`);
}
