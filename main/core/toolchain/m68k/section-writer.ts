// The contents of one section as they grow: big-endian bytes, and the places that hold a symbol's address.
import { roundUp } from '../../support/bytes.ts';
import { encodeText } from '../../support/text.ts';

export interface Reference {
  offset: number;
  symbol: string;
  addend: number;
}

export class SectionWriter {
  length = 0;
  references: Reference[] = [];
  /** Zeros at the end are not stored, so a large array with no initial value costs nothing. */
  private buffer = new Uint8Array(0);

  byte(value: number): void {
    if (this.length >= this.buffer.length) this.reserve(1);
    this.buffer[this.length++] = value;
  }

  word(value: number): void {
    this.byte(value >> 8);
    this.byte(value);
  }

  long(value: number): void {
    this.word(value >> 16);
    this.word(value);
  }

  bytes(values: ArrayLike<number>): void {
    this.reserve(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
  }

  /** With no symbol, the addend is the whole address. */
  address(symbol: string | undefined, addend = 0): void {
    if (symbol !== undefined) this.references.push({ offset: this.length, symbol, addend });
    this.long(symbol === undefined ? addend : 0);
  }

  append(other: SectionWriter): void {
    for (const reference of other.references) {
      this.references.push({ ...reference, offset: this.length + reference.offset });
    }
    this.bytes(other.slice(0, other.length));
  }

  /** LEB128. */
  unsigned(value: number): void {
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.byte((rest % 0x80) | 0x80);
    this.byte(rest);
  }

  signed(value: number): void {
    let rest = value;
    for (; rest < -0x40 || rest >= 0x40; rest = Math.floor(rest / 0x80)) this.byte(rest | 0x80);
    this.byte(rest & 0x7f);
  }

  /** UTF-8, with a NUL after it. */
  text(value: string): void {
    this.bytes(encodeText(value));
    this.byte(0);
  }

  align(alignment: number): void {
    this.length = roundUp(this.length, alignment);
  }

  /** Writes something else at an earlier offset. */
  patch(offset: number, write: () => void): void {
    const end = this.length;
    this.length = offset;
    write();
    this.length = end;
  }

  /** Writes the length of what `write` writes, in a field of `size` bytes before it. */
  withLength(size: 1 | 2 | 4, write: () => void): void {
    const start = this.length;
    this.length += size;
    write();
    const length = this.length - start - size;
    this.patch(start, () => {
      for (let shift = (size - 1) * 8; shift >= 0; shift -= 8) this.byte(length >> shift);
    });
  }

  /** Nothing if no byte was ever written. */
  contents(): Uint8Array | undefined {
    if (this.buffer.length === 0) return undefined;
    return this.slice(0, this.length);
  }

  slice(start: number, end: number): Uint8Array {
    const copy = new Uint8Array(end - start);
    copy.set(this.buffer.subarray(start, end));
    return copy;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(Math.max(this.length + count, this.buffer.length * 2, 256));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
