// Reads numbers from text, for `strtol`, `strtod` and `scanf`. Input is looked at one character ahead, as a stream allows.
import { divideToEven, scaleByTwo } from './real-text.ts';

export interface CharacterSource {
  /** The next character, or '' at the end. */
  peek(): string;
  advance(): void;
}

/** `length` counts the characters that belong to the number, and is 0 if there is none. More may have been taken. */
export interface Scanned<Value> {
  value: Value;
  length: number;
}

const LARGEST_MAGNITUDE = 1n << 64n;
const SMALLEST_NORMAL = 2 ** -1022;

export const isSpace = (character: string): boolean => /[ \t-\r]/.test(character);

export function skipSpaces(source: CharacterSource): void {
  while (isSpace(source.peek())) source.advance();
}

/** Collects characters for as long as they can continue a number. */
class Token {
  text = '';

  constructor(private readonly source: CharacterSource) {}

  accept(pattern: RegExp): boolean {
    const character = this.source.peek();
    if (!pattern.test(character)) return false;
    this.text += character;
    this.source.advance();
    return true;
  }

  acceptAll(pattern: RegExp): string {
    const start = this.text.length;
    while (this.accept(pattern));
    return this.text.slice(start);
  }

  acceptWord(word: string): boolean {
    return [...word].every((letter) => this.accept(new RegExp(letter, 'i')));
  }
}

const digitsOf = (radix: number) =>
  new RegExp(radix <= 10 ? `[0-${radix - 1}]` : `[0-9a-${(radix - 1).toString(36)}]`, 'i');

/** Base 0 follows the prefix. A magnitude beyond 64 bits comes back as just beyond. */
export function scanInteger(source: CharacterSource, base: number): Scanned<bigint> {
  const token = new Token(source);
  token.accept(/[-+]/);
  const startsWithZero = token.accept(/0/);
  const lengthOfZero = startsWithZero ? token.text.length : 0;
  const hexadecimal = startsWithZero && (base === 0 || base === 16) && token.accept(/x/i);
  const radix = hexadecimal ? 16 : base || (startsWithZero ? 8 : 10);
  const digits = token.acceptAll(digitsOf(radix));
  let magnitude = 0n;
  for (const digit of digits) {
    if (magnitude < LARGEST_MAGNITUDE) magnitude = magnitude * BigInt(radix) + BigInt(Number.parseInt(digit, radix));
  }
  return { value: token.text[0] === '-' ? -magnitude : magnitude, length: digits ? token.text.length : lengthOfZero };
}

/** The nearest integer of that width, as `strtol` and `strtoul` give it, and whether the value was out of range. */
export function limitInteger(value: bigint, bits: number, signed: boolean): { value: bigint; overflowed: boolean } {
  const highest = (1n << BigInt(signed ? bits - 1 : bits)) - 1n;
  const lowest = signed ? -highest - 1n : -highest;
  if (value >= lowest && value <= highest) return { value, overflowed: false };
  return { value: signed && value < 0n ? lowest : highest, overflowed: true };
}

function hexadecimalValue(digits: string, power: number): number {
  const mantissa = BigInt(`0x${digits}`);
  const length = mantissa.toString(2).length;
  const excess = Math.min(length + 1, Math.max(0, length - 53, -1074 - power));
  return scaleByTwo(Number(divideToEven(mantissa, 1n << BigInt(excess))), power + excess);
}

function scanMagnitude(token: Token): Scanned<number> & { outOfRange?: boolean } {
  const signLength = token.text.length;
  if (token.acceptWord('inf')) return { value: Infinity, length: signLength + (token.acceptWord('inity') ? 8 : 3) };
  if (token.text.length === signLength && token.acceptWord('nan')) return { value: Number.NaN, length: signLength + 3 };
  if (token.text.length > signLength) return { value: 0, length: 0 };

  const zero = token.accept(/0/) ? '0' : '';
  const hexadecimal = zero !== '' && token.accept(/x/i);
  const digit = digitsOf(hexadecimal ? 16 : 10);
  const whole = (hexadecimal ? '' : zero) + token.acceptAll(digit);
  const fraction = token.accept(/\./) ? token.acceptAll(digit) : '';
  if (!whole && !fraction) return { value: 0, length: zero ? signLength + 1 : 0 };

  let { length } = token.text;
  let power = 0;
  if (token.accept(hexadecimal ? /p/i : /e/i)) {
    token.accept(/[-+]/);
    if (token.acceptAll(/\d/)) {
      power = Math.max(-1e9, Math.min(1e9, Number(token.text.slice(length + 1))));
      length = token.text.length;
    }
  }
  const digits = whole + fraction;
  const value = hexadecimal
    ? hexadecimalValue(digits, power - 4 * fraction.length)
    : Number(`${digits}e${power - fraction.length}`);
  return { value, length, outOfRange: value === Infinity || (value < SMALLEST_NORMAL && /[^0]/.test(digits)) };
}

export function scanReal(source: CharacterSource): Scanned<number> & { outOfRange?: boolean } {
  const token = new Token(source);
  token.accept(/[-+]/);
  const scanned = scanMagnitude(token);
  return token.text[0] === '-' && scanned.length > 0 ? { ...scanned, value: -scanned.value } : scanned;
}
