// Reading and writing storage. A volatile read becomes a statement at once, so that a device sees one access for
// each reference, in the order of the source, whatever is later done with the value.
import { add, binary, compare, integer, load, local, offsetBy, store, unary } from '../../ir/build.ts';
import type { BitField, Expression, IntegerType, RealType, ScalarType } from '../../ir/ir.ts';
import { isBoolean, type Type } from '../model/types.ts';
import type { RoutineBuilder } from './routine-builder.ts';

export interface Place {
  type: Type;
  address: Expression;
  /** In bytes; less than the type's for a component of a packed type. */
  size: number;
  /** For a bit field, counted from the most significant bit at `address`, which is on a word if need be. */
  bits?: { offset: Expression; width: number };
  volatile?: boolean;
  device?: boolean;
  /** The fewest bytes that a volatile bit field is reached by. */
  unit?: 2 | 4;
  /** Of a UCSD string that was passed by reference, whatever its type says. */
  capacity?: Expression;
}

export const placeAt = (address: Expression, type: Type): Place => ({ type, address, size: type.size });

const isSigned = (type: Type): boolean => type.kind === 'ordinal' && (type.low < 0 || isBoolean(type));

/** Whether one instruction moves that many bytes. */
export const isMachineSize = (size: number): boolean => size === 1 || size === 2 || size === 4;

/** For a machine size. */
export function integerTypeOf(type: Type, size = type.size): IntegerType {
  if (size === 1) return isSigned(type) ? 'i8' : 'u8';
  if (size === 2) return isSigned(type) ? 'i16' : 'u16';
  return type.kind === 'pointer' || type.kind === 'routine' ? 'pointer' : 'i32';
}

export const realTypeOf = ({ size }: Type): RealType => (size === 4 ? 'f32' : 'f64');

/** Nothing unless a register could hold a variable of the type. */
export function scalarTypeOf(type: Type): ScalarType | undefined {
  if (type.kind === 'real') return realTypeOf(type);
  const isSimple = ['ordinal', 'pointer', 'routine', 'set'].includes(type.kind);
  return isSimple && isMachineSize(type.size) ? integerTypeOf(type) : undefined;
}

export function temporaryPlace(builder: RoutineBuilder, type: Type): Place {
  const id = builder.addLocal({ size: type.size, alignment: Math.max(2, type.alignment), type: scalarTypeOf(type) });
  return placeAt(local(id), type);
}

/** The same storage, however much is stored or called before it is used. */
export function pinPlace(builder: RoutineBuilder, place: Place): Place {
  const bits = place.bits && { ...place.bits, offset: builder.pin(place.bits.offset) };
  return { ...place, address: builder.pin(place.address, 'pointer'), bits };
}

/** For a place that starts on a byte. */
export const addressOf = ({ address, bits }: Place): Expression =>
  bits ? add(address, binary('shiftRight', bits.offset, integer(3))) : address;

/** The smallest aligned byte, word or long that holds the field; a field across two longs takes one on a word. */
export function containerOf(offset: number, width: number, unit = 1): { start: number; size: 1 | 2 | 4 } {
  for (const size of [1, 2, 4] as const) {
    const start = Math.floor(offset / (size * 8)) * size;
    if (size >= unit && offset + width <= (start + size) * 8) return { start, size };
  }
  return { start: Math.floor(offset / 16) * 2, size: 4 };
}

/** An ordinal wider than a long has its value in its last four bytes, and one of three bytes is a bit field. */
function reachable(place: Place): Place {
  if (place.bits || isMachineSize(place.size)) return place;
  if (place.size > 4) return { ...place, address: offsetBy(place.address, place.size - 4), size: 4 };
  return { ...place, bits: { offset: integer(0), width: place.size * 8 } };
}

function bitField(place: Place, offset: Expression, width: number): { address: Expression; field: BitField } {
  const signed = isSigned(place.type);
  if (offset.op !== 'integer') return { address: place.address, field: { offset, width, signed } };
  const { start, size } = containerOf(offset.value, width, place.unit);
  const container = place.volatile ? size : undefined;
  const field = { offset: integer(offset.value - start * 8), width, signed, container };
  return { address: offsetBy(place.address, start), field };
}

/** A volatile element of a packed array lies within one byte, which is copied out to be worked on. */
function copyOfByte(builder: RoutineBuilder, place: Place, offset: Expression, width: number) {
  const position = builder.pin(offset);
  const address = builder.pin(add(place.address, binary('shiftRight', position, integer(3))), 'pointer');
  const copy = builder.block(2);
  builder.emit(store('u8', copy, load('u8', address, true)));
  const bits = { offset: binary('and', position, integer(7)), width };
  return { address, copy: { type: place.type, address: copy, size: 1, bits } };
}

/** Up to 32 bits as they lie in memory, extended as the type is. */
export function loadBits(builder: RoutineBuilder, whole: Place): Expression {
  const place = reachable(whole);
  const { bits, volatile } = place;
  if (!bits) {
    const type = integerTypeOf(place.type, place.size);
    return volatile ? builder.pin(load(type, place.address, true), type) : load(type, place.address);
  }
  if (volatile && bits.offset.op !== 'integer') {
    return loadBits(builder, copyOfByte(builder, place, bits.offset, bits.width).copy);
  }
  const value: Expression = { op: 'loadBits', ...bitField(place, bits.offset, bits.width), volatile };
  return volatile ? builder.pin(value) : value;
}

export function storeBits(builder: RoutineBuilder, whole: Place, given: Expression): void {
  const isWide = !whole.bits && whole.size > 4;
  const place = reachable(isWide ? pinPlace(builder, whole) : whole);
  const value = isWide ? builder.pin(given) : given;
  const { bits, volatile } = place;
  if (isWide) {
    const byte = isSigned(place.type) ? binary('shiftRight', value, integer(31)) : integer(0);
    builder.emit({ op: 'fill', to: offsetBy(place.address, 4 - whole.size), byte, size: integer(whole.size - 4) });
  }
  if (!bits) {
    builder.emit(store(integerTypeOf(place.type, place.size), place.address, value, volatile));
  } else if (volatile && bits.offset.op !== 'integer') {
    const { address, copy } = copyOfByte(builder, place, bits.offset, bits.width);
    storeBits(builder, copy, value);
    builder.emit(store('u8', address, load('u8', copy.address), true));
  } else {
    builder.emit({ op: 'storeBits', ...bitField(place, bits.offset, bits.width), value, volatile });
  }
}

/** An ordinal, a pointer or a real. A boolean is 0 or 1 here, and in memory is true when its sign bit is set. */
export function loadScalar(builder: RoutineBuilder, place: Place): Expression {
  const { type, address, volatile } = place;
  if (type.kind === 'real') {
    const realType = realTypeOf(type);
    return volatile ? builder.pin(load(realType, addressOf(place), true), realType) : load(realType, address);
  }
  const bits = loadBits(builder, place);
  return isBoolean(type) ? compare('<', 'signed', bits, integer(0)) : bits;
}

export function storeScalar(builder: RoutineBuilder, place: Place, value: Expression): void {
  const { type, volatile } = place;
  if (type.kind === 'real') builder.emit(store(realTypeOf(type), addressOf(place), value, volatile));
  else storeBits(builder, place, isBoolean(type) ? unary('negate', value) : value);
}
