// The tags and attributes that describe variables and types, and reading one through the entry's origins.
import { Attribute, type Entry, entryAt, LONGEST_ORIGIN_CHAIN, type Unit } from '../entries.ts';
import type { AttributeValue } from '../forms.ts';

export const DataTag = {
  array: 0x01,
  enumeration: 0x04,
  parameter: 0x05,
  block: 0x0b,
  member: 0x0d,
  pointer: 0x0f,
  reference: 0x10,
  structure: 0x13,
  routineType: 0x15,
  typedef: 0x16,
  union: 0x17,
  set: 0x20,
  subrange: 0x21,
  base: 0x24,
  const: 0x26,
  enumerator: 0x28,
  variable: 0x34,
  volatile: 0x35,
  restrict: 0x37,
  atomic: 0x47,
} as const;

export const DataAttribute = {
  location: 0x02,
  byteSize: 0x0b,
  bitOffset: 0x0c,
  bitSize: 0x0d,
  language: 0x13,
  directory: 0x1b,
  constantValue: 0x1c,
  lowerBound: 0x22,
  bitStride: 0x2e,
  upperBound: 0x2f,
  count: 0x37,
  memberLocation: 0x38,
  declaration: 0x3c,
  encoding: 0x3e,
  frameBase: 0x40,
  type: 0x49,
  dataBitOffset: 0x6b,
} as const;

/** An inlined copy, or a definition that follows a declaration, leaves most of what it is to the earlier entry. */
function inherited(unit: Unit, start: Entry, attribute: number): AttributeValue | undefined {
  let entry: Entry | undefined = start;
  for (let step = 0; entry && step < LONGEST_ORIGIN_CHAIN; step++) {
    const { attributes }: Entry = entry;
    if (attributes.has(attribute)) return attributes.get(attribute);
    entry = entryAt(unit, attributes.get(Attribute.abstractOrigin) ?? attributes.get(Attribute.specification));
  }
  return undefined;
}

export const typeEntryOf = (unit: Unit, entry: Entry): Entry | undefined =>
  entryAt(unit, inherited(unit, entry, DataAttribute.type));

export const constantOf = (unit: Unit, entry: Entry): AttributeValue | undefined =>
  inherited(unit, entry, DataAttribute.constantValue);
