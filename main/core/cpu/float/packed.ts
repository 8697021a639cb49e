// Packed decimal reals: two signs, three exponent digits, and seventeen mantissa digits with the point after the first.
import { isNegative } from '../../support/reals.ts';
import { hex } from '../../support/text.ts';

const SIGN = 1 << 31;
const EXPONENT_SIGN = 1 << 30;
const SPECIAL = 0x7fff_0000;
const MOST_DIGITS = 17;

/** Digits above nine count at their face value, as on the 68881. */
const decimalValue = (digits: string): bigint =>
  [...digits].reduce((total, digit) => total * 10n + BigInt(`0x${digit}`), 0n);

export function fromPacked([head, high, low]: number[]): number {
  const sign = head < 0 ? -1 : 1;
  if ((head & SPECIAL) === SPECIAL) return high | low ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  const exponent = Number(decimalValue(hex((head >> 16) & 0xfff))) * (head & EXPONENT_SIGN ? -1 : 1);
  const mantissa = decimalValue(hex(head & 15) + hex(high, 8) + hex(low, 8));
  return sign * Number(`${mantissa}e${exponent - (MOST_DIGITS - 1)}`);
}

/** A positive k-factor is the number of significant digits; any other is minus the number of digits after the point. */
export function toPacked(value: number, kFactor: number): number[] {
  if (Number.isNaN(value)) return [SPECIAL, -1, -1];
  const sign = isNegative(value) ? SIGN : 0;
  if (!Number.isFinite(value)) return [sign | SPECIAL, 0, 0];
  const scientific = (digits: number) =>
    Math.abs(value)
      .toExponential(digits - 1)
      .split('e');
  const wanted = kFactor > 0 ? kFactor : Number(scientific(MOST_DIGITS)[1]) + 1 - kFactor;
  const [mantissa, exponent] = scientific(Math.min(Math.max(wanted, 1), MOST_DIGITS));
  const digits = mantissa.replace('.', '').padEnd(MOST_DIGITS, '0');
  const nibbles = (text: string) => Number.parseInt(text, 16) | 0;
  const exponentBits = (exponent.startsWith('-') ? EXPONENT_SIGN : 0) | (nibbles(exponent.slice(1)) << 16);
  return [sign | exponentBits | nibbles(digits[0]), nibbles(digits.slice(1, 9)), nibbles(digits.slice(9))];
}
