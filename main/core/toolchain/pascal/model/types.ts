// Pascal's types, each with its size and alignment already settled.
import { roundUp } from '../../../support/bytes.ts';
import type { ParameterMode } from '../syntax/tree.ts';

/** What the `volatile`, `atomic` and `device` attributes say. */
export interface Access {
  volatile?: boolean;
  atomic?: boolean;
  device?: boolean;
  /** `device(read)` or `device(write)`. */
  only?: 'read' | 'write';
}

interface Common {
  /** The name it was first declared with. */
  name?: string;
  size: number;
  /** The natural alignment. */
  alignment: number;
  /** From `aligned` or `natural`: it holds in records too. */
  statedAlignment?: number;
  /** From a size attribute. */
  statedBits?: number;
  access?: Access;
}

export interface Enumeration {
  name?: string;
  members: string[];
}

export interface OrdinalType extends Common {
  kind: 'ordinal';
  /** Values of one family mix freely. */
  family: 'integer' | 'char' | 'boolean' | Enumeration;
  low: number;
  high: number;
  isSubrange?: boolean;
}

export interface RealType extends Common {
  kind: 'real';
}

export interface PointerType extends Common {
  kind: 'pointer';
  /** Absent for `univ_ptr`. It is filled in later when the target is declared later. */
  link?: { target?: Type };
}

export interface SetType extends Common {
  kind: 'set';
  /** Absent for `[]`. */
  element?: OrdinalType;
}

export interface ArrayType extends Common {
  kind: 'array';
  index: OrdinalType;
  element: Type;
  /** The bits that an element takes, and the bits from one element to the next. */
  elementBits: number;
  strideBits: number;
  /** `[n..*]`, until an initialiser settles its size. */
  isOpen?: boolean;
}

export interface Field {
  name: string;
  type: Type;
  /** From the most significant bit of the record's first byte. */
  bitOffset: number;
  bitWidth: number;
}

export interface VariantPart {
  tagType: Type;
  variants: { labels: Interval[]; endBit: number; inner?: VariantPart }[];
}

export interface RecordType extends Common {
  kind: 'record';
  /** In the order declared, variants included. */
  fields: Map<string, Field>;
  variantPart?: VariantPart;
  packed: boolean;
  /** Without the padding at the end. */
  usedBits: number;
  /** From `[word]` or `[long]` on a packed record: a device's fields are reached in units of this many bytes. */
  accessUnit?: 2 | 4;
  holdsFile: boolean;
  /** Of a UCSD long integer. */
  digits?: number;
}

export interface VaryingType extends Common {
  kind: 'varying';
  maximum: number;
  /** A UCSD string, whose length is one byte. */
  isShort?: boolean;
  fields: Map<string, Field>;
}

export interface FileType extends Common {
  kind: 'file';
  element: Type;
  isText: boolean;
  /** UCSD's file of blocks. */
  isUntyped?: boolean;
}

export interface Parameter {
  name: string;
  mode: ParameterMode;
  type: Type;
  universal: boolean;
}

// biome-ignore format: a word list
export const CALL_OPTIONS = [
  'val_param', 'c_param', 'd0_return', 'a0_return', 'variable', 'abnormal', 'nosave', 'noreturn',
] as const;

export type CallOption = (typeof CALL_OPTIONS)[number];

export interface Signature {
  parameters: Parameter[];
  result?: Type;
  options: ReadonlySet<CallOption>;
}

/** A procedure or function parameter, or the target of a routine pointer. Its value is a code address. */
export interface RoutineType extends Common {
  kind: 'routine';
  signature: Signature;
}

/** The type of whatever has drawn an error; it suits every use, so that one slip makes one message. */
export interface ErrorType extends Common {
  kind: 'error';
}

export type Type =
  | OrdinalType
  | RealType
  | PointerType
  | SetType
  | ArrayType
  | RecordType
  | VaryingType
  | FileType
  | RoutineType
  | ErrorType;

export interface Interval {
  low: number;
  high: number;
}

export const HIGHEST_SET_MEMBER = 1023;
export const LONGEST_VARYING = 65535;
/** A file variable is a long word for the run-time library, then the buffer variable. */
export const FILE_HEADER_SIZE = 4;

const sized = (size: number) => ({ size, alignment: size });

export function ordinalType(family: OrdinalType['family'], low: number, high: number, name?: string): OrdinalType {
  const fitsWord = (low >= -32768 && high <= 32767) || (low >= 0 && high <= 65535);
  const size = family === 'char' || family === 'boolean' ? 1 : fitsWord ? 2 : 4;
  return { kind: 'ordinal', family, low, high, name, ...sized(size) };
}

export const subrangeType = (family: OrdinalType['family'], low: number, high: number): OrdinalType => ({
  ...ordinalType(family, low, high),
  isSubrange: true,
});

export const ERROR: ErrorType = { kind: 'error', ...sized(2) };
export const INTEGER = ordinalType('integer', -32768, 32767, 'integer');
export const INTEGER32 = ordinalType('integer', -2147483648, 2147483647, 'integer32');
/** The types of expressions whose operands are all unsigned. */
export const UNSIGNED = ordinalType('integer', 0, 65535, 'integer');
export const UNSIGNED32 = ordinalType('integer', 0, 2147483647, 'integer32');
export const CHAR = ordinalType('char', 0, 255, 'char');
export const BOOLEAN = ordinalType('boolean', 0, 1, 'boolean');
export const SINGLE: RealType = { kind: 'real', name: 'real', ...sized(4) };
export const DOUBLE: RealType = { kind: 'real', name: 'double', ...sized(8) };
/** A real constant: double, until it meets a single. */
export const REAL_CONSTANT: RealType = { ...DOUBLE, name: 'real' };
export const UNIVERSAL_POINTER: PointerType = { kind: 'pointer', name: 'univ_ptr', ...sized(4) };

export const pointerType = (link: PointerType['link']): PointerType => ({ kind: 'pointer', link, ...sized(4) });

export const routineType = (signature: Signature): RoutineType => ({ kind: 'routine', signature, ...sized(4) });

export function setType(element?: OrdinalType): SetType {
  const size = 2 * Math.ceil(((element?.high ?? 0) + 1) / 16);
  return { kind: 'set', element, size, alignment: size % 4 === 0 ? 4 : 2 };
}

export function stringType(length: number): ArrayType {
  const index = subrangeType('integer', 1, length);
  return { kind: 'array', index, element: CHAR, elementBits: 8, strideBits: 8, size: length, alignment: 1 };
}

export function varyingType(maximum: number): VaryingType {
  const fields = new Map<string, Field>([
    ['length', { name: 'length', type: subrangeType('integer', 0, 65535), bitOffset: 0, bitWidth: 16 }],
    ['body', { name: 'body', type: stringType(maximum), bitOffset: 16, bitWidth: maximum * 8 }],
  ]);
  return { kind: 'varying', maximum, fields, size: roundUp(maximum + 5, 2), alignment: 2 };
}

export function fileType(element: Type, isText = false): FileType {
  return { kind: 'file', element, isText, size: FILE_HEADER_SIZE + roundUp(element.size, 2), alignment: 4 };
}

export const TEXT: FileType = { ...fileType(CHAR, true), name: 'text' };

export const isInteger = (type: Type): boolean => type.kind === 'ordinal' && type.family === 'integer';
export const isChar = (type: Type): boolean => type.kind === 'ordinal' && type.family === 'char';
export const isBoolean = (type: Type): boolean => type.kind === 'ordinal' && type.family === 'boolean';
export const isNumeric = (type: Type): boolean => type.kind === 'real' || isInteger(type);
export const isUnsigned = (type: Type): boolean => type.kind === 'ordinal' && type.low >= 0;

export const isCharArray = (type: Type): boolean =>
  type.kind === 'array' && isChar(type.element) && type.strideBits === 8;

/** Anything that can stand for a string. */
export const isText = (type: Type): boolean => isChar(type) || isCharArray(type) || type.kind === 'varying';

export const elementCount = ({ index }: ArrayType): number => Math.max(0, index.high - index.low + 1);

/** The most characters that a char, char array or varying string holds. */
export function textCapacity(type: Type): number {
  if (type.kind === 'varying') return type.maximum;
  return type.kind === 'array' ? elementCount(type) : 1;
}

export function holdsFile(type: Type): boolean {
  if (type.kind === 'array') return holdsFile(type.element);
  return type.kind === 'file' || (type.kind === 'record' && type.holdsFile);
}

/** For messages. */
export function describeType(type: Type): string {
  if (type.name) return type.name.toUpperCase();
  switch (type.kind) {
    case 'ordinal':
      if (type.family === 'integer') return `${type.low}..${type.high}`;
      return typeof type.family === 'string' ? type.family.toUpperCase() : describeEnumeration(type.family);
    case 'pointer':
      return `^${type.link?.target?.name?.toUpperCase() ?? type.link?.target?.kind ?? ''}`;
    case 'set':
      return type.element ? `a set of ${describeType(type.element)}` : 'an empty set';
    case 'array':
      if (isCharArray(type)) return `a string of ${elementCount(type)} characters`;
      return `an array of ${elementCount(type)} of ${describeType(type.element)}`;
    case 'varying':
      return type.isShort ? `STRING[${type.maximum}]` : `VARYING [${type.maximum}] OF CHAR`;
    default:
      return `a ${type.kind}`;
  }
}

const describeEnumeration = ({ name, members }: Enumeration): string =>
  name?.toUpperCase() ?? `(${members[0].toUpperCase()}, ...)`;
