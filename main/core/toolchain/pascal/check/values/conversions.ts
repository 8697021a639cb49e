// What may be assigned to what, and how mixed operands are brought together.
import { optionDifference, sameFamily, sameType, setsMix, signatureDifference } from '../../model/compatibility.ts';
import type { Intrinsic, Value } from '../../model/program.ts';
import {
  DOUBLE,
  describeType,
  holdsFile,
  INTEGER,
  INTEGER32,
  isChar,
  isCharArray,
  isNumeric,
  isText,
  isUnsigned,
  REAL_CONSTANT,
  type RealType,
  SINGLE,
  type Type,
  textCapacity,
  UNSIGNED,
  UNSIGNED32,
} from '../../model/types.ts';
import { isLong, isShortString } from '../../model/ucsd-types.ts';
import { constant, isBroken } from '../context.ts';
import { asLong } from '../ucsd/operators.ts';

export const integerConstant = (value: number): Value =>
  constant((value | 0) >= INTEGER.low && (value | 0) <= INTEGER.high ? INTEGER : INTEGER32, value | 0);

/** The value of an ordinal, real or pointer constant. */
export const numberIn = (value: Value): number | undefined =>
  value.op === 'constant' && typeof value.value === 'number' ? value.value : undefined;

export const intrinsic = (name: Intrinsic, type: Type, ...operands: Value[]): Value => ({
  op: 'intrinsic',
  name,
  type,
  operands,
});

/** Both are unsigned at run time, or one is and the other is a constant that is not negative. */
export function areUnsigned(left: Value, right: Value): boolean {
  const isNotNegative = (value: Value) => (numberIn(value) ?? (isUnsigned(value.type) ? 0 : -1)) >= 0;
  return (left.op !== 'constant' || right.op !== 'constant') && isNotNegative(left) && isNotNegative(right);
}

/** Integers are computed in 32 bits whatever this says; it gives the size where nothing else does. */
export function integerResultType(unsigned: boolean, ...operands: Value[]): Type {
  if (operands.some(({ type }) => type.size > 2)) return unsigned ? UNSIGNED32 : INTEGER32;
  return unsigned ? UNSIGNED : INTEGER;
}

/** A real constant takes the precision of the other operand; integers alone give a single. */
export function realResultType(...operands: Value[]): RealType {
  const reals = operands.map(({ type }) => type).filter(({ kind }) => kind === 'real');
  const typed = reals.filter((type) => type !== REAL_CONSTANT);
  if (typed.length > 0) return typed.some(({ size }) => size === 8) ? DOUBLE : SINGLE;
  if (operands.every(({ op }) => op === 'constant')) return REAL_CONSTANT;
  return reals.length > 0 ? DOUBLE : SINGLE;
}

export function realConstant(type: Type, value: number): Value {
  return constant(type, type.size === 4 ? Math.fround(value) : value);
}

/** A number as an operand of real arithmetic in the precision of `type`. */
export function asReal(value: Value, type: Type): Value {
  const number = numberIn(value);
  if (number !== undefined) return value.type.kind === 'real' ? realConstant(type, number) : constant(type, number);
  return value.type.kind === 'real' ? value : intrinsic('convert', DOUBLE, value);
}

/** Nothing if the value cannot be assigned to a variable of the type. */
export function convertForAssignment(value: Value, type: Type): Value | undefined {
  if (type.kind === 'error' || isBroken(value)) return value;
  if (type.kind === 'real') return isNumeric(value.type) ? asReal(value, type) : undefined;
  if (isLong(type)) return asLong(value, type);
  if (isShortString(type) && isText(value.type)) {
    // A constant that is too long is no constant of the type: copying it is a string overflow.
    const overflows = value.op === 'constant' && textCapacity(value.type) > textCapacity(type);
    return overflows ? { op: 'copy', type: value.type, operand: value } : value;
  }
  return isAssignable(value, type) ? value : undefined;
}

function isAssignable(value: Value, type: Type): boolean {
  const source = value.type;
  if (type.kind === 'ordinal') return sameFamily(source, type);
  if (type.kind === 'set') return setsMix(source, type);
  if (type.kind === 'pointer') return sameType(source, type) && !routineMismatch(value, type);
  if (type.kind === 'varying') {
    return source.kind === 'varying' || (isText(source) && textCapacity(source) <= type.maximum);
  }
  if (isCharArray(type) && (isChar(source) || (isCharArray(source) && value.op === 'constant'))) {
    return textCapacity(source) <= textCapacity(type);
  }
  return !holdsFile(type) && sameType(source, type);
}

/** Why `addr(routine)` does not suit a routine pointer. */
function routineMismatch(value: Value, type: Type): string | undefined {
  const target = type.kind === 'pointer' ? type.link?.target : undefined;
  if (value.op !== 'routine' || target?.kind !== 'routine') return undefined;
  const { signature } = value.routine;
  return signatureDifference(signature, target.signature) ?? optionDifference(signature, target.signature);
}

/** The end of a sentence that says why `convertForAssignment` gave nothing. */
export function explainMismatch(value: Value, type: Type): string {
  const source = value.type;
  const mismatch = routineMismatch(value, type);
  if (mismatch) return `: ${mismatch}`;
  if (holdsFile(type) && holdsFile(source)) return ': files cannot be copied';
  if (source.kind === 'real' && isNumeric(type)) return '; use TRUNC or ROUND';
  if (isLong(source) && isNumeric(type)) return '; use TRUNC';
  if (isShortString(source) && isCharArray(type)) return '; use MOVELEFT';
  if (source.kind === 'varying' && isCharArray(type)) return '; use its BODY';
  if (isText(source) && isText(type)) return `: the lengths are ${textCapacity(source)} and ${textCapacity(type)}`;
  return describeType(source) === describeType(type) ? ': their layouts differ' : '';
}
