// Source types as a debugger needs them. The graph may have cycles through pointers; equal objects are one type.

interface Named {
  name?: string;
}

export interface DebugField {
  name: string;
  type: DebugType;
  /** From the most significant bit of the record's first byte. Variants and union members simply overlap. */
  bitOffset: number;
  /** Present for a bit field. */
  bitWidth?: number;
}

export type DebugType =
  | { kind: 'void' }
  | { kind: 'base'; name: string; size: number; encoding: 'signed' | 'unsigned' | 'char' | 'boolean' | 'real' }
  | ({ kind: 'enumeration'; size: number; members: { name: string; value: number }[] } & Named)
  | ({ kind: 'subrange'; size: number; base: DebugType; low: number; high: number } & Named)
  | ({ kind: 'pointer'; target: DebugType } & Named)
  /** `high` is absent when the size is unknown; `bitStride` is present when elements are packed. */
  | ({ kind: 'array'; element: DebugType; index?: DebugType; low: number; high?: number; bitStride?: number } & Named)
  | ({ kind: 'record' | 'union'; size: number; fields: DebugField[] } & Named)
  | ({ kind: 'set'; size: number; element: DebugType } & Named)
  | ({ kind: 'routine'; result: DebugType; parameters: DebugType[] } & Named)
  | { kind: 'alias'; name: string; target: DebugType }
  /** `volatile` covers Pascal's and C's `device` too. */
  | { kind: 'volatile' | 'const'; target: DebugType };
