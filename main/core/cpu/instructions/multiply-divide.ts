// Multiplication and division: 16, 32 and 64 bits.
import { Vector } from '../processor.ts';
import { bitRange, type Definition, define, demand, type Fields, type Form, form, Modes } from './encoding.ts';
import { changeFlags, Flag, packFlags, setFlags, setLogicFlags, setResultFlags } from './flags.ts';
import type { Machine } from './machine.ts';
import { read, register } from './operands.ts';
import {
  and,
  below,
  divide,
  divideWide,
  equal,
  isZero,
  multiply,
  multiplyHigh,
  notEqual,
  or,
  shiftLeft,
  shiftRightSigned,
  signBit,
  signExtend,
  subtract,
  type Value,
  xor,
  zeroExtend,
} from './values.ts';

const MOST_NEGATIVE = 1 << 31;

function zeroDivide(machine: Machine): void {
  changeFlags(machine, Flag.carry, 0);
  machine.raise(Vector.zeroDivide);
}

/** The registers keep their values. */
function quotientOverflow(machine: Machine): void {
  changeFlags(machine, Flag.overflow | Flag.carry, Flag.overflow);
}

/** Undefined if the quotient does not fit in 32 bits. */
function quotientOf(machine: Machine, dividend: Value, divisor: Value, signed: boolean): Value | undefined {
  if (signed && machine.rarely(and(equal(dividend, MOST_NEGATIVE), equal(divisor, -1)))) return undefined;
  return divide(dividend, divisor, signed);
}

/** `sign` is -1 or 0. */
const negateIf = (sign: Value, value: Value): Value => subtract(xor(value, sign), sign);

function wideQuotientOf(machine: Machine, high: Value, low: Value, divisor: Value, signed: boolean): Value | undefined {
  if (!signed) return machine.rarely(isZero(below(high, divisor))) ? undefined : divideWide(high, low, divisor);
  const dividendSign = shiftRightSigned(high, 31);
  const divisorSign = shiftRightSigned(divisor, 31);
  const highMagnitude = subtract(xor(high, dividendSign), and(dividendSign, subtract(0, isZero(low))));
  const lowMagnitude = negateIf(dividendSign, low);
  const magnitude = wideQuotientOf(machine, highMagnitude, lowMagnitude, negateIf(divisorSign, divisor), false);
  const sign = xor(dividendSign, divisorSign);
  if (magnitude === undefined || machine.rarely(below(subtract(~MOST_NEGATIVE, sign), magnitude))) return undefined;
  return negateIf(sign, magnitude);
}

function wordOperands(fields: Fields) {
  const signed = fields.field('g') === 1;
  const widen = signed ? signExtend : zeroExtend;
  return { signed, widen, source: fields.operand(Modes.data, 2), data: fields.field('r') };
}

function multiplyWord(fields: Fields): Form {
  const { signed, widen, source, data } = wordOperands(fields);
  return form(signed ? 'muls.w' : 'mulu.w', [source, register(data)], (machine) => {
    const product = multiply(widen(read(machine, source, 2), 2), widen(machine.get(data), 2));
    machine.set(data, product);
    setLogicFlags(machine, 4, product);
  });
}

function divideWord(fields: Fields): Form {
  const { signed, widen, source, data } = wordOperands(fields);
  return form(signed ? 'divs.w' : 'divu.w', [source, register(data)], (machine) => {
    const divisor = widen(read(machine, source, 2), 2);
    if (machine.rarely(isZero(divisor))) return zeroDivide(machine);
    const dividend = machine.get(data);
    const quotient = quotientOf(machine, dividend, divisor, signed);
    if (quotient === undefined || machine.rarely(notEqual(quotient, widen(quotient, 2)))) {
      return quotientOverflow(machine);
    }
    const remainder = subtract(dividend, multiply(quotient, divisor));
    machine.set(data, or(shiftLeft(remainder, 16), zeroExtend(quotient, 2)));
    setLogicFlags(machine, 2, quotient);
  });
}

function longOperands(fields: Fields) {
  const extension = fields.word();
  demand((extension & 0x83f8) === 0);
  const low = bitRange(extension, 14, 12);
  const high = extension & 7;
  return {
    signed: (extension & 0x800) !== 0,
    wide: (extension & 0x400) !== 0,
    low,
    high,
    pair: [register(high), ':', register(low)],
    source: fields.operand(Modes.data),
  };
}

function multiplyLong(fields: Fields): Form {
  const { signed, wide, low, high, pair, source } = longOperands(fields);
  return form(signed ? 'muls.l' : 'mulu.l', [source, wide ? pair : register(low)], (machine) => {
    const factor = read(machine, source, 4);
    const lower = multiply(machine.get(low), factor);
    const upper = multiplyHigh(machine.get(low), factor, signed);
    machine.set(low, lower);
    if (!wide) return setResultFlags(machine, 4, lower, notEqual(upper, signed ? shiftRightSigned(lower, 31) : 0), 0);
    machine.set(high, upper);
    setFlags(machine, packFlags(signBit(upper, 4), isZero(or(upper, lower)), 0, 0));
  });
}

function divideLong(fields: Fields): Form {
  const { signed, wide, low, high, pair, source } = longOperands(fields);
  const withRemainder = !wide && high !== low;
  const name = `div${signed ? 's' : 'u'}${withRemainder ? 'l' : ''}.l`;
  return form(name, [source, wide || withRemainder ? pair : register(low)], (machine) => {
    const divisor = read(machine, source, 4);
    if (machine.rarely(isZero(divisor))) return zeroDivide(machine);
    const dividend = machine.get(low);
    const quotient = wide
      ? wideQuotientOf(machine, machine.get(high), dividend, divisor, signed)
      : quotientOf(machine, dividend, divisor, signed);
    if (quotient === undefined) return quotientOverflow(machine);
    machine.set(high, subtract(dividend, multiply(quotient, divisor)));
    machine.set(low, quotient);
    setLogicFlags(machine, 4, quotient);
  });
}

export const multiplyAndDivide = (): Definition[] => [
  define('1100 rrrg 11ee eeee', multiplyWord),
  define('1000 rrrg 11ee eeee', divideWord),
  define('0100 1100 00ee eeee', multiplyLong),
  define('0100 1100 01ee eeee', divideLong),
];
