// A value is a type and a place. This is what follows from the type alone: its size, its parts and its name.
import type { Location } from '../../../toolchain/dwarf/source/locations.ts';
import type { Language } from '../../../toolchain/dwarf/source/source-module.ts';
import type { DebugField, DebugType } from '../../../toolchain/ir/debug-types.ts';

export interface Value {
  type: DebugType;
  location: Location;
  /** Of a packed field or element: counted from the top bit of the first byte. */
  bits?: { offset: number; width: number };
}

export type PlainType = Exclude<DebugType, { kind: 'alias' | 'volatile' | 'const' }>;
export type TypeOf<Kind extends DebugType['kind']> = DebugType & { kind: Kind };

const base = (name: string, size: number, encoding: TypeOf<'base'>['encoding']): DebugType => ({
  kind: 'base',
  name,
  size,
  encoding,
});

export const INTEGER = base('long', 4, 'signed');
export const UNSIGNED = base('unsigned long', 4, 'unsigned');
export const WIDE_INTEGER = base('long long', 8, 'signed');
export const WIDE_UNSIGNED = base('unsigned long long', 8, 'unsigned');
export const REAL = base('double', 8, 'real');
export const BOOLEAN = base('boolean', 1, 'boolean');
export const CHARACTER = base('char', 1, 'char');
export const BYTE = base('unsigned char', 1, 'unsigned');
const SHORT = base('short', 2, 'signed');
const UNSIGNED_SHORT = base('unsigned short', 2, 'unsigned');
const SINGLE = base('float', 4, 'real');

/** Known whatever the program declares. */
export const STANDARD_TYPES: Readonly<Record<string, DebugType>> = {
  void: { kind: 'void' },
  char: CHARACTER,
  'signed char': base('signed char', 1, 'char'),
  'unsigned char': BYTE,
  short: SHORT,
  'unsigned short': UNSIGNED_SHORT,
  int: INTEGER,
  unsigned: UNSIGNED,
  'unsigned int': UNSIGNED,
  long: INTEGER,
  'unsigned long': UNSIGNED,
  'long long': WIDE_INTEGER,
  'unsigned long long': WIDE_UNSIGNED,
  float: SINGLE,
  double: REAL,
  boolean: BOOLEAN,
  integer: SHORT,
  integer16: SHORT,
  integer32: INTEGER,
  pinteger: UNSIGNED_SHORT,
  real: SINGLE,
};

export const pointerTo = (target: DebugType): DebugType => ({ kind: 'pointer', target });

export function plain(type: DebugType): PlainType {
  let inner = type;
  while (inner.kind === 'alias' || inner.kind === 'volatile' || inner.kind === 'const') inner = inner.target;
  return inner as PlainType;
}

/** Whether the type has that name, or is another name for one that has. */
export function isNamed(type: DebugType, name: string): boolean {
  if ('name' in type && type.name === name) return true;
  return type.kind !== 'pointer' && 'target' in type && isNamed(type.target, name);
}

export const lengthOf = ({ low, high }: TypeOf<'array'>): number =>
  high === undefined ? 0 : Math.max(0, (high - low + 1) | 0);

export const strideOf = ({ bitStride, element }: TypeOf<'array'>): number => bitStride ?? 8 * sizeOf(element);

export function sizeOf(type: DebugType): number {
  const inner = plain(type);
  if (inner.kind === 'array') return Math.ceil((lengthOf(inner) * strideOf(inner)) / 8);
  if (inner.kind === 'pointer') return 4;
  return 'size' in inner ? inner.size : 1;
}

/** What a subrange is a range of. */
export function familyOf(type: DebugType): PlainType {
  const inner = plain(type);
  return inner.kind === 'subrange' ? familyOf(inner.base) : inner;
}

export function encodingOf(type: DebugType): TypeOf<'base'>['encoding'] | undefined {
  const family = familyOf(type);
  return family.kind === 'base' ? family.encoding : undefined;
}

export const isScalar = (type: DebugType): boolean => ['base', 'enumeration', 'pointer'].includes(familyOf(type).kind);

export function isSigned(type: DebugType, language: Language): boolean {
  const inner = plain(type);
  if (inner.kind === 'subrange') return inner.low < 0;
  if (inner.kind === 'enumeration') return inner.members.some(({ value }) => value < 0);
  if (inner.kind !== 'base') return false;
  return (
    inner.encoding === 'signed' || (inner.encoding === 'char' && language === 'c' && !inner.name.includes('unsigned'))
  );
}

/** The fields of a nameless member, as C has them, count as the record's own. */
export function fieldsOf(type: DebugType): DebugField[] {
  const inner = plain(type);
  if (inner.kind !== 'record' && inner.kind !== 'union') return [];
  return inner.fields.flatMap((field) =>
    field.name
      ? [field]
      : fieldsOf(field.type).map((each) => ({ ...each, bitOffset: field.bitOffset + each.bitOffset })),
  );
}

const DEEPEST_NAME = 8;
const PASCAL_NAMES = new Map([
  [SHORT, 'integer'],
  [INTEGER, 'integer32'],
  [WIDE_INTEGER, 'integer64'],
  [SINGLE, 'real'],
]);

export function typeName(type: DebugType, language: Language, depth = 0): string {
  const inner = (part: DebugType) => (depth < DEEPEST_NAME ? typeName(part, language, depth + 1) : '...');
  const isC = language === 'c';
  const keyword = { record: isC ? 'struct' : 'record', union: 'union', enumeration: isC ? 'enum' : 'enumeration' };
  if (type.kind === 'record' || type.kind === 'union' || type.kind === 'enumeration') {
    return isC ? `${keyword[type.kind]} ${type.name ?? '{...}'}` : (type.name ?? keyword[type.kind]);
  }
  if ('name' in type && type.name) return (!isC && PASCAL_NAMES.get(type)) || type.name;
  switch (type.kind) {
    case 'pointer':
      return isC ? `${inner(type.target)} *`.replace('* *', '**') : `^${inner(type.target)}`;
    case 'array':
      if (!isC) return `array [${type.low}..${type.high ?? '*'}] of ${inner(type.element)}`;
      return inner(type.element).replace(/(\[|$)/, `[${lengthOf(type) || ''}]$1`);
    case 'subrange':
      return `${type.low}..${type.high}`;
    case 'set':
      return `set of ${inner(type.element)}`;
    case 'routine':
      return isC ? `${inner(type.result)} ()` : 'routine';
    case 'volatile':
    case 'const':
      return isC ? `${type.kind} ${inner(type.target)}` : inner(type.target);
    default:
      return 'void';
  }
}
