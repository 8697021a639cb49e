import { expect, it } from 'vitest';
import { mutantsOfSample, SAMPLES } from './samples.ts';
import survivors from './survivors.json' with { type: 'json' };

it('judges only mutants that the samples still have', () => {
  const names = Object.keys(SAMPLES).flatMap((folder) => mutantsOfSample(folder).map(({ name }) => name));
  expect(Object.keys(survivors.harmless).length).toBeGreaterThan(0);
  expect(Object.keys(survivors.harmless).filter((name) => !names.includes(name))).toEqual([]);
});
