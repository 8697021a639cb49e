// The small operations on doubles, in the manner of instructions/values.ts.
import { roundToEven } from '../../support/reals.ts';
import { type Expression, expression, type Value } from '../instructions/values.ts';

const scratch = new DataView(new ArrayBuffer(8));

/** What each operation computes. */
const OPERATIONS = {
  floatAdd: (a: number, b: number) => a + b,
  floatSubtract: (a: number, b: number) => a - b,
  floatMultiply: (a: number, b: number) => a * b,
  floatDivide: (a: number, b: number) => a / b,
  floatNegate: (a: number) => -a,
  floatAbsolute: Math.abs,
  squareRoot: Math.sqrt,
  truncate: Math.trunc,
  roundToEven,
  roundToSingle: Math.fround,
  floatEqual: (a: number, b: number) => (a === b ? 1 : 0),
  floatLess: (a: number, b: number) => (a < b ? 1 : 0),
  fromSigned: (a: number) => a,
  fromUnsigned: (a: number) => a >>> 0,
  /** For a whole number that fits. */
  toSigned: (a: number) => a | 0,
  fromSingleBits(bits: number) {
    scratch.setInt32(0, bits);
    return scratch.getFloat32(0);
  },
  singleBits(a: number) {
    scratch.setFloat32(0, a);
    return scratch.getInt32(0);
  },
  fromDoubleBits(high: number, low: number) {
    scratch.setInt32(0, high);
    scratch.setInt32(4, low);
    return scratch.getFloat64(0);
  },
  highBits(a: number) {
    scratch.setFloat64(0, a);
    return scratch.getInt32(0);
  },
  lowBits(a: number) {
    scratch.setFloat64(0, a);
    return scratch.getInt32(4);
  },
};

export type FloatOperator = keyof typeof OPERATIONS;

export function float(operator: FloatOperator, a: Value, b?: Value): Value {
  if (typeof a === 'number' && typeof b !== 'object') return OPERATIONS[operator](a, b ?? 0);
  return symbolic(operator, b === undefined ? [a] : [a, b]);
}

const symbolic = (operator: FloatOperator, operands: Value[]): Expression =>
  expression(operator, operands, operator === 'floatEqual' || operator === 'floatLess' ? 1 : -1);

export const isNumber = (value: Value): Value => float('floatEqual', value, value);
