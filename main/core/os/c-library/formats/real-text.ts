// Reals as `printf` writes them. The arithmetic is exact, in big integers, and a tie goes to the even digit.
import { viewOf } from '../../../support/bytes.ts';

/** A finite one is `mantissa` times 2 to the `exponent`. */
export interface ExactReal {
  negative: boolean;
  special?: 'inf' | 'nan';
  mantissa: bigint;
  exponent: number;
}

/** From the 8 bytes of a double, or the 12 of GCC's long double. */
export function decodeReal(bytes: Uint8Array): ExactReal {
  const view = viewOf(bytes);
  const negative = bytes[0] >= 0x80;
  const [fractionBits, largestField] = bytes.length === 8 ? [52, 0x7ff] : [63, 0x7fff];
  const field = (view.getUint16(0) >> (bytes.length === 8 ? 4 : 0)) & largestField;
  const stored = view.getBigUint64(bytes.length - 8);
  const fraction = BigInt.asUintN(fractionBits, stored);
  if (field === largestField) return { negative, special: fraction === 0n ? 'inf' : 'nan', mantissa: 0n, exponent: 0 };
  const offset = (largestField >> 1) + fractionBits;
  // The extended format stores its leading bit; a double implies it, except in the very smallest numbers.
  if (bytes.length > 8) return { negative, mantissa: stored, exponent: field - offset };
  return { negative, mantissa: field > 0 ? fraction | (1n << 52n) : fraction, exponent: Math.max(field, 1) - offset };
}

export function valueOfReal({ negative, special, mantissa, exponent }: ExactReal): number {
  const magnitude = special ? { inf: Infinity, nan: Number.NaN }[special] : scaleByTwo(Number(mantissa), exponent);
  return negative ? -magnitude : magnitude;
}

/** In steps, since 2 to the `power` may be out of range when the product is not. */
export function scaleByTwo(value: number, power: number): number {
  const limited = Math.max(-2200, Math.min(2200, power));
  const step = Math.trunc(limited / 1000) * 500;
  return value * 2 ** (limited - 2 * step) * 2 ** step * 2 ** step;
}

export function divideToEven(numerator: bigint, denominator: bigint): bigint {
  const quotient = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** The digits of the value times 10 to the `places`, rounded to a whole number. */
function scaledDigits({ mantissa, exponent }: ExactReal, places: number): string {
  // No binary fraction has more decimal places than binary ones, so the rest are zeros.
  const exactPlaces = Math.min(places, Math.max(0, -exponent));
  const [twos, tens] = [1n << BigInt(Math.abs(exponent)), 10n ** BigInt(Math.abs(exactPlaces))];
  const numerator = mantissa * (exponent > 0 ? twos : 1n) * (exactPlaces > 0 ? tens : 1n);
  const denominator = (exponent < 0 ? twos : 1n) * (exactPlaces < 0 ? tens : 1n);
  return divideToEven(numerator, denominator) + '0'.repeat(places - exactPlaces);
}

/** `count` significant digits, and the power of ten of the first. */
function significantDigits(real: ExactReal, count: number): { digits: string; power: number } {
  if (real.mantissa === 0n) return { digits: '0'.repeat(count), power: 0 };
  // The estimate is never too high. One digit too many means that it was low, or that rounding carried.
  const topBit = real.mantissa.toString(2).length - 1 + real.exponent;
  for (let power = Math.floor(topBit * Math.log10(2)); ; power++) {
    const digits = scaledDigits(real, count - 1 - power);
    if (digits.length <= count) return { digits, power };
  }
}

const withPoint = (whole: string, fraction: string, alwaysPoint: boolean) =>
  fraction || alwaysPoint ? `${whole}.${fraction}` : whole;

const signedPower = (power: number, digits: number) =>
  (power < 0 ? '-' : '+') + String(Math.abs(power)).padStart(digits, '0');

function fixed(real: ExactReal, places: number, alwaysPoint: boolean): string {
  const digits = scaledDigits(real, places).padStart(places + 1, '0');
  return withPoint(digits.slice(0, digits.length - places), digits.slice(digits.length - places), alwaysPoint);
}

function scientific(real: ExactReal, places: number, alwaysPoint: boolean): string {
  const { digits, power } = significantDigits(real, places + 1);
  return `${withPoint(digits[0], digits.slice(1), alwaysPoint)}e${signedPower(power, 2)}`;
}

function general(real: ExactReal, precision: number, keepsZeros: boolean): string {
  const { digits, power } = significantDigits(real, precision);
  let length = digits.length;
  while (!keepsZeros && length > 1 && digits[length - 1] === '0') length--;
  if (power < -4 || power >= precision) return scientific(real, length - 1, keepsZeros);
  return fixed(real, Math.max(0, length - 1 - power), keepsZeros);
}

function hexadecimal({ mantissa, exponent }: ExactReal, precision: number | undefined, alwaysPoint: boolean): string {
  const stored = mantissa >> 53n ? 15 : 13;
  const kept = Math.min(precision ?? stored, stored);
  const digits = divideToEven(mantissa, 16n ** BigInt(stored - kept))
    .toString(16)
    .padStart(kept + 1, '0');
  const fraction =
    precision === undefined ? digits.slice(1).replace(/0+$/, '') : digits.slice(1).padEnd(precision, '0');
  return `${withPoint(digits[0], fraction, alwaysPoint)}p${signedPower(mantissa ? exponent + 4 * stored : 0, 1)}`;
}

/** The magnitude of a finite real in the style of `%e`, `%f`, `%g` or (without its 0x) `%a`. */
export function realText(real: ExactReal, style: string, precision: number | undefined, alternate: boolean): string {
  if (style === 'a') return hexadecimal(real, precision, alternate);
  if (style === 'g') return general(real, Math.max(precision ?? 6, 1), alternate);
  return (style === 'e' ? scientific : fixed)(real, precision ?? 6, alternate);
}
