// The tokens that the preprocessor and the parser share.
import { hex } from '../../../support/text.ts';
import { describePastedCharacter } from '../../../support/typed-text.ts';
import type { Place } from '../reporter.ts';

/** Keywords, `#attribute` and `#options` are names. A `stray` is an error only if it reaches the parser. */
export type TokenKind = 'name' | 'number' | 'character' | 'string' | 'punctuator' | 'stray' | 'end';

export interface Token extends Place {
  kind: TokenKind;
  text: string;
  /** White space or a comment comes before it. */
  spaced: boolean;
  /** A macro's name met within that macro's own expansion, which is never expanded again. */
  frozen: boolean;
}

/** Every token is made here, so that all have one shape, which keeps the engine's property access fast. */
export function makeToken(kind: TokenKind, text: string, { source, line, column }: Place, spaced = false): Token {
  return { kind, text, source, line, column, spaced, frozen: false };
}

export function copyToken(token: Token, place: Place, spaced = token.spaced): Token {
  const copy = makeToken(token.kind, token.text, place, spaced);
  copy.frozen = token.frozen;
  return copy;
}

/** The tokens' text, with one blank wherever there was space. */
export const spell = (tokens: readonly Token[]): string =>
  tokens.map(({ text, spaced }, index) => (spaced && index > 0 ? ` ${text}` : text)).join('');

export const quoteString = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

export function describeToken({ kind, text }: Token): string {
  if (kind === 'end') return 'the end of the file';
  const shown = text.length > 40 ? `${text.slice(0, 40)}...` : text;
  return kind === 'string' || kind === 'character' ? shown : `'${shown}'`;
}

export function describeStray({ text }: Token): string {
  const pasted = describePastedCharacter(text);
  if (/^L?["']/.test(text)) {
    const what = /^L?"/.test(text) ? 'string' : 'character constant';
    return `This ${what} has no closing quote on its line${pasted ? `. The line has ${pasted}` : ''}.`;
  }
  if (pasted) return `This is ${pasted}.`;
  const shown = /^[!-~]$/.test(text) ? `'${text}'` : `U+${hex(text.codePointAt(0) ?? 0, 4)}`;
  return `The character ${shown} has no meaning in C.`;
}
