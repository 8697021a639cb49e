import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { slug } from 'github-slugger';
import { expect, it } from 'vitest';
import { allPages, PROJECT, readPage } from '../../scripts/docs/pages.js';
import { tokensIn } from './blocks.ts';

function linksOf(page) {
  const targets = ['link', 'image'].flatMap((type) => tokensIn(readPage(page), type)).map(({ href }) => href);
  return targets
    .filter((href) => !/^https?:/.test(href))
    .map((href) => href.split('#'))
    .map(([path, anchor]) => ({ path: path ? join(dirname(page), path) : page, anchor }));
}

const anchorsOf = (page) => tokensIn(readPage(page), 'heading').map(({ text }) => slug(text));

it.each(allPages())('the links of %s lead somewhere', (page) => {
  const isBroken = ({ path, anchor }) =>
    !existsSync(join(PROJECT, path)) || (anchor && !anchorsOf(path).includes(anchor));
  expect(linksOf(page).filter(isBroken)).toEqual([]);
});

it.each(allPages())('the sources that %s names exist', (page) => {
  const paths = tokensIn(readPage(page), 'codespan').map(({ text }) => text);
  const sources = paths.filter((path) => /^(main|preload|renderer|scripts|test|assets)\/[a-z\d/.-]+$/.test(path));
  expect(sources.filter((path) => !existsSync(join(PROJECT, path)))).toEqual([]);
});

it('the README leads to every page', () => {
  const reached = ['README.md', ...linksOf('README.md').map(({ path }) => path)];
  expect(allPages().filter((page) => !reached.includes(page))).toEqual([]);
});
