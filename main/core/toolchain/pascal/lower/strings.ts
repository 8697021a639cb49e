// Char arrays and varying strings, in inline code. A bound that is broken raises the CHK exception.
import { add, compare, integer, load, offsetBy, store, subtract } from '../../ir/build.ts';
import type { Expression } from '../../ir/ir.ts';
import { BLANK } from '../model/constant-bytes.ts';
import type { StatementOf, Value, ValueOf } from '../model/program.ts';
import { textCapacity, type VaryingType } from '../model/types.ts';
import { checkRange, contentsOf, placeOf } from './places.ts';
import type { RoutineBuilder } from './routine-builder.ts';
import { bitsOf, scalarOf } from './scalars.ts';
import { addressOf, isMachineSize } from './storage.ts';

const ZERO = integer(0);
const ONE = integer(1);
const BODY_OFFSET = 2;

/** Both are pinned. */
export interface Text {
  address: Expression;
  length: Expression;
}

const isSubstring = (value: Value): value is ValueOf<'intrinsic'> =>
  value.op === 'intrinsic' && value.name === 'substr';

/** The characters of a char, a char array or a varying string. */
export function textOf(builder: RoutineBuilder, value: Value): Text {
  if (isSubstring(value)) return substring(builder, value.operands);
  const address = contentsOf(builder, value);
  if (value.type.kind !== 'varying') return { address, length: integer(textCapacity(value.type)) };
  if (value.type.isShort) return { address: offsetBy(address, 1), length: builder.pin(load('u8', address)) };
  return { address: offsetBy(address, BODY_OFFSET), length: builder.pin(load('u16', address)) };
}

function substring(builder: RoutineBuilder, [whole, start, count]: readonly Value[]): Text {
  const text = textOf(builder, whole);
  const skipped = checkRange(builder, subtract(scalarOf(builder, start), ONE), ZERO, text.length);
  const length = checkRange(builder, scalarOf(builder, count), ZERO, subtract(text.length, skipped));
  return { address: builder.pin(add(text.address, skipped), 'pointer'), length };
}

export function storePadded(builder: RoutineBuilder, to: Expression, capacity: number, value: Value): void {
  const length = textCapacity(value.type);
  if (value.type.kind === 'ordinal') builder.emit(store('u8', to, scalarOf(builder, value)));
  else builder.emit({ op: 'copy', to, from: contentsOf(builder, value), size: integer(length) });
  builder.emit({ op: 'fill', to: offsetBy(to, length), byte: integer(BLANK), size: integer(capacity - length) });
}

function endVarying(builder: RoutineBuilder, address: Expression, length: Expression): void {
  builder.emit(store('u16', address, length));
  builder.emit(store('u8', add(offsetBy(address, BODY_OFFSET), length), ZERO));
}

export function storeVarying(builder: RoutineBuilder, to: Expression, { maximum }: VaryingType, value: Value): void {
  let { address: from, length } = textOf(builder, value);
  if (builder.unit.options.checkSubscripts) checkRange(builder, length, ZERO, integer(maximum));
  // A piece of a string may overlap the string that receives it.
  if (isSubstring(value)) {
    const copy = builder.block(textCapacity(value.type));
    builder.emit({ op: 'copy', to: copy, from, size: length });
    from = copy;
  }
  builder.emit({ op: 'copy', to: offsetBy(to, BODY_OFFSET), from, size: length });
  endVarying(builder, to, length);
}

export function lowerAppend(builder: RoutineBuilder, { target, pieces }: StatementOf<'append'>): void {
  const address = builder.pin(addressOf(placeOf(builder, target)), 'pointer');
  const texts = pieces.map((piece) => textOf(builder, piece));
  const end = builder.temporary('i32', load('u16', address));
  const total = texts.reduce((sum, { length }) => add(sum, length), end.value);
  checkRange(builder, total, ZERO, integer(textCapacity(target.type)));
  for (const { address: from, length } of texts) {
    builder.emit({ op: 'copy', to: add(offsetBy(address, BODY_OFFSET), end.value), from, size: length });
    end.set(add(end.value, length));
  }
  endVarying(builder, address, end.value);
}

export function lowerNulConversion(builder: RoutineBuilder, { op, target }: StatementOf<'ptoc' | 'ctop'>): void {
  const address = builder.pin(addressOf(placeOf(builder, target)), 'pointer');
  const body = offsetBy(address, BODY_OFFSET);
  if (op === 'ptoc') {
    builder.emit(store('u8', add(body, load('u16', address)), ZERO));
    return;
  }
  builder.emit(store('u16', address, ZERO));
  builder.countTo(integer(textCapacity(target.type)), (index, exit) => {
    builder.jumpIf(compare('==', 'signed', load('u8', add(body, index)), ZERO), exit);
    builder.emit(store('u16', address, add(index, ONE)));
  });
}

/** The first difference between the two, the shorter being padded; zero if there is none. */
function difference(builder: RoutineBuilder, left: Text, right: Text, padding = BLANK): Expression {
  const areEven =
    left.length.op === 'integer' && right.length.op === 'integer' && left.length.value === right.length.value;
  const characterAt = ({ address, length }: Text, index: Expression) => {
    const stored = load('u8', add(address, index));
    if (areEven) return stored;
    const character = builder.temporary('i32', integer(padding));
    builder.when(compare('<', 'signed', index, length), () => character.set(stored));
    return character.value;
  };
  const longer = builder.temporary('i32', left.length);
  if (!areEven) builder.when(compare('>', 'signed', right.length, left.length), () => longer.set(right.length));
  const result = builder.temporary('i32', ZERO);
  builder.countTo(longer.value, (index, exit) => {
    result.set(subtract(characterAt(left, index), characterAt(right, index)));
    builder.jumpIf(result.value, exit);
  });
  return result.value;
}

export function compareText(builder: RoutineBuilder, { relation, as, left, right }: ValueOf<'compare'>): Expression {
  // The end of a UCSD string comes before every character.
  const padding = as === 'string' ? -1 : BLANK;
  return compare(relation, 'signed', difference(builder, textOf(builder, left), textOf(builder, right), padding), ZERO);
}

export function compareBytes(builder: RoutineBuilder, { relation, left, right }: ValueOf<'compare'>): Expression {
  const { type } = left;
  if (type.kind === 'record' && isMachineSize(type.size)) {
    return compare(relation, 'signed', builder.pin(bitsOf(builder, left)), bitsOf(builder, right));
  }
  const [a, b] = [left, right].map((value) => ({ address: contentsOf(builder, value), length: integer(type.size) }));
  return compare(relation, 'signed', difference(builder, a, b), ZERO);
}
