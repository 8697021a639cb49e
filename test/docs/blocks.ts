// The code blocks of a page. A block's label says how it is tested, as docs/testing.md describes.
import { lexer, walkTokens } from 'marked';
import { expect } from 'vitest';
import { readPage } from '../../scripts/docs/pages.js';

export function tokensIn(text, type) {
  const tokens = [];
  walkTokens(lexer(text), (token) => token.type === type && tokens.push(token));
  return tokens;
}

/** `aegis model=dn3000 fails` gives `{ language: 'aegis', settings: { model: 'dn3000', fails: true } }`. */
export function blocksIn(text) {
  return tokensIn(text, 'code').map(({ lang = '', text }) => {
    const [language, ...words] = lang.split(' ');
    const settings = Object.fromEntries(words.map((word) => [...word.split('='), true]));
    return { language, settings, text, lines: text.split('\n') };
  });
}

export const blocksOf = (page) => blocksIn(readPage(page));

export const isTranscript = ({ lines }) => lines[0].startsWith('$ ');

const squeezed = (line) => line.trim().replace(/\s+/g, ' ');
const literally = (text) => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');

/** Each line of a transcript must be a whole line of what came out, in order. `...` stands for anything. */
export function expectLines(wanted, output) {
  let rest = output.split('\n').map(squeezed);
  for (const line of wanted.map(squeezed).filter((each) => each !== '' && each !== '...')) {
    const pattern = new RegExp(`^${line.split('...').map(literally).join('.*')}$`);
    const place = rest.findIndex((each) => pattern.test(each));
    expect(place, `"${line}" is not in:\n${output}`).toBeGreaterThanOrEqual(0);
    rest = rest.slice(place + 1);
  }
}
