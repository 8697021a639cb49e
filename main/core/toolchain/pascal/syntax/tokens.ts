// The words and signs of Domain Pascal.
import type { Location } from '../reporter.ts';

// biome-ignore format: a word list
const RESERVED = [
  'and', 'array', 'begin', 'case', 'const', 'div', 'do', 'downto', 'else', 'end', 'file', 'for', 'function', 'goto',
  'if', 'in', 'label', 'mod', 'not', 'of', 'or', 'packed', 'procedure', 'program', 'record', 'repeat', 'set', 'then',
  'to', 'type', 'until', 'var', 'while', 'with',
] as const;

// biome-ignore format: a word list
const SIGNS = [
  ':=', '..', '<=', '>=', '<>', '**', '+', '-', '*', '/', '=', '<', '>', '(', ')', '[', ']', '.', ',', ':', ';', '^',
  '&', '!', '~',
] as const;

type ReservedWord = (typeof RESERVED)[number];
type Sign = (typeof SIGNS)[number];

export type TokenKind = ReservedWord | Sign | 'name' | 'integer' | 'real' | 'string' | 'directive' | 'end of file';

const reservedWords = new Set<string>(RESERVED);
const signs = new Set<string>(SIGNS);

export const isReservedWord = (text: string): text is ReservedWord => reservedWords.has(text);
export const isSign = (text: string): text is Sign => signs.has(text);

/** `{$I+}`, `{$R+}` and `{$U file}`. */
export interface UcsdModes {
  checksIo: boolean;
  checksRanges: boolean;
  codeFile?: string;
}

/** What the directives before a token have set. */
export interface Modes {
  naturalAlignment: boolean;
  inline?: 'always' | 'never';
  /** Present throughout the UCSD dialect. */
  ucsd?: UcsdModes;
}

export interface Token extends Location {
  kind: TokenKind;
  /** A word in lower case, or a string's characters. */
  text: string;
  /** As written. */
  spelling: string;
  /** Of a number. */
  value: number;
  modes: Modes;
  /** A comment in double quotes came just before, which its writer may have meant as a string. */
  followsQuotedComment?: boolean;
  /** As after `%endif;`, whose semicolon may have been meant for the statement before it. */
  followsDirectiveSemicolon?: boolean;
  /** An unclosed string, which took the rest of its line with it. */
  swallowsLine?: boolean;
}

export function describeToken({ kind, spelling }: Token): string {
  if (kind === 'end of file') return 'the end of the file';
  if (kind === 'string') return 'a string';
  return isSign(kind) ? `"${spelling}"` : spelling.slice(0, 60).toUpperCase();
}
