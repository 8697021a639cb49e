// Instructions that write memory, reach bit fields, and copy or fill blocks.
import { isRealType, SCALAR_SIZE, type ScalarType } from '../../ir/ir.ts';
import type { Value } from '../../ir/ssa/graph.ts';
import {
  ADDRESS,
  Condition,
  DATA,
  GENERAL,
  type InRegister,
  immediate,
  memoryAt,
  type Operand,
} from '../instructions.ts';
import { COMBINING } from './arithmetic.ts';
import { formatOf, type Selection } from './selection.ts';

export function storeTo(selection: Selection, target: Operand, type: ScalarType, value: Value): void {
  if (isRealType(type)) {
    selection.emitReal('fstore', 0, { operand: selection.realRegister(value), format: formatOf(type) }, target);
  } else {
    selection.emit('move', SCALAR_SIZE[type], selection.operand(value, SCALAR_SIZE[type], GENERAL), target);
  }
}

export function selectUpdate(selection: Selection, update: Value): void {
  const op = COMBINING[update.operator as keyof typeof COMBINING];
  const source = selection.dataOrConstant(update.operands[2]);
  selection.emit(op, SCALAR_SIZE[update.type], source, selection.memory(update));
}

export function selectBitField(selection: Selection, access: Value): InRegister {
  const [, , offset, stored] = access.operands;
  const isFar = offset.op === 'integer' && offset.constant >>> 0 > 31;
  const extra = isFar ? selection.register(offset, DATA) : selection.dataOrConstant(offset);
  const register = stored ? selection.register(stored, DATA) : selection.fresh(DATA);
  const memory = selection.memory(access);
  const instruction = stored
    ? selection.emit('bfins', 4, register, memory)
    : selection.emit(access.field?.signed ? 'bfexts' : 'bfextu', 4, memory, register);
  instruction.extra = extra;
  instruction.code = access.field?.width ?? 32;
  return register;
}

/** Runs `body` as many times as `count` says, and leaves `count` zero. */
function repeat(selection: Selection, count: InRegister, mayBeZero: boolean, body: () => void): void {
  const { depth } = selection.block;
  const [loop, after] = [selection.newBlock(depth + 1), selection.newBlock(depth)];
  const continueIfAnyLeft = () => {
    selection.emit('tst', 4, undefined, count);
    selection.leave([loop, after], Condition.notEqual);
  };
  if (mayBeZero) continueIfAnyLeft();
  else selection.leave([loop]);
  selection.pieces.push(loop);
  body();
  selection.emit('sub', 4, immediate(1), count);
  continueIfAnyLeft();
  selection.pieces.push(after);
}

export const stepThrough = ({ register }: InRegister): Operand => memoryAt(register, 0, 'postincrement');

/** Moves `size` bytes: long words in a loop, then what is left. */
export function moveBytes(selection: Selection, source: Operand, target: Operand, size: Operand): void {
  const move = (bytes: number) => () => selection.emit('move', bytes, source, target);
  if (size.kind === 'immediate') {
    if (size.value >= 4) repeat(selection, selection.moved(immediate(size.value >> 2), 4, DATA), false, move(4));
    if (size.value & 2) move(2)();
    if (size.value & 1) move(1)();
    return;
  }
  const longs = selection.moved(size, 4, DATA);
  selection.emit('lsr', 4, immediate(2), longs);
  repeat(selection, longs, true, move(4));
  const rest = selection.moved(size, 4, DATA);
  selection.emit('and', 4, immediate(3), rest);
  repeat(selection, rest, true, move(1));
}

export function selectCopyOrFill(selection: Selection, { op, operands: [to, from, size] }: Value): void {
  const target = stepThrough(selection.copyOf(to, 4, ADDRESS));
  const source = op === 'copy' ? stepThrough(selection.copyOf(from, 4, ADDRESS)) : selection.register(from, DATA);
  moveBytes(selection, source, target, selection.dataOrConstant(size));
}
