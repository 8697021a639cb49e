// The WebAssembly for each small operation.
import type { FloatOperator } from '../float/values.ts';
import type { IntegerOperator } from '../instructions/values.ts';
import { F64, I32, type ValueType } from './wasm.ts';

export interface Template {
  operandType: ValueType;
  resultType: ValueType;
  /** The code that follows each operand in turn. */
  after: number[][];
}

const template =
  (operandType: ValueType, resultType: ValueType) =>
  (...after: number[][]): Template => ({ operandType, resultType, after });

const integer = template(I32, I32);
const float = template(F64, F64);
const floatToInteger = template(F64, I32);
const integerToFloat = template(I32, F64);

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
  add: integer([], [0x6a]),
  subtract: integer([], [0x6b]),
  multiply: integer([], [0x6c]),
  multiplyHighSigned: integer([WIDEN_SIGNED], [WIDEN_SIGNED, WIDE_MULTIPLY, ...FROM_UPPER_HALF]),
  multiplyHighUnsigned: integer([WIDEN], [WIDEN, WIDE_MULTIPLY, ...FROM_UPPER_HALF]),
  divideSigned: integer([], [0x6d]),
  divideUnsigned: integer([], [0x6e]),
  divideWide: integer(TO_UPPER_HALF, [WIDEN, WIDE_OR], [WIDEN, WIDE_DIVIDE, NARROW]),
  and: integer([], [0x71]),
  or: integer([], [0x72]),
  xor: integer([], [0x73]),
  shiftLeft: integer([], [0x74]),
  shiftRightSigned: integer([], [0x75]),
  shiftRight: integer([], [0x76]),
  rotateLeft: integer([], [0x77]),
  leadingZeros: integer([0x67]),
  extendByte: integer([0xc0]),
  extendWord: integer([0xc1]),
  isZero: integer([0x45]),
  equal: integer([], [0x46]),
  notEqual: integer([], [0x47]),
  less: integer([], [0x48]),
  below: integer([], [0x49]),
  select: integer([], [], [0x1b]),

  floatAbsolute: float([0x99]),
  floatNegate: float([0x9a]),
  truncate: float([0x9d]),
  roundToEven: float([0x9e]),
  squareRoot: float([0x9f]),
  floatAdd: float([], [0xa0]),
  floatSubtract: float([], [0xa1]),
  floatMultiply: float([], [0xa2]),
  floatDivide: float([], [0xa3]),
  roundToSingle: float([DEMOTE, PROMOTE]),
  floatEqual: floatToInteger([], [0x61]),
  floatLess: floatToInteger([], [0x63]),
  toSigned: floatToInteger([0xaa]),
  singleBits: floatToInteger([DEMOTE, 0xbc]),
  highBits: floatToInteger([DOUBLE_TO_BITS, ...FROM_UPPER_HALF]),
  lowBits: floatToInteger([DOUBLE_TO_BITS, NARROW]),
  fromSigned: integerToFloat([0xb7]),
  fromUnsigned: integerToFloat([0xb8]),
  fromSingleBits: integerToFloat([0xbe, PROMOTE]),
  fromDoubleBits: integerToFloat(TO_UPPER_HALF, [WIDEN, WIDE_OR, 0xbf]),
};
