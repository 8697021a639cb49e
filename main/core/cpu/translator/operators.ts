// The WebAssembly for each small operation.
import type { FloatOperator } from '../float/values.ts';
import type { IntegerOperator } from '../instructions/values.ts';
import { F64, I32, type ValueType } from './wasm.ts';

export interface Template {
  operandType: ValueType;
  /** The code that follows each operand in turn. */
  after: number[][];
}

const template =
  (operandType: ValueType) =>
  (...after: number[][]): Template => ({ operandType, after });

const onIntegers = template(I32);
const onFloats = template(F64);

const WIDEN_SIGNED = 0xac;
const WIDEN = 0xad;
const NARROW = 0xa7;
const WIDE_MULTIPLY = 0x7e;
const WIDE_DIVIDE = 0x80;
const WIDE_OR = 0x84;
const TO_UPPER_HALF = [WIDEN, 0x42, 32, 0x86];
const FROM_UPPER_HALF = [0x42, 32, 0x88, NARROW];
const DEMOTE = 0xb6;
const PROMOTE = 0xbb;
const DOUBLE_TO_BITS = 0xbd;

export const TEMPLATES: Record<IntegerOperator | FloatOperator, Template> = {
  add: onIntegers([], [0x6a]),
  subtract: onIntegers([], [0x6b]),
  multiply: onIntegers([], [0x6c]),
  multiplyHighSigned: onIntegers([WIDEN_SIGNED], [WIDEN_SIGNED, WIDE_MULTIPLY, ...FROM_UPPER_HALF]),
  multiplyHighUnsigned: onIntegers([WIDEN], [WIDEN, WIDE_MULTIPLY, ...FROM_UPPER_HALF]),
  divideSigned: onIntegers([], [0x6d]),
  divideUnsigned: onIntegers([], [0x6e]),
  divideWide: onIntegers(TO_UPPER_HALF, [WIDEN, WIDE_OR], [WIDEN, WIDE_DIVIDE, NARROW]),
  and: onIntegers([], [0x71]),
  or: onIntegers([], [0x72]),
  xor: onIntegers([], [0x73]),
  shiftLeft: onIntegers([], [0x74]),
  shiftRightSigned: onIntegers([], [0x75]),
  shiftRight: onIntegers([], [0x76]),
  rotateLeft: onIntegers([], [0x77]),
  leadingZeros: onIntegers([0x67]),
  extendByte: onIntegers([0xc0]),
  extendWord: onIntegers([0xc1]),
  isZero: onIntegers([0x45]),
  equal: onIntegers([], [0x46]),
  notEqual: onIntegers([], [0x47]),
  less: onIntegers([], [0x48]),
  below: onIntegers([], [0x49]),
  select: onIntegers([], [], [0x1b]),

  floatAbsolute: onFloats([0x99]),
  floatNegate: onFloats([0x9a]),
  truncate: onFloats([0x9d]),
  roundToEven: onFloats([0x9e]),
  squareRoot: onFloats([0x9f]),
  floatAdd: onFloats([], [0xa0]),
  floatSubtract: onFloats([], [0xa1]),
  floatMultiply: onFloats([], [0xa2]),
  floatDivide: onFloats([], [0xa3]),
  roundToSingle: onFloats([DEMOTE, PROMOTE]),
  floatEqual: onFloats([], [0x61]),
  floatLess: onFloats([], [0x63]),
  toSigned: onFloats([0xaa]),
  singleBits: onFloats([DEMOTE, 0xbc]),
  highBits: onFloats([DOUBLE_TO_BITS, ...FROM_UPPER_HALF]),
  lowBits: onFloats([DOUBLE_TO_BITS, NARROW]),
  fromSigned: onIntegers([0xb7]),
  fromUnsigned: onIntegers([0xb8]),
  fromSingleBits: onIntegers([0xbe, PROMOTE]),
  fromDoubleBits: onIntegers(TO_UPPER_HALF, [WIDEN, WIDE_OR, 0xbf]),
};
