// Entries for source types. An entry is made when its type is first named and filled in later, so neither a
// cycle nor a long chain of pointers needs recursion.
import type { DebugField, DebugType } from '../../ir/debug-types.ts';
import { type Attributes, Entry } from './entries.ts';

const ENCODINGS = { boolean: 0x02, real: 0x04, signed: 0x05, signedChar: 0x06, unsigned: 0x07, unsignedChar: 0x08 };

const TAG_OF_KIND = {
  base: 'baseType',
  enumeration: 'enumerationType',
  subrange: 'subrangeType',
  pointer: 'pointerType',
  array: 'arrayType',
  record: 'structureType',
  union: 'unionType',
  set: 'setType',
  routine: 'subroutineType',
  alias: 'typedef',
  volatile: 'volatileType',
  const: 'constType',
} as const;

export class TypeTable {
  private readonly entries = new Map<DebugType, Entry>();

  constructor(private readonly language: 'pascal' | 'c') {}

  /** Nothing for void, as DWARF has it. */
  entryFor(type: DebugType | undefined): Entry | undefined {
    if (!type || type.kind === 'void') return undefined;
    const entry = this.entries.get(type) ?? new Entry(TAG_OF_KIND[type.kind]);
    this.entries.set(type, entry);
    return entry;
  }

  finish(): Entry[] {
    // A Map's iterator also visits what is added meanwhile.
    for (const [type, entry] of this.entries) {
      entry.attributes = { name: 'name' in type ? type.name : undefined, ...this.attributesOf(type) };
      entry.children = this.childrenOf(type);
    }
    return [...this.entries.values()];
  }

  private attributesOf(type: DebugType): Attributes {
    switch (type.kind) {
      case 'void':
        return {};
      case 'base': {
        const isSigned = this.language === 'c' && !type.name.includes('unsigned');
        const character = isSigned ? 'signedChar' : 'unsignedChar';
        return { byteSize: type.size, encoding: ENCODINGS[type.encoding === 'char' ? character : type.encoding] };
      }
      case 'enumeration':
      case 'record':
      case 'union':
        return { byteSize: type.size };
      case 'subrange':
        return { byteSize: type.size, type: this.entryFor(type.base), lowerBound: type.low, upperBound: type.high };
      case 'pointer':
        return { byteSize: 4, type: this.entryFor(type.target) };
      case 'array':
        return { type: this.entryFor(type.element), bitStride: type.bitStride };
      case 'set':
        return { byteSize: type.size, type: this.entryFor(type.element) };
      case 'routine':
        return { prototyped: type.parameters.length > 0, type: this.entryFor(type.result) };
      default:
        return { type: this.entryFor(type.target) };
    }
  }

  private childrenOf(type: DebugType): Entry[] {
    switch (type.kind) {
      case 'enumeration':
        return type.members.map(({ name, value }) => new Entry('enumerator', { name, constantValue: value }));
      case 'array':
        return [
          new Entry('subrangeType', { type: this.entryFor(type.index), lowerBound: type.low, upperBound: type.high }),
        ];
      case 'record':
      case 'union':
        return type.fields.map((field) => this.memberEntry(field));
      case 'routine':
        return type.parameters.map((parameter) => new Entry('formalParameter', { type: this.entryFor(parameter) }));
      default:
        return [];
    }
  }

  private memberEntry({ name, type, bitOffset, bitWidth }: DebugField): Entry {
    const place =
      bitWidth === undefined
        ? { memberLocation: Math.floor(bitOffset / 8) }
        : { bitSize: bitWidth, dataBitOffset: bitOffset };
    return new Entry('member', { name: name || undefined, type: this.entryFor(type), ...place });
  }
}
