// What the passes need to know about a value before they move it, share it or drop it.
import { type IntegerOperator, isRealType } from '../ir.ts';
import type { Operation, Value } from './graph.ts';

export const isConstant = ({ op }: Value): boolean =>
  op === 'integer' || op === 'real' || op === 'symbol' || op === 'frame';

export const isInteger = (value: Value, constant: number): boolean =>
  value.op === 'integer' && value.constant === constant;

export const isAddressConstant = ({ op }: Value): boolean => op === 'symbol' || op === 'frame';

export const isDivision = ({ op }: Value): boolean =>
  op === 'divide' || op === 'divideUnsigned' || op === 'remainder' || op === 'remainderUnsigned';

export const accessesMemory = ({ op }: Value): boolean =>
  op === 'load' || op === 'store' || op === 'update' || op === 'loadBits' || op === 'storeBits';

export function isReal(value: Value): boolean {
  switch (value.op) {
    case 'real':
    case 'realBinary':
    case 'realUnary':
    case 'toReal':
    case 'fromSingleBits':
      return true;
    case 'load':
    case 'phi':
      return isRealType(value.type);
    default:
      return false;
  }
}

const INTEGER_OPERATORS: ReadonlySet<Operation> = new Set<IntegerOperator>([
  'add',
  'subtract',
  'multiply',
  'divide',
  'divideUnsigned',
  'remainder',
  'remainderUnsigned',
  'and',
  'or',
  'xor',
  'shiftLeft',
  'shiftRight',
  'shiftRightUnsigned',
]);

const ARITHMETIC = new Set<Operation>([
  ...INTEGER_OPERATORS,
  'rotateLeft',
  'negate',
  'not',
  'narrow',
  'compare',
  'realBinary',
  'realUnary',
  'toReal',
  'toInteger',
  'toSingleBits',
  'fromSingleBits',
]);

export const isIntegerOperator = (op: Operation): op is IntegerOperator => INTEGER_OPERATORS.has(op);

/** Whether the result depends on the operands alone. */
export const isArithmetic = ({ op }: Value): boolean => ARITHMETIC.has(op);

/** Whether a load or arithmetic can raise an exception. */
export function mayFault(value: Value): boolean {
  const { operands } = value;
  if (isDivision(value)) return operands[1].low <= 0 && operands[1].high >= 0;
  if (value.op !== 'load' && value.op !== 'loadBits') return false;
  return !operands.every(isConstant) || (value.symbol === undefined && !isAddressConstant(operands[0]));
}

/** Whether it changes anything, or is a volatile access: no load may move across it. */
export function hasEffect(value: Value): boolean {
  switch (value.op) {
    case 'load':
    case 'loadBits':
      return value.volatile;
    case 'phi':
    case 'note':
    case 'staticLink':
      return false;
    default:
      return !isArithmetic(value);
  }
}
