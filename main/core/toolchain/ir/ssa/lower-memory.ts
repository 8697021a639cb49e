// Bit fields and blocks of memory, in terms of simpler values.
import type { BitField, IntegerType } from '../ir.ts';
import type { GraphBuilder } from './builder.ts';
import type { Value } from './graph.ts';

/** Up to this many bytes are moved without a loop. */
const LARGEST_UNROLLED = 32;

const UNSIGNED_OF_SIZE: Record<number, IntegerType> = { 1: 'u8', 2: 'u16', 4: 'i32' };
const SIGNED_OF_SIZE: Record<number, IntegerType> = { 1: 'i8', 2: 'i16', 4: 'i32' };

export interface FieldAccess {
  address: Value;
  offset: Value;
  field: BitField;
  volatile: boolean | undefined;
}

/** Moves the whole bytes of a constant offset into the address, and gives a type if one covers the field exactly. */
function locate(builder: GraphBuilder, { address, offset, field }: FieldAccess) {
  if (offset.op !== 'integer') return { address, offset, type: undefined };
  const bit = offset.constant & 7;
  const types = field.signed ? SIGNED_OF_SIZE : UNSIGNED_OF_SIZE;
  return {
    address: builder.addWithConstant('add', address, offset.constant >> 3),
    offset: builder.graph.integer(bit),
    type: bit === 0 ? types[field.width / 8] : undefined,
  };
}

/** The bit-field instructions choose their own bus cycles, so a volatile field goes through its container. */
function loadContainer(builder: GraphBuilder, { address, offset, field }: FieldAccess) {
  const bytes = field.container ?? 4;
  return {
    container: builder.access('load', UNSIGNED_OF_SIZE[bytes], address, true),
    bitsBelow: bytes * 8 - offset.constant - field.width,
    mask: 2 ** field.width - 1,
  };
}

export function loadField(builder: GraphBuilder, access: FieldAccess): Value {
  const { width, signed } = access.field;
  if (access.volatile) {
    const { container, bitsBelow, mask } = loadContainer(builder, access);
    if (signed) {
      const raised = builder.addWithConstant('shiftLeft', container, 32 - width - bitsBelow);
      return builder.addWithConstant('shiftRight', raised, 32 - width);
    }
    return builder.addWithConstant('and', builder.addWithConstant('shiftRightUnsigned', container, bitsBelow), mask);
  }
  const { address, offset, type } = locate(builder, access);
  if (type) return builder.access('load', type, address);
  const value = builder.access('loadBits', 'i32', address, false, offset);
  value.field = access.field;
  return value;
}

export function storeField(builder: GraphBuilder, access: FieldAccess, value: Value): void {
  if (access.volatile) {
    const { container, bitsBelow, mask } = loadContainer(builder, access);
    const kept = builder.addWithConstant('and', container, ~(mask << bitsBelow));
    const placed = builder.addWithConstant('shiftLeft', builder.addWithConstant('and', value, mask), bitsBelow);
    builder.access('store', container.type, access.address, true, builder.add('or', kept, placed));
    return;
  }
  const { address, offset, type } = locate(builder, access);
  if (type) builder.access('store', type, address, false, value);
  else builder.access('storeBits', 'i32', address, false, offset, value).field = access.field;
}

/** The scalars that cover a block, if it is small enough to need no loop. */
export function piecesOf(size: Value): { at: number; type: IntegerType }[] | undefined {
  if (size.op !== 'integer' || size.constant > LARGEST_UNROLLED) return undefined;
  const pieces = [];
  let at = 0;
  for (const bytes of [4, 2, 1]) {
    for (; at + bytes <= size.constant; at += bytes) pieces.push({ at, type: UNSIGNED_OF_SIZE[bytes] });
  }
  return pieces;
}

export function copyBlock(builder: GraphBuilder, to: Value, from: Value, size: Value): void {
  const pieces = piecesOf(size);
  if (!pieces) builder.add('copy', to, from, size);
  for (const { at, type } of pieces ?? []) {
    const piece = builder.access('load', type, builder.addWithConstant('add', from, at));
    builder.access('store', type, builder.addWithConstant('add', to, at), false, piece);
  }
}

export function fillBlock(builder: GraphBuilder, to: Value, byte: Value, size: Value): void {
  const pattern = builder.addWithConstant('multiply', builder.convert('u8', byte), 0x01010101);
  const pieces = piecesOf(size);
  if (!pieces) builder.add('fill', to, pattern, size);
  for (const { at, type } of pieces ?? []) {
    builder.access('store', type, builder.addWithConstant('add', to, at), false, pattern);
  }
}
