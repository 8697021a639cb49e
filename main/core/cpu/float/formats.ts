// The 68881's seven data formats, to and from the doubles that its registers hold here. A value in a format is one to
// three longs, most significant first.
import type { Machine } from '../instructions/machine.ts';
import {
  add,
  and,
  below,
  isZero,
  notEqual,
  or,
  select,
  shiftLeft,
  shiftRight,
  signExtend,
  sizeMask,
  type Value,
} from '../instructions/values.ts';
import type { AccessSize } from '../processor.ts';
import { fromPacked, toPacked } from './packed.ts';
import { roundToInteger, roundToSingle, scale, splitDouble } from './rounding.ts';
import { float, isNumber } from './values.ts';

export interface Format {
  suffix: string;
  length: number;
  toDouble(machine: Machine, parts: Value[]): Value;
  /** Only the packed format looks at `digits`, the k-factor. */
  fromDouble(machine: Machine, value: Value, digits: Value): Value[];
}

const SIGN = 1 << 31;
const EXTENDED_BIAS = 16383;
const DOUBLE_BIAS = 1023;

function integerFormat(suffix: string, size: AccessSize): Format {
  const largest = sizeMask(size) >>> 1;
  return {
    suffix,
    length: size,
    toDouble: (_machine, [value]) => float('fromSigned', signExtend(value, size)),
    fromDouble(machine, value) {
      const whole = roundToInteger(machine, value);
      const fits = and(float('floatLess', -largest - 2, whole), float('floatLess', whole, largest + 1));
      if (machine.rarely(isZero(fits))) return [machine.known(whole) < 0 ? ~largest : largest];
      return [float('toSigned', whole)];
    },
  };
}

/** Hosts differ in the NaNs that they make, so every NaN is stored as the one that the 68881 makes. */
const unlessNaN = (value: Value, bits: Value, nanBits: number): Value => select(isNumber(value), bits, nanBits);

const SINGLE: Format = {
  suffix: 's',
  length: 4,
  toDouble: (_machine, [bits]) => float('fromSingleBits', bits),
  fromDouble: (machine, value) => [unlessNaN(value, float('singleBits', roundToSingle(machine, value)), ~SIGN)],
};

const DOUBLE: Format = {
  suffix: 'd',
  length: 8,
  toDouble: (_machine, [high, low]) => float('fromDoubleBits', high, low),
  fromDouble: (_machine, value) => [
    unlessNaN(value, float('highBits', value), ~SIGN),
    unlessNaN(value, float('lowBits', value), -1),
  ],
};

/** Infinities, NaNs, and numbers near or beyond the ends of a double's range. */
function unusualFromExtended(head: number, mantissa: number, fractionBits: number): number {
  const exponent = (head >> 16) & 0x7fff;
  const sign = head < 0 ? -1 : 1;
  if (exponent === 0x7fff) return fractionBits === 0 ? sign * Number.POSITIVE_INFINITY : Number.NaN;
  return sign * scale(mantissa, exponent - EXTENDED_BIAS - 63);
}

/** Infinities, NaNs, and the doubles that are denormalised. */
function unusualToExtended(machine: Machine, value: number): Value[] {
  if (Number.isNaN(value)) return [0x7fff_0000, -1, -1];
  if (!Number.isFinite(value)) return [(value < 0 ? SIGN : 0) | 0x7fff_0000, 0, 0];
  const [mantissa, exponent] = splitDouble(value);
  const [head, ...rest] = EXTENDED.fromDouble(machine, mantissa, 0);
  return [add(head, exponent << 16), ...rest];
}

export const EXTENDED: Format = {
  suffix: 'x',
  length: 12,
  toDouble(machine, [head, high, low]) {
    const upper = float('floatMultiply', float('fromUnsigned', high), 2 ** 32);
    const mantissa = float('floatAdd', upper, float('fromUnsigned', low));
    const exponent = and(shiftRight(head, 16), 0x7fff);
    // The double exponent field of the weight of the mantissa's last bit. A zero may have any weight.
    const weight = select(exponent, add(exponent, DOUBLE_BIAS - EXTENDED_BIAS - 63), 0);
    if (machine.rarely(below(2 * DOUBLE_BIAS, weight))) {
      const fractionBits = machine.known(or(and(high, ~SIGN), low));
      return unusualFromExtended(machine.known(head), machine.known(mantissa), fractionBits);
    }
    return float('floatMultiply', mantissa, float('fromDoubleBits', or(and(head, SIGN), shiftLeft(weight, 20)), 0));
  },
  fromDouble(machine, value) {
    const high = float('highBits', value);
    const low = float('lowBits', value);
    const exponent = and(shiftRight(high, 20), 0x7ff);
    const nonZero = notEqual(or(and(high, ~SIGN), low), 0);
    if (machine.rarely(and(nonZero, below(0x7fd, add(exponent, -1))))) {
      return unusualToExtended(machine, machine.known(value));
    }
    const rebiased = select(nonZero, add(exponent, EXTENDED_BIAS - DOUBLE_BIAS), 0);
    const fraction = or(shiftLeft(and(high, 0xfffff), 11), shiftRight(low, 21));
    return [or(and(high, SIGN), shiftLeft(rebiased, 16)), or(shiftLeft(nonZero, 31), fraction), shiftLeft(low, 11)];
  },
};

export const PACKED: Format = {
  suffix: 'p',
  length: 12,
  toDouble: (machine, parts) => fromPacked(parts.map((part) => machine.known(part))),
  fromDouble: (machine, value, digits) => toPacked(machine.known(value), (machine.known(digits) << 25) >> 25),
};

/** By the code in the command word. The last is packed with its k-factor in a register. */
export const FORMATS: Format[] = [
  integerFormat('l', 4),
  SINGLE,
  EXTENDED,
  PACKED,
  integerFormat('w', 2),
  DOUBLE,
  integerFormat('b', 1),
  PACKED,
];
