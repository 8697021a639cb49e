// How a controller declares its registers, and the views through which its behaviour uses them by name.
import type { AccessSize } from '../../cpu/processor.ts';

export type AccessMode = 'read-write' | 'read-only' | 'write-only';
/** A `strobe` acts when a one is written to it, and reads as zero. */
export type FieldMode = 'read-write' | 'read-only' | 'write-1-to-clear' | 'strobe';

export interface Field<Width extends number = number> {
  low: number;
  width: Width;
  mode: FieldMode;
  summary: string;
}

export type Fields = Record<string, Field>;

export interface Register<Declared extends Fields = Fields> {
  /** As the processor sees it. */
  offset: number;
  size: AccessSize;
  mode: AccessMode;
  summary: string;
  /** Bits in no field are reserved, and read as zero. */
  fields?: Declared;
  /** What each value means. Writing any other is a misuse. */
  values?: Record<number, string>;
  /** At power-on. */
  initial?: number;
  /** Writing it while the card is busy is a misuse, except for these values. */
  whileIdle?: { except?: number[] };
  /** It answers only while the controller's `bank` gives this name. */
  bank?: string;
}

export type Registers = Record<string, Register>;

export const bit = (low: number, mode: FieldMode, summary: string): Field<1> => ({ low, width: 1, mode, summary });

export function bits(high: number, low: number, mode: FieldMode, summary: string): Field {
  return { low, width: high - low + 1, mode, summary };
}

const ofSize =
  (size: AccessSize) =>
  <Declared extends Fields = Record<never, Field>>(
    offset: number,
    mode: AccessMode,
    summary: string,
    more: Omit<Register<Declared>, 'offset' | 'size' | 'mode' | 'summary'> = {},
  ): Register<NoInfer<Declared>> => ({ offset, size, mode, summary, ...more });

export const byte = ofSize(1);
export const word = ofSize(2);
export const long = ofSize(4);

export const SIZE_NAMES = { 1: 'byte', 2: 'word', 4: 'long' } as const;

/** A single bit is a boolean. */
export type RegisterView<Declared extends Register = Register<Record<never, Field>>> = { value: number } & {
  -readonly [Name in keyof NonNullable<Declared['fields']>]: NonNullable<Declared['fields']>[Name] extends Field<1>
    ? boolean
    : number;
};

export const maskOf = ({ low, width }: Field): number => ((2 ** width - 1) << low) >>> 0;

export const fieldValue = (field: Field, value: number): number => (value & maskOf(field)) >>> field.low;

/** The bits of the fields that have one of these modes. */
export function maskOfModes({ fields = {} }: Register, ...modes: FieldMode[]): number {
  return Object.values(fields).reduce((mask, field) => (modes.includes(field.mode) ? mask | maskOf(field) : mask), 0);
}

/** Gives `holder`, which has the register's whole value, a property for each field. */
export function withFields({ fields = {} }: Register, holder: { value: number }): RegisterView {
  for (const [name, field] of Object.entries(fields)) {
    const mask = maskOf(field);
    Object.defineProperty(holder, name, {
      get: () => (field.width === 1 ? (holder.value & mask) !== 0 : fieldValue(field, holder.value)),
      set(value: number | boolean) {
        holder.value = ((holder.value & ~mask) | ((Number(value) << field.low) & mask)) >>> 0;
      },
    });
  }
  return holder;
}
