// DWARF's type entries as the same DebugType that our compilers start from, whoever wrote them.
import type { DebugField, DebugType } from '../../ir/debug-types.ts';
import { Cursor, unlessDamaged } from '../cursor.ts';
import { type Entry, nameOf, numberOf, type Unit } from '../entries.ts';
import { DataAttribute, DataTag, typeEntryOf } from './attributes.ts';
import { Op } from './locations.ts';

export const VOID: DebugType = { kind: 'void' };
/** Only a pointer can close a cycle, and pointers are followed later, so a deeper type is a damaged one. */
const DEEPEST_TYPE = 200;

const ENCODINGS: Partial<Record<number, (DebugType & { kind: 'base' })['encoding']>> = {
  2: 'boolean',
  4: 'real',
  5: 'signed',
  6: 'char',
  8: 'char',
};

export class TypeReader {
  private readonly known = new Map<Entry, DebugType>();
  private depth = 0;

  constructor(private readonly unit: Unit) {}

  /** The type of a variable, a member or the like. */
  typeOf(entry: Entry): DebugType {
    const typeEntry = typeEntryOf(this.unit, entry);
    return typeEntry ? this.read(typeEntry) : VOID;
  }

  /** Void for an entry that is no type. */
  read(entry: Entry): DebugType {
    const known = this.known.get(entry);
    if (known || this.depth > DEEPEST_TYPE) return known ?? VOID;
    this.known.set(entry, VOID);
    this.depth++;
    const type = this.describe(entry);
    this.depth--;
    this.known.set(entry, type);
    return type;
  }

  /** `entry` is a routine, or the type of one. */
  routineType(entry: Entry): DebugType {
    const parameters = childrenOf(entry, DataTag.parameter).map((parameter) => this.typeOf(parameter));
    return { kind: 'routine', result: this.typeOf(entry), parameters };
  }

  private describe(entry: Entry): DebugType {
    const name = nameOf(this.unit, entry);
    const size = Math.max(0, numberOf(entry, DataAttribute.byteSize) ?? 0);
    const target = () => this.typeOf(entry);
    switch (entry.tag) {
      case DataTag.base: {
        const stated = ENCODINGS[numberOf(entry, DataAttribute.encoding) ?? 0] ?? 'unsigned';
        const encoding = size === 1 && name?.endsWith('char') ? 'char' : stated;
        return { kind: 'base', name: name ?? 'integer', size, encoding };
      }
      case DataTag.enumeration:
        return { kind: 'enumeration', name, size, members: this.membersOf(entry) };
      case DataTag.subrange:
        return { kind: 'subrange', name, size, base: target(), high: 0, ...boundsOf(entry) };
      case DataTag.pointer:
      case DataTag.reference:
        return {
          kind: 'pointer',
          name,
          get target() {
            return target();
          },
        };
      case DataTag.array:
        return this.arrayOf(entry, name);
      case DataTag.structure:
      case DataTag.union: {
        const fields = childrenOf(entry, DataTag.member).map((member) => this.fieldOf(member));
        return { kind: entry.tag === DataTag.union ? 'union' : 'record', name, size, fields };
      }
      case DataTag.set:
        return { kind: 'set', name, size, element: target() };
      case DataTag.routineType:
        return this.routineType(entry);
      case DataTag.typedef:
        return { kind: 'alias', name: name ?? '', target: target() };
      case DataTag.const:
      case DataTag.volatile:
        return { kind: entry.tag === DataTag.const ? 'const' : 'volatile', target: target() };
      case DataTag.restrict:
      case DataTag.atomic:
        return target();
      default:
        return VOID;
    }
  }

  private membersOf(entry: Entry): { name: string; value: number }[] {
    return childrenOf(entry, DataTag.enumerator).map((member) => ({
      name: nameOf(this.unit, member) ?? '',
      value: numberOf(member, DataAttribute.constantValue) ?? 0,
    }));
  }

  /** GCC gives one entry for all the dimensions. */
  private arrayOf(entry: Entry, name: string | undefined): DebugType {
    const dimensions = childrenOf(entry, DataTag.subrange).slice(0, DEEPEST_TYPE);
    let type = this.typeOf(entry);
    if (dimensions.length === 0) return { kind: 'array', name, element: type, low: 0 };
    let bitStride = numberOf(entry, DataAttribute.bitStride);
    for (const [place, dimension] of [...dimensions.entries()].reverse()) {
      const shape = { element: type, index: this.typeOf(dimension), ...boundsOf(dimension), bitStride };
      type = { kind: 'array', name: place === 0 ? name : undefined, ...shape };
      bitStride = undefined;
    }
    return type;
  }

  private fieldOf(member: Entry): DebugField {
    // Before version 5 GCC counts a bit field from the top of the word that holds it, which here is its first bit.
    const inWord = (numberOf(member, DataAttribute.bitOffset) ?? 0) | 0;
    return {
      name: nameOf(this.unit, member) ?? '',
      type: this.typeOf(member),
      bitOffset: numberOf(member, DataAttribute.dataBitOffset) ?? 8 * byteOffsetOf(member) + inWord,
      bitWidth: numberOf(member, DataAttribute.bitSize),
    };
  }
}

const childrenOf = (entry: Entry, tag: number) => entry.children.filter((child) => child.tag === tag);

function boundsOf(entry: Entry): { low: number; high?: number } {
  const low = numberOf(entry, DataAttribute.lowerBound) ?? 0;
  const count = numberOf(entry, DataAttribute.count);
  const high = count === undefined ? numberOf(entry, DataAttribute.upperBound) : low + count - 1;
  return high === undefined ? { low } : { low, high };
}

function byteOffsetOf(member: Entry): number {
  const location = member.attributes.get(DataAttribute.memberLocation);
  if (typeof location === 'number') return location;
  const isSum = location instanceof Uint8Array && location[0] === Op.plusConstant;
  return (isSum && unlessDamaged(() => new Cursor(location, 1).unsignedLeb())) || 0;
}
