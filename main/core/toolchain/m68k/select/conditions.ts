// Instructions that set the condition codes for a comparison or a branch.
import { SWAPPED_RELATION } from '../../ir/fold.ts';
import { type Relation, SCALAR_SIZE } from '../../ir/ir.ts';
import { exactLog } from '../../ir/optimise/algebra.ts';
import type { Value } from '../../ir/ssa/graph.ts';
import { Condition, DATA, FLOAT_CONDITION, GENERAL, immediate, type Operand } from '../instructions.ts';
import { registersFor, type Selection } from './selection.ts';

const FCMP = 0x38;

const CONDITIONS: Record<Value['as'], Record<Relation, number>> = {
  signed: {
    '==': Condition.equal,
    '!=': Condition.notEqual,
    '<': Condition.less,
    '<=': Condition.lessOrEqual,
    '>': Condition.greater,
    '>=': Condition.greaterOrEqual,
  },
  unsigned: {
    '==': Condition.equal,
    '!=': Condition.notEqual,
    '<': Condition.lower,
    '<=': Condition.lowerOrSame,
    '>': Condition.higher,
    '>=': Condition.higherOrSame,
  },
  real: { '==': 0x01, '!=': 0x0e, '<': 0x14, '<=': 0x15, '>': 0x12, '>=': 0x13 },
};

/** Returns the condition that holds afterwards if the relation does. */
export function selectTest(selection: Selection, { relation, as, type, operands: [left, right] }: Value): number {
  if (as === 'real') {
    const target = selection.realRegister(left);
    selection.emitReal('fcmp', FCMP, selection.realOperand(right), target);
    return FLOAT_CONDITION | CONDITIONS.real[relation];
  }
  if (left.folded && left.op === 'and') {
    // Always in a register: on memory, BTST would touch a single byte of a wider register.
    const [tested, mask] = left.operands;
    selection.emit('btst', 4, immediate(exactLog(mask.constant)), selection.register(tested, DATA));
    return CONDITIONS.signed[relation];
  }
  const size = SCALAR_SIZE[type];
  const conditions = CONDITIONS[type === 'u8' || type === 'u16' ? 'unsigned' : as];
  const asRegister = (value: Value) => selection.register(value, registersFor(size));
  if (right.op === 'integer') {
    const target: Operand = left.folded ? selection.operand(left, size, GENERAL) : asRegister(left);
    if (right.constant === 0) selection.emit('tst', size, undefined, target);
    else selection.emit('cmp', size, immediate(right.constant), target);
    return conditions[relation];
  }
  const isSwapped = left.folded && !right.folded;
  const target = asRegister(isSwapped ? right : left);
  selection.emit('cmp', size, selection.operand(isSwapped ? left : right, size, GENERAL), target);
  return conditions[isSwapped ? SWAPPED_RELATION[relation] : relation];
}
