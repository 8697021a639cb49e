// The first few seeds of every target. `npm run fuzz` runs more, and `-- --case SEED TARGET` shows one.
import { expect, it } from 'vitest';
import { seededRandom } from '../support/random.ts';
import { TARGETS } from './targets/all-targets.ts';

it.each(TARGETS)('$name survives $quick cases', async ({ name, quick, make, run }) => {
  let deep = 0;
  for (let seed = 1; seed <= quick; seed++) {
    try {
      deep += Number(await run(make(seededRandom(seed))));
    } catch (error) {
      throw new Error(`--case ${seed} ${name}: ${error.message}`, { cause: error });
    }
  }
  // A target whose inputs are all refused at once would test nothing beyond the first check.
  expect(deep).toBeGreaterThan(0);
});
