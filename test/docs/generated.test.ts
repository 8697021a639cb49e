import { expect, it } from 'vitest';
import { regenerate } from '../../scripts/docs/generate.js';
import { allPages, readPage } from '../../scripts/docs/pages.js';

it.each(allPages())('%s agrees with the declarations', (page) => {
  const text = readPage(page);
  expect(text, `run: npm run docs -- ${page}`).toBe(regenerate(text));
});

it('replaces a stale part, and nothing around it', () => {
  const fresh = regenerate('before\n<!-- generated: commands -->\nstale\n<!-- end generated -->\nafter\n');
  expect(fresh).toMatch(
    /^before\n<!-- generated: commands -->\n\n\| Command.*`aqdev`.*<!-- end generated -->\nafter\n$/s,
  );
  expect(fresh).not.toContain('stale');
});

it('refuses a part that is unknown or never ends', () => {
  expect(() => regenerate('<!-- generated: nonesuch -->\n<!-- end generated -->')).toThrow('nonesuch.js');
  expect(() => regenerate('<!-- generated: commands -->\n')).toThrow('lacks');
});
