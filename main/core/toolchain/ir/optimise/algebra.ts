// Identities of arithmetic. A rule may drop an operand freely: a volatile or faulting one is a value of its own,
// which stays in its block whether or not anything uses it.
import { foldInteger, foldNarrow, foldReal, isCommutative } from '../fold.ts';
import { type IntegerOperator, type IntegerType, type RealOperator, SCALAR_SIZE } from '../ir.ts';
import type { Graph, Operation, Value } from '../ssa/graph.ts';
import { isAddressConstant, isConstant, isInteger, isIntegerOperator } from '../ssa/properties.ts';
import { fits, maskCovering } from './ranges.ts';

export interface Rewriter {
  readonly graph: Graph;
  /** A simplified value for the operation, placed before the one being simplified. */
  make(op: Operation, ...operands: Value[]): Value;
}

/** The n of 2^n, taking the number as unsigned, or -1. */
export const exactLog = (number: number): number => ((number & (number - 1)) === 0 ? 31 - Math.clz32(number) : -1);

/** The constant right operand, if the value is this operation and has one. */
export const constantOf = (value: Value, op: Operation): number | undefined =>
  value.op === op && value.operands[1].op === 'integer' ? value.operands[1].constant : undefined;

function simplifyShift(rewriter: Rewriter, op: IntegerOperator, left: Value, constant: number): Value | undefined {
  const { graph } = rewriter;
  const count = (constant & 63) + (left.feedsPhi ? 0 : (constantOf(left, op) ?? 0));
  const operand = count === (constant & 63) ? left : left.operands[0];
  if (count === 0) return left;
  if (count > 31) return op === 'shiftRight' ? rewriter.make(op, operand, graph.integer(31)) : graph.integer(0);
  return count === constant && operand === left ? undefined : rewriter.make(op, operand, graph.integer(count));
}

function simplifyDivision(rewriter: Rewriter, op: IntegerOperator, left: Value, divisor: number): Value | undefined {
  const { graph } = rewriter;
  const isQuotient = op === 'divide' || op === 'divideUnsigned';
  const signed = op === 'divide' || op === 'remainder';
  if (divisor === 1) return isQuotient ? left : graph.integer(0);
  if (divisor === -1 && signed) return isQuotient ? rewriter.make('negate', left) : graph.integer(0);
  const shift = exactLog(divisor);
  if (shift < 0 || (signed && (left.low < 0 || divisor < 0))) return undefined;
  if (isQuotient) return rewriter.make('shiftRightUnsigned', left, graph.integer(shift));
  return rewriter.make('and', left, graph.integer(divisor - 1));
}

function simplifyMask(rewriter: Rewriter, left: Value, mask: number): Value | undefined {
  const possible = left.low >= 0 ? maskCovering(left.high) : -1;
  if ((possible & mask) === possible) return left;
  if ((possible & mask) === 0) return rewriter.graph.integer(0);
  if (left.op === 'narrow' && mask >>> (SCALAR_SIZE[left.type] * 8) === 0) {
    return rewriter.make('and', left.operands[0], rewriter.graph.integer(mask));
  }
  return undefined;
}

function simplifyWithConstant(rewriter: Rewriter, op: IntegerOperator, left: Value, right: number): Value | undefined {
  const { graph } = rewriter;
  const inner = isCommutative(op) && !left.feedsPhi ? constantOf(left, op) : undefined;
  if (inner !== undefined)
    return rewriter.make(op, left.operands[0], graph.integer(foldInteger(op, inner, right) ?? 0));
  switch (op) {
    case 'add':
      if (isAddressConstant(left)) return graph.address(left.symbol, left.constant + right);
      return right === 0 ? left : undefined;
    case 'subtract':
      return rewriter.make('add', left, graph.integer(-right));
    case 'multiply':
      if (right === 0) return graph.integer(0);
      if (right === -1) return rewriter.make('negate', left);
      return exactLog(right) >= 0 ? rewriter.make('shiftLeft', left, graph.integer(exactLog(right))) : undefined;
    case 'and':
      return simplifyMask(rewriter, left, right);
    case 'or':
    case 'xor':
      if (right === -1) return op === 'or' ? graph.integer(-1) : rewriter.make('not', left);
      return right === 0 ? left : undefined;
    case 'shiftLeft':
    case 'shiftRight':
    case 'shiftRightUnsigned':
      return simplifyShift(rewriter, op, left, right);
    default:
      return simplifyDivision(rewriter, op, left, right);
  }
}

function asRotation(rewriter: Rewriter, upper: Value, lower: Value): Value | undefined {
  const count = constantOf(upper, 'shiftLeft');
  if (count === undefined || constantOf(lower, 'shiftRightUnsigned') !== 32 - count) return undefined;
  return upper.operands[0] === lower.operands[0] ? rewriter.make('rotateLeft', ...upper.operands) : undefined;
}

function simplifyBinary(rewriter: Rewriter, value: Value, op: IntegerOperator): Value | undefined {
  const { operands } = value;
  if (isCommutative(op) && isConstant(operands[0]) && operands[1].op !== 'integer') operands.reverse();
  const left = operands[0];
  const right = operands[1];
  if (right.op === 'integer') {
    const folded = left.op === 'integer' ? foldInteger(op, left.constant, right.constant) : undefined;
    if (folded !== undefined) return rewriter.graph.integer(folded);
    return simplifyWithConstant(rewriter, op, left, right.constant);
  }
  if (left === right && (op === 'and' || op === 'or')) return left;
  if (left === right && (op === 'subtract' || op === 'xor')) return rewriter.graph.integer(0);
  if (op === 'subtract' && isInteger(left, 0)) return rewriter.make('negate', right);
  if (right.op === 'negate' && (op === 'add' || op === 'subtract')) {
    return rewriter.make(op === 'add' ? 'subtract' : 'add', left, right.operands[0]);
  }
  // Pascal's true is the negation of a comparison; two of them combine under one negation.
  if ((op === 'and' || op === 'or') && isNegatedTruth(left) && isNegatedTruth(right)) {
    return rewriter.make('negate', rewriter.make(op, left.operands[0], right.operands[0]));
  }
  return op === 'or' ? (asRotation(rewriter, left, right) ?? asRotation(rewriter, right, left)) : undefined;
}

export const isNegatedTruth = (value: Value): boolean => value.op === 'negate' && value.low >= -1 && value.high <= 0;

function simplifyReal({ graph }: Rewriter, { operator, operands: [left, right] }: Value): Value | undefined {
  if (operator === 'toSingle') {
    const isSingle =
      left.op === 'fromSingleBits' ||
      (left.op === 'realUnary' && left.operator === 'toSingle') ||
      ((left.op === 'load' || left.op === 'phi') && left.type === 'f32');
    if (isSingle) return left;
    return left.op === 'real' ? graph.real(Math.fround(left.constant)) : undefined;
  }
  if (left.op !== 'real' || right?.op !== 'real') return undefined;
  const folded = foldReal(operator as RealOperator, left.constant, right.constant);
  return folded === undefined ? undefined : graph.real(folded);
}

/** A simpler value equal to this one, if there is one. It may also put the value's operands in a standard order. */
export function simplifyArithmetic(rewriter: Rewriter, value: Value): Value | undefined {
  const { op } = value;
  const operand = value.operands[0];
  if (isIntegerOperator(op)) return simplifyBinary(rewriter, value, op);
  switch (op) {
    case 'negate':
    case 'not':
      if (operand.op === op) return operand.operands[0];
      if (operand.op !== 'integer') return undefined;
      return rewriter.graph.integer(op === 'not' ? ~operand.constant : -operand.constant);
    case 'narrow':
      if (fits(operand, value.type)) return operand;
      if (operand.op !== 'integer') return undefined;
      return rewriter.graph.integer(foldNarrow(value.type as IntegerType, operand.constant));
    case 'toReal':
      return operand.op === 'integer' ? rewriter.graph.real(operand.constant) : undefined;
    case 'realBinary':
    case 'realUnary':
      return simplifyReal(rewriter, value);
    default:
      return undefined;
  }
}
