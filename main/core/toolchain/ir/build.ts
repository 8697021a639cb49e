// Constructors for IR expressions. They fold constants, and never drop or reorder an operand that is not one,
// because it may hold a volatile load.
import { foldInteger, foldNarrow, foldReal, foldRelation, isCommutative, OPPOSITE_RELATION } from './fold.ts';
import type {
  Expression,
  IntegerOperator,
  IntegerType,
  LocalId,
  RealFunction,
  RealOperator,
  Relation,
  ScalarType,
  Statement,
} from './ir.ts';

/** Takes any integer, and keeps its low 32 bits. */
export const integer = (value: number): Expression => ({ op: 'integer', value: value | 0 });

export const real = (value: number): Expression => ({ op: 'real', value });

export const symbol = (name: string, offset = 0): Expression => ({ op: 'symbol', name, offset });

/** The address of a local. */
export const local = (id: LocalId): Expression => ({ op: 'local', id });

export const load = (type: ScalarType, address: Expression, volatile = false): Expression =>
  volatile ? { op: 'load', type, address, volatile } : { op: 'load', type, address };

export const store = (type: ScalarType, address: Expression, value: Expression, volatile = false): Statement =>
  volatile ? { op: 'store', type, address, value, volatile } : { op: 'store', type, address, value };

/** The right operand that leaves the left one unchanged. */
const IDENTITY: Partial<Record<IntegerOperator, number>> = {
  add: 0,
  multiply: 1,
  divide: 1,
  divideUnsigned: 1,
  and: -1,
  or: 0,
  xor: 0,
  shiftLeft: 0,
  shiftRight: 0,
  shiftRightUnsigned: 0,
};

export function binary(operator: IntegerOperator, left: Expression, right: Expression): Expression {
  if (right.op !== 'integer') {
    if (left.op === 'integer' && isCommutative(operator)) return binary(operator, right, left);
    return { op: 'binary', operator, left, right };
  }
  if (left.op === 'integer') {
    const value = foldInteger(operator, left.value, right.value);
    if (value !== undefined) return integer(value);
  }
  if (operator === 'subtract') return binary('add', left, integer(-right.value));
  if (right.value === IDENTITY[operator]) return left;
  if (operator === 'add' && left.op === 'symbol') return symbol(left.name, (left.offset + right.value) | 0);
  if (operator === 'add' && left.op === 'binary' && left.operator === 'add' && left.right.op === 'integer') {
    return binary('add', left.left, integer(left.right.value + right.value));
  }
  return { op: 'binary', operator, left, right };
}

export const add = (left: Expression, right: Expression): Expression => binary('add', left, right);

export const subtract = (left: Expression, right: Expression): Expression => binary('subtract', left, right);

export const multiply = (left: Expression, right: Expression): Expression => binary('multiply', left, right);

/** An address plus a constant number of bytes. */
export const offsetBy = (address: Expression, bytes: number): Expression => add(address, integer(bytes));

export function unary(operator: 'negate' | 'not', operand: Expression): Expression {
  if (operand.op === 'integer') return integer(operator === 'negate' ? -operand.value : ~operand.value);
  if (operand.op === 'unary' && operand.operator === operator) return operand.operand;
  return { op: 'unary', operator, operand };
}

/** Whether every value of the type `inner` is a value of `outer`. */
const fitsWithin = (inner: ScalarType, outer: IntegerType): boolean =>
  inner === outer || (inner === 'u8' && outer !== 'i8') || (inner === 'i8' && outer === 'i16');

/** Does nothing for a 32-bit type. */
export function narrow(type: IntegerType, operand: Expression): Expression {
  if (type === 'i32' || type === 'pointer' || operand.op === 'compare') return operand;
  if (operand.op === 'integer') return integer(foldNarrow(type, operand.value));
  if ((operand.op === 'load' || operand.op === 'narrow') && fitsWithin(operand.type, type)) return operand;
  return { op: 'narrow', type, operand };
}

export function compare(
  relation: Relation,
  as: 'signed' | 'unsigned' | 'real',
  left: Expression,
  right: Expression,
): Expression {
  if ((left.op === 'integer' && right.op === 'integer') || (left.op === 'real' && right.op === 'real')) {
    const read = (value: number) => (as === 'unsigned' ? value >>> 0 : value);
    return integer(Number(foldRelation(relation, read(left.value), read(right.value))));
  }
  if (left.op === 'compare' && right.op === 'integer' && right.value === 0) {
    if (relation === '!=') return left;
    if (relation === '==' && left.as !== 'real') return { ...left, relation: OPPOSITE_RELATION[left.relation] };
  }
  return { op: 'compare', relation, as, left, right };
}

export function realBinary(operator: RealOperator, left: Expression, right: Expression): Expression {
  const value = left.op === 'real' && right.op === 'real' ? foldReal(operator, left.value, right.value) : undefined;
  return value === undefined ? { op: 'realBinary', operator, left, right } : real(value);
}

const EXACT_FUNCTIONS: Partial<Record<RealFunction, (value: number) => number>> = {
  negate: (value) => -value,
  abs: Math.abs,
  toSingle: Math.fround,
};

export function realUnary(operator: RealFunction, operand: Expression): Expression {
  const fold = EXACT_FUNCTIONS[operator];
  if (fold && operand.op === 'real') return real(fold(operand.value));
  if (operator === 'toSingle' && operand.op === 'load' && operand.type === 'f32') return operand;
  return { op: 'realUnary', operator, operand };
}

export function toReal(operand: Expression, unsigned = false): Expression {
  if (operand.op === 'integer') return real(unsigned ? operand.value >>> 0 : operand.value);
  return { op: 'toReal', unsigned, operand };
}

export function toInteger(operand: Expression, unsigned = false): Expression {
  if (operand.op === 'real') {
    const whole = Math.trunc(operand.value);
    if (whole === (unsigned ? whole >>> 0 : whole | 0)) return integer(whole);
  }
  return { op: 'toInteger', unsigned, operand };
}
