import { expect, it } from 'vitest';
import { RecentCache } from '../../../main/core/support/recent-cache.ts';

it('keeps an entry that is in use, and lets go of one that is only alive', () => {
  const cache = new RecentCache();
  const [used, unused] = [{}, {}];
  const obtain = (key) => cache.obtain(key, () => ({}));
  const [usedValue, unusedValue] = [obtain(used), obtain(unused)];
  for (let count = 0; count < 200; count++) {
    obtain({});
    if (count % 10 === 0) expect(obtain(used)).toBe(usedValue);
  }
  expect(obtain(unused)).not.toBe(unusedValue);
});
