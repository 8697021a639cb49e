// The small operations in which every instruction is described. Given numbers, each computes its result: that is the
// interpreter. Given a value that is not known yet, it builds an expression, which the translator turns into code.
import type { AccessSize } from '../processor.ts';

export type IntegerOperator =
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'multiplyHighSigned'
  | 'multiplyHighUnsigned'
  | 'divideSigned'
  | 'divideUnsigned'
  | 'divideWide'
  | 'and'
  | 'or'
  | 'xor'
  | 'shiftLeft'
  | 'shiftRight'
  | 'shiftRightSigned'
  | 'rotateLeft'
  | 'leadingZeros'
  | 'extendByte'
  | 'extendWord'
  | 'equal'
  | 'notEqual'
  | 'less'
  | 'below'
  | 'isZero'
  | 'select';

export interface Expression {
  /** An IntegerOperator, a FloatOperator, or one of the translator's own sources of values. */
  readonly operator: string;
  readonly operands: readonly Value[];
  /** The bits of an integer that can be set. */
  readonly bits: number;
}

/** A signed 32-bit integer. Truth is 1 or 0. */
export type Value = number | Expression;

export const expression = (operator: string, operands: readonly Value[], bits = -1): Expression => ({
  operator,
  operands,
  bits,
});

const integer: (operator: IntegerOperator, operands: readonly Value[], bits?: number) => Expression = expression;

const bitsOf = (value: Value): number => (typeof value === 'number' ? value : value.bits);

/** An address as something unknown plus a constant. */
export function splitOffset(value: Expression): [base: Value, offset: number] {
  const [base, offset] = value.operands;
  return value.operator === 'add' && typeof offset === 'number' ? [base, offset] : [value, 0];
}

function addConstant(value: Expression, constant: number): Value {
  const [base, offset] = splitOffset(value);
  const total = (offset + constant) | 0;
  return total === 0 ? base : integer('add', [base, total]);
}

export function add(a: Value, b: Value): Value {
  if (typeof a === 'number') return typeof b === 'number' ? (a + b) | 0 : addConstant(b, a);
  return typeof b === 'number' ? addConstant(a, b) : integer('add', [a, b]);
}

export function subtract(a: Value, b: Value): Value {
  if (typeof b === 'number') return add(a, -b | 0);
  return a === b ? 0 : integer('subtract', [a, b]);
}

export function multiply(a: Value, b: Value): Value {
  return typeof a === 'number' && typeof b === 'number' ? Math.imul(a, b) : integer('multiply', [a, b]);
}

/** The upper half of the 64-bit product. */
export function multiplyHigh(a: Value, b: Value, signed: boolean): Value {
  if (typeof a !== 'number' || typeof b !== 'number') {
    return integer(signed ? 'multiplyHighSigned' : 'multiplyHighUnsigned', [a, b]);
  }
  // The double product is off by far less than 2^31, so rounding recovers the exact upper half.
  const product = signed ? a * b : (a >>> 0) * (b >>> 0);
  return Math.round((product - (Math.imul(a, b) >>> 0)) / 2 ** 32) | 0;
}

/** The caller rules out a zero divisor and overflow. */
export function divide(a: Value, b: Value, signed: boolean): Value {
  if (typeof a === 'number' && typeof b === 'number') return (signed ? a / b : (a >>> 0) / (b >>> 0)) | 0;
  return integer(signed ? 'divideSigned' : 'divideUnsigned', [a, b]);
}

/** Unsigned, 64 bits by 32. The caller rules out a zero divisor and overflow. */
export function divideWide(high: Value, low: Value, divisor: Value): Value {
  if (typeof high !== 'number' || typeof low !== 'number' || typeof divisor !== 'number') {
    return integer('divideWide', [high, low, divisor]);
  }
  return Number(((BigInt(high >>> 0) << 32n) | BigInt(low >>> 0)) / BigInt(divisor >>> 0)) | 0;
}

/** Sees through the merging of a byte or word into a register, which the next instruction so often undoes. */
function mask(value: Expression, constant: number): Value {
  const bits = value.bits & constant;
  if (bits === 0) return 0;
  if (bits === value.bits) return value;
  const [left, right] = value.operands;
  if (value.operator === 'and' && typeof right === 'number') return and(left, right & constant);
  if (value.operator === 'or' && (bitsOf(left) & constant) === 0) return and(right, constant);
  if (value.operator === 'or' && (bitsOf(right) & constant) === 0) return and(left, constant);
  return integer('and', [value, constant], bits);
}

export function and(a: Value, b: Value): Value {
  if (typeof a === 'number') return typeof b === 'number' ? a & b : mask(b, a);
  return typeof b === 'number' ? mask(a, b) : integer('and', [a, b], a.bits & b.bits);
}

function combineBits(operator: 'or' | 'xor', a: Value, b: Value): Value {
  if (a === 0) return b;
  return b === 0 ? a : integer(operator, [a, b], bitsOf(a) | bitsOf(b));
}

export function or(a: Value, b: Value): Value {
  return typeof a === 'number' && typeof b === 'number' ? a | b : combineBits('or', a, b);
}

export function xor(a: Value, b: Value): Value {
  return typeof a === 'number' && typeof b === 'number' ? a ^ b : combineBits('xor', a, b);
}

export const invert = (value: Value): Value => xor(value, -1);

function shifted(operator: IntegerOperator, compute: typeof shiftLeft, value: Value, count: Value): Value {
  if (typeof count !== 'number') return integer(operator, [value, count]);
  return (count & 31) === 0 ? value : integer(operator, [value, count], bitsOf(compute(bitsOf(value), count)));
}

/** Shifts and rotates take their count modulo 32. */
export function shiftLeft(value: Value, count: Value): Value {
  if (typeof value === 'number' && typeof count === 'number') return value << count;
  return shifted('shiftLeft', shiftLeft, value, count);
}

export function shiftRight(value: Value, count: Value): Value {
  if (typeof value === 'number' && typeof count === 'number') return (value >>> count) | 0;
  return shifted('shiftRight', shiftRight, value, count);
}

export function shiftRightSigned(value: Value, count: Value): Value {
  if (typeof value === 'number' && typeof count === 'number') return value >> count;
  return shifted('shiftRightSigned', shiftRightSigned, value, count);
}

export function rotateLeft(value: Value, count: Value): Value {
  if (typeof value === 'number' && typeof count === 'number') return (value << count) | (value >>> -count);
  return shifted('rotateLeft', rotateLeft, value, count);
}

export function leadingZeros(value: Value): Value {
  return typeof value === 'number' ? Math.clz32(value) : integer('leadingZeros', [value], 63);
}

export function equal(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return a === b ? 1 : 0;
  return integer('equal', [a, b], 1);
}

export function notEqual(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return a === b ? 0 : 1;
  return integer('notEqual', [a, b], 1);
}

/** Signed. */
export function less(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return a < b ? 1 : 0;
  return integer('less', [a, b], 1);
}

/** Unsigned. */
export function below(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') return a >>> 0 < b >>> 0 ? 1 : 0;
  return integer('below', [a, b], 1);
}

/** Also the negation of a truth value. */
export function isZero(value: Value): Value {
  if (typeof value === 'number') return value === 0 ? 1 : 0;
  return integer('isZero', [value], 1);
}

export function select(condition: Value, ifSet: Value, ifZero: Value): Value {
  if (typeof condition === 'number') return condition === 0 ? ifZero : ifSet;
  return integer('select', [ifSet, ifZero, condition], bitsOf(ifSet) | bitsOf(ifZero));
}

export const bitAt = (value: Value, position: Value): Value => and(shiftRight(value, position), 1);

export const sizeMask = (size: AccessSize): number => (-1 >>> (32 - 8 * size)) | 0;

export const zeroExtend = (value: Value, size: AccessSize): Value => and(value, sizeMask(size));

export function signExtend(value: Value, size: AccessSize): Value {
  if (size === 4) return value;
  const unused = 32 - 8 * size;
  if (typeof value === 'number') return (value << unused) >> unused;
  const isMerge = value.operator === 'or';
  return integer(size === 1 ? 'extendByte' : 'extendWord', [isMerge ? zeroExtend(value, size) : value]);
}

export const signBit = (value: Value, size: AccessSize): Value => bitAt(value, 8 * size - 1);
