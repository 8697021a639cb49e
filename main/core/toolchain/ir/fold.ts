// What the IR's operators compute, for constants. The constructors and the optimiser both fold through here.
import type { IntegerOperator, IntegerType, RealOperator, Relation } from './ir.ts';

/** Nothing for a division by zero, which must be left to fault at run time. */
export function foldInteger(operator: IntegerOperator, left: number, right: number): number | undefined {
  const count = right & 63;
  switch (operator) {
    case 'add':
      return (left + right) | 0;
    case 'subtract':
      return (left - right) | 0;
    case 'multiply':
      return Math.imul(left, right);
    case 'divide':
      return right === 0 ? undefined : (left / right) | 0;
    case 'divideUnsigned':
      return right === 0 ? undefined : ((left >>> 0) / (right >>> 0)) | 0;
    case 'remainder':
      return right === 0 ? undefined : (left % right) | 0;
    case 'remainderUnsigned':
      return right === 0 ? undefined : ((left >>> 0) % (right >>> 0)) | 0;
    case 'and':
      return left & right;
    case 'or':
      return left | right;
    case 'xor':
      return left ^ right;
    case 'shiftLeft':
      return count > 31 ? 0 : left << count;
    case 'shiftRight':
      return left >> Math.min(count, 31);
    case 'shiftRightUnsigned':
      return count > 31 ? 0 : (left >>> count) | 0;
  }
}

/** Nothing unless the result is finite: what the 68881 does otherwise is left to the 68881. */
export function foldReal(operator: RealOperator, left: number, right: number): number | undefined {
  const results = { add: left + right, subtract: left - right, multiply: left * right, divide: left / right };
  return Number.isFinite(results[operator]) ? results[operator] : undefined;
}

export function foldRelation(relation: Relation, left: number, right: number): boolean {
  switch (relation) {
    case '==':
      return left === right;
    case '!=':
      return left !== right;
    case '<':
      return left < right;
    case '<=':
      return left <= right;
    case '>':
      return left > right;
    case '>=':
      return left >= right;
  }
}

/** The value that storing as `type` and loading again would give. */
export function foldNarrow(type: IntegerType, value: number): number {
  switch (type) {
    case 'i8':
      return (value << 24) >> 24;
    case 'u8':
      return value & 0xff;
    case 'i16':
      return (value << 16) >> 16;
    case 'u16':
      return value & 0xffff;
    default:
      return value | 0;
  }
}

/** For integers only: with a NaN, a relation and its opposite are both false. */
export const OPPOSITE_RELATION: Record<Relation, Relation> = {
  '==': '!=',
  '!=': '==',
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
};

/** The relation that says the same with its operands exchanged. */
export const SWAPPED_RELATION: Record<Relation, Relation> = {
  '==': '==',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

export const isCommutative = (operator: IntegerOperator): boolean =>
  operator === 'add' || operator === 'multiply' || operator === 'and' || operator === 'or' || operator === 'xor';
