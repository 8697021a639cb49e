// BACKPLANE_RANDOM_C sets how many programs to try, and BACKPLANE_RANDOM_C_FROM the first seed.
import { expect, it } from 'vitest';
import { describeWith } from '../../../support/outside.ts';
import { randomPrograms } from './random-program.ts';
import { GCC_AND_QEMU, outputOf, runUnderGcc } from './run-c.ts';

const COUNT = Number(process.env.BACKPLANE_RANDOM_C ?? 12);
const FIRST = Number(process.env.BACKPLANE_RANDOM_C_FROM ?? 1);
const BATCH = 20;

describeWith(GCC_AND_QEMU, 'random C programs', () => {
  for (let first = FIRST; first < FIRST + COUNT; first += BATCH) {
    const seeds = Array.from({ length: Math.min(BATCH, FIRST + COUNT - first) }, (_, index) => first + index);

    it(`print what they do under GCC, optimised and not: seeds ${first} to ${seeds.at(-1)}`, () => {
      const source = randomPrograms(seeds);
      const expected = runUnderGcc(source);
      expect(expected.match(/^seed/gm)).toHaveLength(seeds.length);
      for (const level of ['-opt 3', '-opt 0']) {
        expect(outputOf(`cc prog -nmsgs ${level}; prog.bin`, { 'prog.c': source }), level).toBe(expected);
      }
    });
  }
});
