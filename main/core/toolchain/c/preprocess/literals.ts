// The values of numbers, character constants and strings, for `#if` and the parser alike.
import { encodeGuestText } from '../../../support/text.ts';
import type { Dialect } from '../options.ts';
import type { Reporter } from '../reporter.ts';
import { describeToken, type Token } from './token.ts';

export const NO_LONG_LONG = "Domain C has no 'long long': its widest integer is 'long', of 32 bits.";

export type NumberLiteral =
  | { kind: 'integer'; value: number; unsigned: boolean; long: boolean }
  | { kind: 'real'; value: number; single: boolean };

const INTEGER = /^(0x[0-9a-f]+|\d+)(u?l{0,2}|l{1,2}u)$/i;
const REAL = /^((?:\d+\.\d*|\.\d+)(?:e[-+]?\d+)?|\d+e[-+]?\d+)([fl]?)$/i;

export function readNumber(token: Token, dialect: Dialect, reporter: Reporter): NumberLiteral {
  const integer = INTEGER.exec(token.text);
  if (integer) {
    const suffix = integer[2].toLowerCase();
    if (suffix.includes('ll')) reporter.fail(token, NO_LONG_LONG);
    const value = /^0\d/.test(integer[1]) ? readOctal(integer[1], token, dialect, reporter) : Number(integer[1]);
    if (value > 0xffffffff) reporter.fail(token, `${describeToken(token)} does not fit in 32 bits.`);
    return { kind: 'integer', value, unsigned: suffix.includes('u') || value > 0x7fffffff, long: suffix.includes('l') };
  }
  const real = REAL.exec(token.text) ?? reporter.fail(token, `${describeToken(token)} is not a well-formed number.`);
  const single = real[2].toLowerCase() === 'f';
  const value = single ? Math.fround(Number(real[1])) : Number(real[1]);
  if (!Number.isFinite(value) && !token.source.system) {
    reporter.warning(token, `${describeToken(token)} is too large, and stands for infinity.`);
  }
  return { kind: 'real', value, single };
}

/** K&R C took 8 and 9 as octal digits. */
function readOctal(digits: string, token: Token, dialect: Dialect, reporter: Reporter): number {
  if (/[89]/.test(digits)) {
    const message = `${describeToken(token)} begins with 0, so it is octal, yet it has an 8 or a 9.`;
    if (dialect === 'traditional') reporter.warning(token, message);
    else reporter.error(token, message);
  }
  return [...digits].reduce((value, digit) => value * 8 + Number(digit), 0);
}

export const isWide = (token: Token): boolean => token.text[0] === 'L';

const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const PIECE = /\\([0-7]{1,3})|\\x([0-9a-fA-F]+)|\\(.)|[^\\]+/gsu;

/** The bytes, or the wide characters, between the quotes. */
export function readCharacters(token: Token, reporter: Reporter, wide = isWide(token)): number[] {
  const codes: number[] = [];
  const addText = (text: string) => {
    const units = wide ? Array.from(text, (character) => character.codePointAt(0) ?? 0) : encodeGuestText(text);
    for (const unit of units) codes.push(unit);
  };
  for (const [piece, octal, hexadecimal, letter] of token.text.slice(isWide(token) ? 2 : 1, -1).matchAll(PIECE)) {
    if (octal || hexadecimal) {
      const code = octal ? Number.parseInt(octal, 8) : Number.parseInt(hexadecimal.slice(-8), 16);
      if (code > 0xff && !wide) reporter.warning(token, `The escape ${piece} does not fit in a character.`);
      codes.push(wide ? code : code & 0xff);
    } else if (letter in ESCAPES) {
      codes.push(ESCAPES[letter]);
    } else {
      if (letter && !`\\'"?`.includes(letter)) reporter.warning(token, `${piece} is no escape; it means '${letter}'.`);
      addText(letter ?? piece);
    }
  }
  return codes;
}

/** Up to four characters, the first most significant. One alone is a `char`, which is signed. */
export function readCharacterConstant(token: Token, reporter: Reporter): number {
  const codes = readCharacters(token, reporter);
  if (codes.length === 0) reporter.fail(token, 'A character constant cannot be empty.');
  if (codes.length > (isWide(token) ? 1 : 4)) {
    reporter.fail(token, 'This character constant is too long. A string takes double quotes.');
  }
  if (isWide(token)) return codes[0] | 0;
  return codes.length === 1 ? (codes[0] << 24) >> 24 : codes.reduce((value, code) => (value << 8) | code, 0);
}
