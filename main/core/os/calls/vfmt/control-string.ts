// Reads a vfmt control string from guest memory. It has no length: it ends with `%.` or `%$`.
import type { GuestMemory } from '../../memory/guest-memory.ts';

export const LONGEST_CONTROL_STRING = 200;
const LONGEST_DIRECTIVE = 10;
const ENDINGS = '.$';
const FINAL_CHARACTERS = 'dhoafext()/%.$';

export interface Directive {
  /** In lower case. */
  letter: string;
  /** The modifier letters. */
  flags: string;
  /** The number before any `m` or point. */
  width?: number;
  /** The number after `m`. */
  length?: number;
  /** The number after a point. */
  decimals?: number;
}

/** Literal text, or a directive. */
export type Piece = string | Directive;

export interface ControlString {
  /** With repeats written out. */
  pieces: Piece[];
  /** False if it had no end, or an over-long directive. */
  complete: boolean;
}

function parseDirective(modifiers: string, letter: string): Directive {
  const number = (pattern: RegExp) => {
    const digits = pattern.exec(modifiers)?.[1];
    return digits === undefined ? undefined : Number(digits);
  };
  return {
    letter,
    flags: modifiers.replace(/[\d.]/g, ''),
    width: number(/^[^m.\d]*(\d+)/),
    length: number(/m\D*(\d+)/),
    decimals: number(/\.(\d+)/),
  };
}

export function readControlString(memory: GuestMemory, address: number): ControlString {
  const characterAt = (index: number) => String.fromCharCode(memory.read(address + index, 1));
  const pieces: Piece[] = [];
  let repeat: { from: number; count: number } | undefined;
  let modifiers: string | undefined;
  for (let index = 0; index < LONGEST_CONTROL_STRING; index++) {
    const character = characterAt(index);
    if (modifiers === undefined) {
      if (character === '%') modifiers = '';
      else pieces.push(character);
      continue;
    }
    const letter = character.toLowerCase();
    const isDecimalPoint = letter === '.' && /\d$/.test(modifiers) && /\d/.test(characterAt(index + 1));
    if (isDecimalPoint || !FINAL_CHARACTERS.includes(letter)) {
      if (letter !== ' ') modifiers += letter;
      if (modifiers.length >= LONGEST_DIRECTIVE) break;
      continue;
    }
    const directive = parseDirective(modifiers, letter);
    modifiers = undefined;
    if (letter === '(') {
      repeat = { from: pieces.length, count: Math.min(directive.width ?? 1, LONGEST_CONTROL_STRING) };
    } else if (letter === ')') {
      const body = repeat ? pieces.splice(repeat.from) : [];
      for (let turn = 0; turn < (repeat?.count ?? 0); turn++) pieces.push(...body);
      repeat = undefined;
    } else {
      pieces.push(letter === '%' ? '%' : directive);
      if (ENDINGS.includes(letter)) return { pieces, complete: true };
    }
  }
  return { pieces, complete: false };
}
