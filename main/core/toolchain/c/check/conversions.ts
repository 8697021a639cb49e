// The conversions that C makes unasked, and casts. Mixing pointers and integers draws only a warning, as in 1988.
import { evaluateConstant } from '../lower/constants.ts';
import type { Token } from '../preprocess/token.ts';
import type { Reporter } from '../reporter.ts';
import type { Expression } from '../tree.ts';
import { compatible, differOnlyInSign } from '../types/compatibility.ts';
import { describeType } from '../types/describe.ts';
import {
  DOUBLE,
  FLOAT,
  INT,
  isArithmetic,
  isComplete,
  isScalar,
  isUnsigned,
  type Pointer,
  pointerTo,
  promoted,
  qualifiersOf,
  type Type,
  UNSIGNED,
} from '../types/types.ts';
import { addressNode, bitsOf, convertNode, heldType } from './nodes.ts';

export function checkReadable(reporter: Reporter, { type, at }: Expression): void {
  if (qualifiersOf(type).only === 'write') reporter.error(at, 'This is declared device(write), so it cannot be read.');
}

/** The expression as an operand: an array or a function becomes its address. It may be void. */
export function decay(reporter: Reporter, expression: Expression): Expression {
  const { type, at } = expression;
  if (type.kind === 'array') return addressNode(expression, pointerTo(type.element));
  if (type.kind === 'function') return addressNode(expression, pointerTo(type));
  if (type.kind === 'record' && !isComplete(type)) reporter.fail(at, `${describeType(type)} has not been defined.`);
  checkReadable(reporter, expression);
  return bitsOf(expression) ? convertNode(expression, heldType(expression)) : expression;
}

export function readValue(reporter: Reporter, expression: Expression): Expression {
  if (expression.type.kind === 'void') reporter.fail(expression.at, "This is 'void': it has no value to use.");
  return decay(reporter, expression);
}

/** A value to be tested against zero. */
export function readCondition(reporter: Reporter, expression: Expression): Expression {
  const value = readValue(reporter, expression);
  if (isScalar(value.type)) return value;
  return reporter.fail(value.at, `A condition must be a number or a pointer, not ${describeType(value.type)}.`);
}

export const convert = (value: Expression, type: Type): Expression =>
  value.type === type ? value : convertNode(value, type);

export const promote = (value: Expression): Expression => convert(value, promoted(value.type));

/** The usual arithmetic conversions. */
export function commonType(left: Type, right: Type): Type {
  const reals = [left, right].filter((type) => type.kind === 'real');
  if (reals.length > 0) return reals.some(({ size }) => size === 8) ? DOUBLE : FLOAT;
  return isUnsigned(promoted(left)) || isUnsigned(promoted(right)) ? UNSIGNED : INT;
}

export function isNullPointer(value: Expression): boolean {
  const { type } = value;
  if (type.kind !== 'integer' && !(type.kind === 'pointer' && type.target.kind === 'void')) return false;
  const known = evaluateConstant(value);
  return known?.op === 'integer' && known.value === 0;
}

export const pointersAgree = ({ target: first }: Pointer, { target: second }: Pointer): boolean =>
  first.kind === 'void' || second.kind === 'void' || compatible(first, second) || differOnlyInSign(first, second);

/** Converts as an assignment does. `context` opens any message, as in "This assignment". */
export function convertForAssignment(reporter: Reporter, source: Expression, type: Type, context: string): Expression {
  const value = readValue(reporter, source);
  const from = value.type;
  const mismatch = () => `${context} has ${describeType(from)} where ${describeType(type)} is needed`;
  if (type.kind === 'record' && compatible(type, from)) return value;
  if (type.kind === 'pointer' && from.kind === 'pointer') {
    if (!pointersAgree(type, from)) reporter.warning(value.at, `${mismatch()}.`);
    else if (qualifiersOf(from.target).constant && !qualifiersOf(type.target).constant) {
      reporter.warning(value.at, `${mismatch()}, which drops the 'const'.`);
    }
  } else if (type.kind === 'pointer' && from.kind === 'integer') {
    if (!isNullPointer(value)) reporter.warning(value.at, `${mismatch()}; the integer is taken as an address.`);
  } else if (type.kind === 'integer' && from.kind === 'pointer') {
    if (!isNullPointer(value)) reporter.warning(value.at, `${mismatch()}; the address is taken as an integer.`);
  } else if (!isArithmetic(type) || !isArithmetic(from)) {
    reporter.fail(value.at, `${mismatch()}.`);
  }
  return convert(value, type);
}

export function cast(reporter: Reporter, operand: Expression, type: Type, at: Token): Expression {
  if (type.kind === 'void') return convertNode(decay(reporter, operand), type, at);
  const value = readValue(reporter, operand);
  const kinds = [type.kind, value.type.kind];
  const betweenScalars =
    isScalar(type) && isScalar(value.type) && !(kinds.includes('real') && kinds.includes('pointer'));
  if (betweenScalars || (type.kind === 'record' && compatible(type, value.type))) return convertNode(value, type, at);
  return reporter.fail(at, `${describeType(value.type)} cannot be cast to ${describeType(type)}.`);
}
