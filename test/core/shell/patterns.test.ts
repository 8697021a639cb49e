import { expect, it } from 'vitest';
import { matchOption } from '../../../main/core/shell/options.ts';
import { Pattern } from '../../../main/core/shell/patterns.ts';
import { seededRandom } from '../../support/random.ts';

const ITEMS = [
  ['a', 'a'],
  ['b', 'b'],
  ['?', '.'],
  ['[a-b]', '[a-b]'],
  ['[~a]', '[^a]'],
  ['@?', '\\?'],
];

it("finds the same match and tags as JavaScript's regular expressions", () => {
  for (let seed = 1; seed <= 3000; seed++) {
    const random = seededRandom(seed);
    let [ours, theirs] = random.chance(0.2) ? ['%', '^'] : ['', ''];
    for (let count = random.between(1, 5); count > 0; count--) {
      const [item, equivalent] = random.pick(ITEMS);
      const star = random.chance(0.4) ? '*' : '';
      const tagged = random.chance(0.3);
      ours += tagged ? `{${item}${star}}` : item + star;
      theirs += tagged ? `(${equivalent}${star})` : equivalent + star;
    }
    const end = random.chance(0.2) ? '$' : '';
    const text = Array.from({ length: random.between(0, 8) }, () => random.pick('aabc?')).join('');
    const found = new RegExp(theirs + end).exec(text);
    const expected = found
      ? { start: found.index, end: found.index + found[0].length, tags: found.slice(1) }
      : undefined;
    expect(new Pattern(ours + end).match(text), `${ours}${end} on ${text}`).toEqual(expected);
  }
});

it('ends on a pattern that would make a backtracking matcher run for ever', () => {
  expect(new Pattern(`${'a*?*'.repeat(30)}b`).match('a'.repeat(5000))).toBeUndefined();
});

it('matches an option by its required part and any start of the rest', () => {
  const words = ['-q', '-QU', '-quit', '-', '-quits', '-qi', 'q'];
  expect(words.filter((word) => matchOption(word, '-q[uit]'))).toEqual(['-q', '-QU', '-quit']);
});
