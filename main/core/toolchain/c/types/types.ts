// C's types. A type is an immutable record; qualified and typedef'd forms are copies of it, and every copy of a
// struct, union or enum shares one definition.
import type { IntegerType, ScalarType } from '../../ir/ir.ts';
import type { Token } from '../preprocess/token.ts';

/** What `sizeof` can give as a positive `int`. */
export const LARGEST_TYPE = 2 ** 31 - 1;

export interface Qualifiers {
  constant?: boolean;
  /** `volatile` and `device` mean the same here. */
  volatile?: boolean;
  atomic?: boolean;
  /** `device(read)` or `device(write)`: the only access allowed. */
  only?: 'read' | 'write';
}

interface Common extends Qualifiers {
  /** From `aligned(n)` or `natural`, in bytes. */
  alignment?: number;
  /** The typedef through which the type was named. */
  alias?: { name: string; target: Type };
  /** How many pointers, arrays and functions it is derived through. */
  depth?: number;
}

export interface EnumDefinition {
  kind: 'enum';
  tag?: string;
  size: 1 | 2 | 4;
  /** Absent until its closing brace. */
  members?: { name: string; value: number }[];
  largest?: number;
}

export interface BitPlace {
  /** From the most significant bit of the byte at the member's offset. */
  start: number;
  width: number;
  signed: boolean;
  /** The bytes that one access covers when the field is volatile. */
  container: 1 | 2 | 4;
}

export interface DeclaredMember {
  /** Absent for padding bits, and for a struct or union whose members stand in for it. */
  name?: string;
  at: Token;
  type: Type;
  width?: number;
}

export interface Member extends DeclaredMember {
  offset: number;
  bits?: BitPlace;
}

export interface RecordLayout {
  members: Member[];
  byName: Map<string, Member>;
  size: number;
  alignment: number;
  /** The largest alignment that an attribute asked for, which holds in every mode. */
  explicitAlignment: number;
  /** How deeply other records lie within it. */
  depth: number;
}

export interface RecordDefinition {
  kind: 'struct' | 'union';
  tag?: string;
  /** Absent while the type is incomplete. */
  layout?: RecordLayout;
  /** Qualifiers of every object of the type: written after the closing brace, or spread from a device member. */
  qualifiers: Qualifiers;
}

export interface RoutineOptions {
  /** `std_$call`: every argument goes by address. */
  standardCall?: boolean;
  a0Return?: boolean;
  abnormal?: boolean;
  nosave?: boolean;
}

export interface Integer extends Common {
  kind: 'integer';
  name: string;
  size: 1 | 2 | 4;
  signed: boolean;
  /** `signed` was written, which matters to a bit field. */
  declaredSigned?: boolean;
  enumeration?: EnumDefinition;
}

export interface Real extends Common {
  kind: 'real';
  name: string;
  size: 4 | 8;
}

export interface Pointer extends Common {
  kind: 'pointer' | 'reference';
  target: Type;
}

export interface ArrayType extends Common {
  kind: 'array';
  element: Type;
  length?: number;
}

export interface RecordType extends Common {
  kind: 'record';
  definition: RecordDefinition;
}

export interface FunctionType extends Common {
  kind: 'function';
  result: Type;
  /** Absent unless there is a prototype. */
  parameters?: Type[];
  variadic: boolean;
  options: RoutineOptions;
}

export type Type = (Common & { kind: 'void' }) | Integer | Real | Pointer | ArrayType | RecordType | FunctionType;

const integer = (name: string, size: 1 | 2 | 4, signed: boolean): Integer => ({ kind: 'integer', name, size, signed });

export const VOID: Type = { kind: 'void' };
export const CHAR = integer('char', 1, true);
export const SIGNED_CHAR = integer('signed char', 1, true);
export const UNSIGNED_CHAR = integer('unsigned char', 1, false);
export const SHORT = integer('short', 2, true);
export const UNSIGNED_SHORT = integer('unsigned short', 2, false);
export const INT = integer('int', 4, true);
export const UNSIGNED = integer('unsigned int', 4, false);
export const LONG = integer('long', 4, true);
export const UNSIGNED_LONG = integer('unsigned long', 4, false);
export const FLOAT: Real = { kind: 'real', name: 'float', size: 4 };
export const DOUBLE: Real = { kind: 'real', name: 'double', size: 8 };

export const depthOf = (type: Type): number =>
  type.kind === 'record' ? (type.definition.layout?.depth ?? 0) : (type.depth ?? 0);

/** A pointer does not count the records within its target, since nothing that walks a type goes into them. */
export const pointerTo = (target: Type, kind: Pointer['kind'] = 'pointer'): Pointer => ({
  kind,
  target,
  depth: (target.depth ?? 0) + 1,
});

export const arrayOf = (element: Type, length?: number): ArrayType => ({
  kind: 'array',
  element,
  length,
  depth: depthOf(element) + 1,
});

export function functionReturning(result: Type, parameters?: Type[], variadic = false): FunctionType {
  const deepest = (parameters ?? []).reduce((most, { depth = 0 }) => Math.max(most, depth), result.depth ?? 0);
  return { kind: 'function', result, parameters, variadic, options: {}, depth: deepest + 1 };
}

export const isArithmetic = (type: Type): type is Integer | Real => type.kind === 'integer' || type.kind === 'real';

export const isScalar = (type: Type): boolean => isArithmetic(type) || type.kind === 'pointer';

export const isAggregate = (type: Type): type is ArrayType | RecordType =>
  type.kind === 'array' || type.kind === 'record';

export const isSingle = (type: Type): boolean => type.kind === 'real' && type.size === 4;

/** Pointers compare and divide as unsigned numbers do. */
export const isUnsigned = (type: Type): boolean => type.kind === 'pointer' || (type.kind === 'integer' && !type.signed);

/** An array's qualifiers are its elements'. */
export function qualify(type: Type, { constant, volatile, atomic, only }: Qualifiers): Type {
  if (!(constant || volatile) || type.kind === 'function') return type;
  if (type.kind === 'array') return { ...type, element: qualify(type.element, { constant, volatile, atomic, only }) };
  return {
    ...type,
    constant: type.constant || constant,
    volatile: type.volatile || volatile,
    atomic: type.atomic || atomic,
    only: type.only ?? only,
  };
}

export function qualifiersOf(type: Type): Qualifiers {
  if (type.kind === 'array') return qualifiersOf(type.element);
  return type.kind === 'record' ? qualify(type, type.definition.qualifiers) : type;
}

export const isVolatile = (type: Type): boolean => qualifiersOf(type).volatile === true;

export function unqualified<Kind extends Type>(type: Kind): Kind {
  if (!type.constant && !type.volatile) return type;
  return { ...type, constant: false, volatile: false, atomic: false, only: undefined };
}

export function isComplete(type: Type): boolean {
  if (type.kind === 'array') return type.length !== undefined;
  if (type.kind === 'record') return type.definition.layout !== undefined;
  return type.kind !== 'void' && type.kind !== 'function';
}

/** Zero for a type that is not complete. */
export function sizeOf(type: Type): number {
  switch (type.kind) {
    case 'integer':
    case 'real':
      return type.size;
    case 'pointer':
    case 'reference':
      return 4;
    case 'array':
      return sizeOf(type.element) * (type.length ?? 0);
    case 'record':
      return type.definition.layout?.size ?? 0;
    default:
      return 0;
  }
}

export function integerStorage(size: number, signed: boolean): IntegerType {
  if (size === 1) return signed ? 'i8' : 'u8';
  if (size === 2) return signed ? 'i16' : 'u16';
  return 'i32';
}

/** How the IR holds a value of the type. An array, a record or a function stands for its address. */
export function storageOf(type: Type): ScalarType {
  if (type.kind === 'integer') return integerStorage(type.size, type.signed);
  if (type.kind === 'real') return type.size === 4 ? 'f32' : 'f64';
  return 'pointer';
}

/** The integer promotions. Every value of a narrower type, signed or not, is an `int`. */
export function promoted(type: Type): Type {
  return type.kind === 'integer' && (type.size < 4 || type.enumeration) ? INT : unqualified(type);
}

/** The type in which a value is passed when there is no prototype. */
export const promotedArgument = (type: Type): Type => (type.kind === 'real' ? DOUBLE : promoted(type));
