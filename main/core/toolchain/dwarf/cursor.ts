// Reads DWARF's primitive encodings, and never past the end of what it was given.
import { decodeBytes } from '../../support/text.ts';
import { ObjectFormatError } from '../elf/object-file.ts';

const LONGEST_LEB128 = 10;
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
    const text = this.bytes(this.data.indexOf(0, this.offset) - this.offset);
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
  for (const cursor = new Cursor(section); !cursor.atEnd; ) {
    const { offset } = cursor;
    const body = unlessDamaged(() => cursor.unit());
    if (!body) break;
    const unit = unlessDamaged(() => read(body, offset));
    if (unit !== undefined) units.push(unit);
  }
  return units;
}
