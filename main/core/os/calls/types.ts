// The types of the system's interface, described once for the dispatcher, the Pascal and C insert files and help.

export interface Field {
  name: string;
  type: GuestType;
  /** In a packed record, for a field that is not whole bytes. */
  bits?: number;
}

export type Shape =
  | { kind: 'builtin'; c: string }
  | { kind: 'alias'; target: GuestType }
  | { kind: 'subrange'; low: number; high: number }
  | { kind: 'enumeration'; members: string[] }
  /** Member n is bit n, from the least significant. */
  | { kind: 'set'; element: GuestType }
  | { kind: 'array'; element: GuestType; low: number; count: number }
  | { kind: 'pointer'; target: GuestType }
  /** A pointer to a routine that takes its arguments by address. */
  | { kind: 'routine'; parameters: Field[]; result?: GuestType }
  /** Several variants overlay each other. C reaches the fields of one with a `cName` through a member so named. */
  | { kind: 'record'; packed?: boolean; variants: { cName?: string; fields: Field[] }[] };

export interface GuestType {
  /** As in Pascal, and as in C too unless it is built in. */
  name: string;
  size: number;
  shape: Shape;
  summary?: string;
}

/** A type that a call can take or give as one JavaScript value. */
export interface ScalarType<Value = number> extends GuestType {
  size: 1 | 2 | 4;
  decode(bits: number): Value;
  encode(value: Value): number;
}

function numeric(name: string, size: 1 | 2 | 4, signed: boolean, shape: Shape, summary?: string): ScalarType {
  const spare = 32 - size * 8;
  const decode = (bits: number) => (signed ? (bits << spare) >> spare : bits);
  return { name, size, shape, summary, decode, encode: (value) => value };
}

export const integer = numeric('integer', 2, true, { kind: 'builtin', c: 'short' });
export const integer32 = numeric('integer32', 4, true, { kind: 'builtin', c: 'long' });
export const char = numeric('char', 1, false, { kind: 'builtin', c: 'char' });
export const univPointer = numeric('univ_ptr', 4, false, { kind: 'builtin', c: 'void *' });
export const string: GuestType = { name: 'string', size: 80, shape: { kind: 'builtin', c: 'char' } };
export const double: GuestType = { name: 'double', size: 8, shape: { kind: 'builtin', c: 'double' } };

/** Compiled code tests only the sign bit, and so does the system. */
export const boolean: ScalarType<boolean> = {
  name: 'boolean',
  size: 1,
  shape: { kind: 'builtin', c: 'boolean' },
  decode: (bits) => bits >= 0x80,
  encode: (value) => (value ? -1 : 0),
};

export function alias<Target extends GuestType>(name: string, target: Target, summary?: string): Target {
  return { ...target, name, summary, shape: { kind: 'alias', target } };
}

/** Decoded without a range check. One with no negative values is unsigned. */
export function subrange(name: string, low: number, high: number, summary?: string): ScalarType {
  const fitsWord = low < 0 ? low >= -0x8000 && high <= 0x7fff : high <= 0xffff;
  return numeric(name, fitsWord ? 2 : 4, low < 0, { kind: 'subrange', low, high }, summary);
}

/** Decoded as the ordinal. */
export function enumeration(name: string, members: string[], summary?: string): ScalarType {
  return numeric(name, 2, false, { kind: 'enumeration', members }, summary);
}

/** Of at most 16 members; decoded as a mask. */
export function setOf(name: string, element: GuestType, summary?: string): ScalarType {
  return numeric(name, 2, false, { kind: 'set', element }, summary);
}

export function arrayOf(name: string, element: GuestType, low: number, high: number, summary?: string): GuestType {
  const count = high - low + 1;
  return { name, size: element.size * count, summary, shape: { kind: 'array', element, low, count } };
}

export function pointerTo(name: string, target: GuestType, summary?: string): ScalarType {
  return numeric(name, 4, false, { kind: 'pointer', target }, summary);
}

export function routinePointer(name: string, parameters: Field[], result?: GuestType, summary?: string): ScalarType {
  return numeric(name, 4, false, { kind: 'routine', parameters, result }, summary);
}

export const field = (name: string, type: GuestType, bits?: number): Field => ({ name, type, bits });

/** Fields must leave no gaps, so that Pascal, C and GCC agree on where they are. */
export function record(
  name: string,
  layout: Field[] | Omit<Extract<Shape, { kind: 'record' }>, 'kind'>,
  summary?: string,
): GuestType {
  const shape: Shape = { kind: 'record', ...(Array.isArray(layout) ? { variants: [{ fields: layout }] } : layout) };
  const bitsIn = (fields: Field[]) => fields.reduce((total, { type, bits }) => total + (bits ?? type.size * 8), 0);
  return { name, size: Math.max(...shape.variants.map(({ fields }) => bitsIn(fields))) / 8, shape, summary };
}
