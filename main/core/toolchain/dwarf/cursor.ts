// Reads DWARF's primitive encodings, and never past the end of what it was given.
import { describeLimit, LIMITS } from '../../support/limits.ts';
import { decodeBytes } from '../../support/text.ts';
import { ObjectFormatError } from '../elf/object-file.ts';

const LONGEST_LEB128 = 10;
/** Every four zero bytes read as a damaged unit. */
const MOST_UNITS_LEFT_OUT = 10_000;
/** Lengths from here up announce 64-bit DWARF, which a 32-bit target has no use for. */
const FIRST_RESERVED_LENGTH = 0xfffffff0;

export const damaged = (cause: string) => new ObjectFormatError(`the debug data ${cause}`);

/** Damaged debug data costs only the answers that depended on it. */
export function unlessDamaged<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof ObjectFormatError) return undefined;
    throw error;
  }
}

/** Entries refer to strings and lists elsewhere, and may all refer to the longest. One pass reads only so much. */
export class Allowance {
  private left = LIMITS.debugData;

  /** Reads at an offset of another section. */
  read<Result>(section: Uint8Array, offset: number, read: (cursor: Cursor) => Result): Result {
    if (this.left < 0) throw damaged(`refers to more than ${describeLimit('debugData')}`);
    const cursor = new Cursor(section, offset);
    try {
      return read(cursor);
    } finally {
      this.left -= cursor.offset - offset;
    }
  }
}

export class Cursor {
  readonly data: Uint8Array;
  readonly end: number;
  offset: number;

  constructor(data: Uint8Array, offset = 0, end = data.length) {
    this.data = data;
    this.offset = offset;
    this.end = end;
  }

  get atEnd(): boolean {
    return this.offset >= this.end;
  }

  /** Gives the offset at which the skipped bytes start. */
  skip(length: number): number {
    if (!(this.offset >= 0 && length >= 0 && this.offset + length <= this.end)) throw damaged('is cut short');
    this.offset += length;
    return this.offset - length;
  }

  unsigned(length: number): number {
    let value = 0;
    for (let at = this.skip(length); at < this.offset; at++) value = value * 256 + this.data[at];
    return value;
  }

  byte(): number {
    return this.data[this.skip(1)];
  }

  signed(length: 1 | 2 | 4): number {
    const spare = 32 - length * 8;
    return (this.unsigned(length) << spare) >> spare;
  }

  unsignedLeb(): number {
    return this.leb(false);
  }

  signedLeb(): number {
    return this.leb(true);
  }

  bytes(length: number): Uint8Array {
    return this.data.subarray(this.skip(length), this.offset);
  }

  string(): string {
    const end = this.data.indexOf(0, this.offset);
    const text = this.bytes((end < 0 ? this.end : end) - this.offset);
    this.skip(1);
    return decodeBytes(text);
  }

  /** A cursor over the next `length` bytes, which this one passes over. */
  part(length: number): Cursor {
    return new Cursor(this.data, this.skip(length), this.offset);
  }

  /** The same for a unit or record that begins with its length. */
  unit(): Cursor {
    const length = this.unsigned(4);
    if (length >= FIRST_RESERVED_LENGTH) throw damaged('is in 64-bit DWARF');
    return this.part(length);
  }

  private leb(signed: boolean): number {
    let value = 0;
    for (let index = 0, scale = 1; index < LONGEST_LEB128; index++, scale *= 128) {
      const byte = this.byte();
      if (byte < 0x80) return value + (signed && byte & 0x40 ? byte - 128 : byte) * scale;
      value += (byte & 0x7f) * scale;
    }
    throw damaged('holds a number that does not end');
  }
}

/** Reads each unit of a section. A damaged unit is left out; a damaged length ends the list. */
export function readUnits<Unit>(section: Uint8Array, read: (body: Cursor, offset: number) => Unit | undefined): Unit[] {
  const units: Unit[] = [];
  let leftOut = 0;
  for (const cursor = new Cursor(section); !cursor.atEnd && leftOut < MOST_UNITS_LEFT_OUT; ) {
    const { offset } = cursor;
    const body = unlessDamaged(() => cursor.unit());
    if (!body) break;
    const unit = unlessDamaged(() => read(body, offset));
    if (unit === undefined) leftOut++;
    else units.push(unit);
  }
  return units;
}
