// Where fields and elements go: Apollo's word, natural and packed layouts.
import { roundUp } from '../../../support/bytes.ts';
import {
  type ArrayType,
  elementCount,
  type Field,
  holdsFile,
  isBoolean,
  isChar,
  type OrdinalType,
  type RecordType,
  type Type,
  type VariantPart,
} from './types.ts';

const bitsFor = (value: number): number => (value === 0 ? 0 : value.toString(2).length);

/** The fewest bits that hold every value of an ordinal or set type. */
export function neededBits(type: Type): number {
  if (type.kind === 'set') return (type.element?.high ?? 0) + 1;
  if (type.kind !== 'ordinal' || isChar(type)) return type.size * 8;
  if (type.low >= 0) return Math.max(1, bitsFor(type.high));
  return 1 + Math.max(bitsFor(-type.low - 1), bitsFor(Math.max(0, type.high)));
}

/** The width of a type that packing can put at any bit. */
function packedBits(type: Type): number | undefined {
  const isFullInteger = type.kind === 'ordinal' && type.family === 'integer' && !type.isSubrange;
  if ((type.kind !== 'ordinal' && type.kind !== 'set') || isFullInteger || isChar(type)) return undefined;
  const bits = type.statedBits ?? neededBits(type);
  return bits <= 32 ? bits : undefined;
}

/** Bytes, and arrays of them, need no alignment; but boolean arrays do. */
function goesAnywhere(type: Type): boolean {
  if (type.kind !== 'array') return type.size === 1;
  return type.size === 1 || (type.elementBits >= 8 && !isBoolean(type.element) && goesAnywhere(type.element));
}

/** The alignment of a field, or of a variable in a named section. */
export function fieldAlignment(type: Type, natural: boolean): number {
  const { statedAlignment, size, kind } = type;
  const isLongScalar = size >= 4 && (kind === 'ordinal' || kind === 'real' || kind === 'pointer');
  if (statedAlignment !== undefined) return Math.max(statedAlignment, isLongScalar ? 2 : 1);
  return goesAnywhere(type) ? 1 : Math.max(2, natural ? type.alignment : 2);
}

/** The alignment of a variable that stands by itself. */
export const variableAlignment = (type: Type): number =>
  Math.max(type.statedAlignment ?? 1, type.alignment, type.size > 1 ? 2 : 1);

export class RecordLayout {
  /** Where the next field may start. Each variant sets it back. */
  nextBit = 0;

  private usedBits = 0;
  private alignment = 2;
  private statedAlignment?: number;
  private multiple = 2;

  constructor(
    private readonly packed: boolean,
    private readonly natural: boolean,
    readonly fields = new Map<string, Field>(),
  ) {}

  add(name: string, type: Type): void {
    const width = this.packed && type.statedAlignment === undefined ? packedBits(type) : undefined;
    const alignment = fieldAlignment(type, this.natural && !this.packed);
    let bitOffset = this.nextBit;
    if (width === undefined) bitOffset = roundUp(bitOffset, alignment * 8);
    else if ((bitOffset % 16) + width > 32) bitOffset = roundUp(bitOffset, 16);
    const bitWidth = width ?? type.size * 8;
    this.fields.set(name, { name, type, bitOffset, bitWidth });
    this.nextBit = bitOffset + bitWidth;
    this.usedBits = Math.max(this.usedBits, this.nextBit);
    if (width !== undefined) return;
    this.multiple = Math.max(this.multiple, alignment);
    if (bitOffset % (type.alignment * 8) === 0) this.alignment = Math.max(this.alignment, type.alignment);
    if ((type.statedAlignment ?? 0) > (this.statedAlignment ?? 2)) this.statedAlignment = type.statedAlignment;
  }

  finish(variantPart?: VariantPart): RecordType {
    const { fields, packed, usedBits, alignment, statedAlignment } = this;
    const types = [...fields.values()].map(({ type }) => type);
    return {
      kind: 'record',
      fields,
      variantPart,
      packed,
      usedBits,
      size: Math.max(2, roundUp(usedBits / 8, this.multiple)),
      alignment,
      statedAlignment,
      access: types.some(({ access }) => access?.device) ? { device: true, volatile: true } : undefined,
      holdsFile: types.some(holdsFile),
    };
  }
}

/** The bytes that a record needs when it holds only the variant that ends at `endBit`. */
export const variantSize = (endBit: number): number => Math.max(2, roundUp(endBit / 8, 2));

export function arrayType(index: OrdinalType, element: Type, packed: boolean): ArrayType {
  const narrowBits = packed && element.statedAlignment === undefined ? packedBits(element) : undefined;
  let elementBits = element.size * 8;
  let strideBits = roundUp(element.size, element.statedAlignment ?? 1) * 8;
  if (narrowBits !== undefined && narrowBits <= 16) {
    elementBits = 2 ** Math.ceil(Math.log2(narrowBits));
    strideBits = elementBits;
  } else if (packed && element.size > 2 && !goesAnywhere(element)) {
    strideBits = roundUp(strideBits, 16);
  }
  const { alignment, statedAlignment, access } = element;
  const type: ArrayType = { kind: 'array', index, element, elementBits, strideBits, size: 0, alignment, access };
  if (elementBits < element.size * 8) type.alignment = Math.ceil(elementBits / 8);
  if ((statedAlignment ?? 0) > 2) type.statedAlignment = statedAlignment;
  type.size = arraySize(type);
  return type;
}

export function arraySize(type: ArrayType): number {
  const bytes = Math.ceil((elementCount(type) * type.strideBits) / 8);
  return isBoolean(type.element) && type.strideBits === 8 ? roundUp(bytes, 2) : bytes;
}
