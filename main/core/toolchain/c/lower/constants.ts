// Constant expressions. One is whatever lowers to a number or an address without needing any code.
import { viewOf } from '../../../support/bytes.ts';
import type { Expression as Value } from '../../ir/ir.ts';
import type { Reporter } from '../reporter.ts';
import type { Expression, InitialValue, StaticImage } from '../tree.ts';
import { type BitPlace, sizeOf } from '../types/types.ts';
import { RoutineBuilder } from './builder.ts';
import { lowerValue } from './expressions.ts';

type Constant = Extract<Value, { op: 'integer' | 'real' | 'symbol' }>;

export function evaluateConstant(expression: Expression): Constant | undefined {
  if (expression.type.kind === 'record') return undefined;
  const builder = new RoutineBuilder();
  const value = lowerValue(builder, expression);
  const isConstant = value.op === 'integer' || value.op === 'real' || value.op === 'symbol';
  return isConstant && builder.body.length === 0 ? value : undefined;
}

/** `start` counts from the most significant bit of the byte at `offset`. */
function writeBits(
  bytes: Uint8Array,
  offset: number,
  { start, width }: Pick<BitPlace, 'start' | 'width'>,
  value: number,
) {
  for (let index = 0; index < width; index++) {
    const bit = start + index;
    if ((value >>> (width - 1 - index)) & 1) bytes[offset + (bit >> 3)] |= 0x80 >> (bit & 7);
  }
}

/** How many bytes from its offset a part of an initialiser touches. */
export function extentOf({ type, bits, value }: InitialValue): number {
  if (bits) return bits.container;
  return value.kind === 'string' ? Math.min(sizeOf(type), value.literal.bytes.length) : sizeOf(type);
}

/** The bytes of an initialiser, which must be wholly constant. */
export function staticImage(reporter: Reporter, values: readonly InitialValue[]): StaticImage {
  const bytes = new Uint8Array(values.reduce((end, part) => Math.max(end, part.offset + extentOf(part)), 0));
  const view = viewOf(bytes);
  const addresses: StaticImage['addresses'] = [];
  for (const part of values) {
    const { offset, type, bits, value } = part;
    if (value.kind === 'string') {
      bytes.set(value.literal.bytes.subarray(0, extentOf(part)), offset);
      continue;
    }
    const known = evaluateConstant(value);
    const size = sizeOf(type);
    if (!known || (known.op === 'symbol' && bits)) {
      reporter.error(value.at, 'The initial value of a static or global variable must be a constant.');
    } else if (known.op === 'symbol') addresses.push({ at: offset, symbol: known.name, offset: known.offset });
    else if (known.op === 'integer') writeBits(bytes, offset, bits ?? { start: 0, width: size * 8 }, known.value);
    else if (size === 4) view.setFloat32(offset, known.value);
    else view.setFloat64(offset, known.value);
  }
  return { bytes, addresses };
}
