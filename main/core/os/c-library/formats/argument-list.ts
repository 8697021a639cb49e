// The variable arguments of `printf` and `scanf`. A `va_list` is the address of the next one under both compilers.
import { viewOf } from '../../../support/bytes.ts';
import type { CallContext } from '../../calls/routine.ts';
import { decodeReal } from './real-text.ts';

const EXTENDED_BYTES = 12;
const BYTES_BY_SIZE: Partial<Record<string, number>> = { hh: 1, h: 2, ll: 8, q: 8, j: 8 };

/** The 68881's extended format, which is GCC's long double. */
function encodeExtended(value: number): Uint8Array {
  const double = new Uint8Array(8);
  viewOf(double).setFloat64(0, value);
  const { negative, special, mantissa, exponent } = decodeReal(double);
  const shift = 64 - mantissa.toString(2).length;
  const field = special ? 0x7fff : mantissa === 0n ? 0 : exponent - shift + 16383 + 63;
  const bytes = new Uint8Array(EXTENDED_BYTES);
  viewOf(bytes).setUint16(0, field | (negative ? 0x8000 : 0));
  viewOf(bytes).setBigInt64(4, special === 'nan' ? -1n : mantissa << BigInt(shift));
  return bytes;
}

/** `size` is a conversion's length modifier, such as `h` or `ll`. */
export class ArgumentList {
  constructor(
    private readonly call: CallContext,
    private next: number,
  ) {}

  takeLong(): number {
    return this.call.memory.readSigned(this.takeSlot(4), 4);
  }

  takeAddress(): number {
    return this.takeLong() >>> 0;
  }

  takeInteger(size: string, signed: boolean): bigint {
    const bytes = this.integerBytes(size);
    const first = BigInt(this.takeLong());
    const bits = bytes === 8 ? (first << 32n) | BigInt(this.takeAddress()) : first;
    return signed ? BigInt.asIntN(8 * bytes, bits) : BigInt.asUintN(8 * bytes, bits);
  }

  takeReal(size: string): Uint8Array {
    const bytes = this.isExtended(size) ? EXTENDED_BYTES : 8;
    return this.call.memory.readBytes(this.takeSlot(bytes), bytes);
  }

  /** Through the next argument, which is a pointer. */
  storeInteger(size: string, value: bigint): void {
    const bytes = new Uint8Array(8);
    viewOf(bytes).setBigInt64(0, value);
    this.call.memory.writeBytes(this.takeAddress(), bytes.subarray(8 - this.integerBytes(size)));
  }

  storeReal(size: string, value: number): void {
    if (this.isExtended(size)) this.call.memory.writeBytes(this.takeAddress(), encodeExtended(value));
    else this.call.memory.writeReal(this.takeAddress(), size === '' ? 4 : 8, value);
  }

  private integerBytes(size: string): number {
    return this.isExtended(size) ? 8 : (BYTES_BY_SIZE[size] ?? 4);
  }

  /** Our cc's long double is a double. */
  private isExtended(size: string): boolean {
    return size === 'L' && this.call.gnuConvention;
  }

  private takeSlot(bytes: number): number {
    this.next += bytes;
    return this.next - bytes;
  }
}
