// BACKPLANE_RANDOM_PASCAL sets how many programs to try, and BACKPLANE_RANDOM_PASCAL_FROM the first seed.
import { expect, it } from 'vitest';
import { describeWith } from '../../../support/outside.ts';
import { runUnderFreePascal } from './free-pascal.ts';
import { runPascal } from './programs.ts';
import { randomPrograms, withoutCasts } from './random-program.ts';

const COUNT = Number(process.env.BACKPLANE_RANDOM_PASCAL ?? 10);
const FIRST = Number(process.env.BACKPLANE_RANDOM_PASCAL_FROM ?? 1);
const BATCH = 10;

describeWith({ tools: ['fpc'] }, 'random Pascal programs', () => {
  for (let first = FIRST; first < FIRST + COUNT; first += BATCH) {
    const seeds = Array.from({ length: Math.min(BATCH, FIRST + COUNT - first) }, (_, index) => first + index);

    it(`print what they do under Free Pascal, optimised and not: seeds ${first} to ${seeds.at(-1)}`, () => {
      const source = randomPrograms(seeds);
      const expected = runUnderFreePascal(source);
      expect(expected.match(/^seed/gm)).toHaveLength(seeds.length);
      for (const options of ['-opt 3', '-opt 0 -subchk'])
        expect(runPascal(withoutCasts(source), { options }).transcript, options).toBe(expected);
    });
  }
});
