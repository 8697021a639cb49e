// Instructions for integer and real arithmetic. Each copies one operand to a new register and changes that; the
// register allocator removes the copy wherever the operand is not needed again.
import { SCALAR_SIZE } from '../../ir/ir.ts';
import { LOWEST, type Value } from '../../ir/ssa/graph.ts';
import { isConstant } from '../../ir/ssa/properties.ts';
import { DATA, Format, type InRegister, immediate, type Mnemonic, type Operand } from '../instructions.ts';
import { selectTest } from './conditions.ts';
import { registersFor, type Selection } from './selection.ts';

export const COMBINING = { add: 'add', subtract: 'sub', and: 'and', or: 'or', xor: 'eor' } as const;

const FINTRZ = 0x03;
const FLOAT_OPERATION: Partial<Record<Value['operator'], number>> = {
  sqrt: 0x04,
  atan: 0x0a,
  sin: 0x0e,
  exp: 0x10,
  log: 0x14,
  abs: 0x18,
  negate: 0x1a,
  cos: 0x1d,
  divide: 0x20,
  add: 0x22,
  multiply: 0x23,
  subtract: 0x28,
};

/** The operands of a commutative operation, with the one whose register can best be taken over first. */
function inBestOrder(value: Value): Value[] {
  const merit = (operand: Value) => {
    if (isConstant(operand)) return 0;
    if (operand.folded) return 2;
    // In `sum := sum + x`, the new sum should take over the old one's register.
    if (value.feedsPhi && (operand.op === 'phi' || operand.feedsPhi) && operand.block?.loop) return 4;
    return operand.uses === 1 && operand.block === value.block ? 3 : 1;
  };
  const [left, right] = value.operands;
  return merit(right) > merit(left) ? [right, left] : value.operands;
}

function selectCombining(selection: Selection, value: Value, op: keyof typeof COMBINING): InRegister {
  const [left, right] = op === 'subtract' ? value.operands : inBestOrder(value);
  const size = value.width;
  const allowed = op === 'add' || op === 'subtract' ? registersFor(size) : DATA;
  const target = selection.copyOf(left, size, allowed);
  const source = op === 'xor' ? selection.dataOrConstant(right) : selection.operand(right, size, allowed);
  selection.emit(COMBINING[op], size, source, target);
  return target;
}

function selectShift(selection: Selection, op: Mnemonic, size: number, shifted: Value, count: Operand): InRegister {
  const isLong = count.kind === 'immediate' && count.value > 8;
  const source = isLong ? selection.moved(count, 4, DATA) : count;
  const target = selection.copyOf(shifted, size, DATA);
  selection.emit(op, size, source, target);
  return target;
}

function selectDivision(selection: Selection, { op, operands: [left, right] }: Value): InRegister {
  const quotient = selection.copyOf(left, 4, DATA);
  const signed = op === 'divide' || op === 'remainder';
  const instruction = selection.emit(signed ? 'divs' : 'divu', 4, selection.operand(right, 4, DATA), quotient);
  if (op === 'divide' || op === 'divideUnsigned') return quotient;
  const remainder = selection.fresh(DATA);
  instruction.extra = remainder;
  return remainder;
}

function selectNarrow(selection: Selection, { type, width, operands }: Value): InRegister {
  const size = SCALAR_SIZE[type];
  const target = selection.copyOf(operands[0], size, DATA);
  if (type === 'i8' || type === 'i16') return selection.extendSign(target, size);
  selection.emit('and', width, immediate(2 ** (size * 8) - 1), target);
  return target;
}

/** Scc gives -1 for true, which is Pascal's value and the negation of the IR's. */
function selectTruth(selection: Selection, comparison: Value, width: number, negated: boolean): InRegister {
  const condition = selectTest(selection, comparison);
  const target = selection.fresh(DATA);
  selection.emit('scc', 1, undefined, target).code = condition;
  if (width > 1) selection.extendSign(target, 1);
  if (!negated) selection.emit('neg', width, undefined, target);
  return target;
}

function storedAs(selection: Selection, source: InRegister, format: number): InRegister {
  const target = selection.fresh(DATA);
  selection.emitReal('fstore', 0, { operand: source, format }, target);
  return target;
}

/** The 68881 converts only to signed integers, so an unsigned one is shifted by 2^31 on the way. */
function selectToInteger(selection: Selection, value: Value): InRegister {
  const whole = selection.realResult(selection.realOperand(value.operands[0]), FINTRZ);
  if (value.as === 'signed') return storedAs(selection, whole, Format.long);
  const shift = { operand: { kind: 'real', value: LOWEST }, format: Format.double } as const;
  selection.emitReal('fdyadic', FLOAT_OPERATION.add ?? 0, shift, whole);
  const target = storedAs(selection, whole, Format.long);
  selection.emit('eor', 4, immediate(LOWEST), target);
  return target;
}

function selectReal(selection: Selection, value: Value): InRegister {
  const { operator, operands } = value;
  if (operator === 'toSingle') {
    const bits = storedAs(selection, selection.realRegister(operands[0]), Format.single);
    return selection.realResult({ operand: bits, format: Format.single });
  }
  const code = FLOAT_OPERATION[operator] ?? 0;
  if (operands.length === 1) return selection.realResult(selection.realOperand(operands[0]), code);
  const [left, right] = operator === 'add' || operator === 'multiply' ? inBestOrder(value) : operands;
  const target = selection.realResult(selection.realOperand(left));
  selection.emitReal('fdyadic', code, selection.realOperand(right), target);
  return target;
}

export function selectArithmetic(selection: Selection, value: Value): InRegister {
  const { op, width, type } = value;
  const [left, right] = value.operands;
  switch (op) {
    case 'add':
    case 'subtract':
    case 'and':
    case 'or':
    case 'xor':
      return selectCombining(selection, value, op);
    case 'multiply': {
      const [first, second] = inBestOrder(value);
      const size = SCALAR_SIZE[type];
      const target = selection.copyOf(first, size, DATA);
      selection.emit('muls', size, selection.operand(second, size, DATA), target);
      return target;
    }
    case 'shiftLeft':
      return selectShift(selection, 'lsl', width, left, selection.dataOrConstant(right));
    case 'shiftRight':
    case 'shiftRightUnsigned': {
      const mnemonic = op === 'shiftRight' && type !== 'u16' ? 'asr' : 'lsr';
      return selectShift(selection, mnemonic, SCALAR_SIZE[type], left, selection.dataOrConstant(right));
    }
    case 'rotateLeft':
      if (right.constant > 16) return selectShift(selection, 'ror', 4, left, immediate(32 - right.constant));
      return selectShift(selection, 'rol', 4, left, immediate(right.constant));
    case 'negate':
    case 'not': {
      if (left.folded && left.op === 'compare') return selectTruth(selection, left, width, true);
      const target = selection.copyOf(left, width, DATA);
      selection.emit(op === 'not' ? 'not' : 'neg', width, undefined, target);
      return target;
    }
    case 'narrow':
      return selectNarrow(selection, value);
    case 'compare':
      return selectTruth(selection, value, width, false);
    case 'toReal':
    case 'fromSingleBits': {
      const format = op === 'toReal' ? Format.long : Format.single;
      return selection.realResult({ operand: selection.operand(left, 4, DATA), format });
    }
    case 'toInteger':
      return selectToInteger(selection, value);
    case 'toSingleBits':
      return storedAs(selection, selection.realRegister(left), Format.single);
    case 'realUnary':
    case 'realBinary':
      return selectReal(selection, value);
    default:
      return selectDivision(selection, value);
  }
}
