// Apollo's calling convention: arguments pushed right to left in slots of two bytes or more, popped by the caller.
import { roundUp } from '../../../support/bytes.ts';
import { type RegisterResult, SCALAR_SIZE } from '../../ir/ir.ts';
import type { CallShape, Value } from '../../ir/ssa/graph.ts';
import {
  A0,
  A1,
  A5,
  A6,
  ADDRESS,
  D0,
  FLOAT,
  GENERAL,
  type InRegister,
  immediate,
  inRegister,
  memoryAt,
  memoryAtSymbol,
  PUSH,
  type RegisterSet,
  SCRATCH,
  SP,
} from '../instructions.ts';
import { moveBytes, stepThrough, storeTo } from './memory.ts';
import type { Selection } from './selection.ts';

type Slot = CallShape['slots'][number];

const DESTROYED: Record<CallShape['destroys'], RegisterSet> = {
  none: SCRATCH,
  all: GENERAL | FLOAT,
  'all but A5': (GENERAL | FLOAT) & ~(1 << A5),
};

const sizeOfSlot = (slot: Slot): number => roundUp(typeof slot === 'number' ? slot : SCALAR_SIZE[slot], 2);

function pushArgument(selection: Selection, slot: Slot, value: Value): void {
  if (typeof slot === 'number') {
    const from = selection.copyOf(value, 4, ADDRESS);
    selection.emit('sub', 4, immediate(sizeOfSlot(slot)), inRegister(SP));
    const to = selection.moved(inRegister(SP), 4, ADDRESS);
    moveBytes(selection, stepThrough(from), stepThrough(to), immediate(slot));
  } else if (value.op === 'frame' && SCALAR_SIZE[slot] === 4) {
    selection.emit('pea', 4, memoryAt(A6, value.constant));
  } else {
    // The processor itself keeps SP even: a pushed byte lands in the first half of a word.
    storeTo(selection, PUSH, slot, value);
  }
}

export function selectCall(selection: Selection, call: Value, shape: CallShape): InRegister | undefined {
  const [target, link, ...passed] = call.operands;
  const bytes = shape.slots.reduce<number>((total, slot) => total + sizeOfSlot(slot), 0);
  if (bytes % 4 !== 0) selection.emit('sub', 4, immediate(2), inRegister(SP));
  for (let index = passed.length - 1; index >= 0; index--) pushArgument(selection, shape.slots[index], passed[index]);

  const linkSource = shape.passesLink ? selection.operand(link, 4, GENERAL) : undefined;
  const isDirect = target.op === 'symbol';
  if (!isDirect) selection.emit('move', 4, selection.operand(target, 4, GENERAL), inRegister(A0));
  if (linkSource) selection.emit('move', 4, linkSource, inRegister(A1));
  const jump = selection.emit('jsr', 4, isDirect ? memoryAtSymbol(target.symbol, target.constant) : memoryAt(A0));
  jump.reads = linkSource ? 1 << A1 : 0;
  jump.destroys = DESTROYED[shape.destroys];

  if (bytes > 0) selection.emit('add', 4, immediate(roundUp(bytes, 4)), inRegister(SP));
  return call.uses > 0 ? selection.moved(inRegister(shape.resultInA0 ? A0 : D0), 4, GENERAL) : undefined;
}

export function selectReturn(selection: Selection, value: Value | undefined, result: RegisterResult | undefined): void {
  const alsoInA0 = value && (result?.type === 'pointer' || result?.inA0);
  if (value) selection.emit('move', 4, selection.operand(value, 4, GENERAL), inRegister(D0));
  if (alsoInA0) selection.emit('move', 4, inRegister(D0), inRegister(A0));
  selection.emit('return', 4).reads = (value ? 1 << D0 : 0) | (alsoInA0 ? 1 << A0 : 0);
}
