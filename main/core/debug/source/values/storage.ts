// Reading a value from its place, taking it apart, and turning numbers into bytes. Reading changes nothing: no page
// comes in, and a card's registers are looked at, not read.
import { peekBus } from '../../../machine/bus/slave-cycles.ts';
import { offsetInPage } from '../../../machine/mmu.ts';
import { GuestMemory } from '../../../os/memory/guest-memory.ts';
import { complaint } from '../../../os/status/status.ts';
import { concatBytes, NO_BYTES, viewOf } from '../../../support/bytes.ts';
import { hex } from '../../../support/text.ts';
import type { Location } from '../../../toolchain/dwarf/source/locations.ts';
import type { DebugField, DebugType } from '../../../toolchain/ir/debug-types.ts';
import type { Scope } from './scope.ts';
import { encodingOf, isScalar, isSigned, plain, sizeOf, strideOf, type TypeOf, typeName, type Value } from './value.ts';

export const FIRST_FLOAT_REGISTER = 16;
const LARGEST_READ = 1 << 20;
const EXTENDED = { size: 12, bias: 16383, fractionBits: 63 };

export const numberOf = (bytes: Uint8Array): bigint => bytes.reduce((total, byte) => (total << 8n) | BigInt(byte), 0n);

export const bytesOfNumber = (number: bigint, size: number): Uint8Array =>
  new Uint8Array(size).map((_, index) => Number(BigInt.asUintN(8, number >> BigInt(8 * (size - 1 - index)))));

export function bytesOfReal(real: number, size: number): Uint8Array {
  const view = viewOf(new Uint8Array(Math.max(size, 8)));
  if (size === 4) view.setFloat32(0, real);
  else view.setFloat64(0, real);
  if (size === EXTENDED.size) {
    // A double too small to be normal becomes zero.
    const double = view.getBigUint64(0);
    const [sign, exponent] = [Number(double >> 63n) << 15, Number((double >> 52n) & 0x7ffn)];
    view.setUint32(0, (sign | (exponent === 0x7ff ? 0x7fff : exponent && exponent - 1023 + EXTENDED.bias)) << 16);
    view.setBigUint64(4, exponent === 0 ? 0n : BigInt.asUintN(64, (double << 11n) | (1n << 63n)));
  }
  return new Uint8Array(view.buffer, 0, size);
}

export function realOf(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  if (bytes.length === 4) return view.getFloat32(0);
  if (bytes.length === 8) return view.getFloat64(0);
  if (bytes.length !== EXTENDED.size) throw complaint(`a real of ${bytes.length} bytes cannot be read`);
  const [head, mantissa] = [view.getUint16(0), view.getBigUint64(4)];
  const [sign, exponent] = [head >> 15 ? -1 : 1, head & 0x7fff];
  if (exponent === 0x7fff) return BigInt.asUintN(EXTENDED.fractionBits, mantissa) ? Number.NaN : sign * Infinity;
  return sign * (Number(mantissa) / 2 ** EXTENDED.fractionBits) * 2 ** (exponent - EXTENDED.bias);
}

/** A value that is in no place. */
export function constant(type: DebugType, number: bigint | number): Value {
  const isReal = encodingOf(type) === 'real';
  const whole = () => (typeof number === 'bigint' ? number : BigInt(Number.isFinite(number) ? Math.trunc(number) : 0));
  const bytes = isReal ? bytesOfReal(Number(number), sizeOf(type)) : bytesOfNumber(whole(), sizeOf(type));
  return { type, location: { kind: 'bytes', bytes } };
}

export function peekMemory(
  { kernel, space }: Pick<Scope, 'kernel' | 'space'>,
  address: number,
  length: number,
): Uint8Array | undefined {
  const memory = new GuestMemory(kernel, space).peek(address, length);
  if (memory) return memory;
  const bytes = new Uint8Array(length);
  for (let index = 0; index < length; index++) {
    const entry = kernel.machine.mmu.entryAt(space, address + index);
    const isDevice = entry && entry.frame === undefined;
    const byte = isDevice ? peekBus(kernel.machine, entry.device + offsetInPage(address + index)) : undefined;
    if (byte === undefined) return undefined;
    bytes[index] = byte;
  }
  return bytes;
}

function readLocation(scope: Scope, location: Location, size: number): Uint8Array {
  if (size > LARGEST_READ) throw complaint('the value is too large to read at once');
  switch (location.kind) {
    case 'memory': {
      const bytes = peekMemory(scope, location.address, size);
      if (!bytes) throw complaint(`there is no memory at ${hex(location.address)}`);
      return bytes;
    }
    case 'register': {
      const { register } = location;
      const float =
        register >= FIRST_FLOAT_REGISTER ? scope.frame?.live?.float[register - FIRST_FLOAT_REGISTER] : undefined;
      const whole = scope.frame?.general[register];
      if (float !== undefined) return bytesOfReal(float, size);
      if (whole === undefined) throw complaint('its register has been used again since');
      return bytesOfNumber(BigInt(whole), size);
    }
    case 'number':
      return bytesOfNumber(BigInt(location.value), size);
    case 'bytes':
      if (location.bytes.length < size) throw complaint('the value is only partly known');
      return location.bytes.subarray(0, size);
    case 'pieces': {
      let bytes: Uint8Array = NO_BYTES;
      for (const piece of location.pieces) {
        if (bytes.length < size) bytes = concatBytes([bytes, readLocation(scope, piece.location, piece.size)]);
      }
      return readLocation(scope, { kind: 'bytes', bytes }, size);
    }
    case 'absent':
      throw complaint('optimised away');
  }
}

/** How many bytes hold it. */
export const spanOf = ({ type, bits }: Value): number =>
  bits ? Math.ceil((bits.offset + bits.width) / 8) : sizeOf(type);

export const readBytes = (scope: Scope, value: Value): Uint8Array => readLocation(scope, value.location, spanOf(value));

/** All its bits as one unsigned number. */
export function readBits(scope: Scope, value: Value): bigint {
  const { bits } = value;
  const whole = numberOf(readBytes(scope, value));
  return bits ? BigInt.asUintN(bits.width, whole >> BigInt(8 * spanOf(value) - bits.offset - bits.width)) : whole;
}

/** A real gives a number, and any other scalar a bigint. An array or a routine stands for its address. */
export function readScalar(scope: Scope, value: Value): bigint | number {
  const { type, location, bits } = value;
  const { kind } = plain(type);
  if ((kind === 'array' || kind === 'routine') && location.kind === 'memory') return BigInt(location.address);
  if (!isScalar(type)) throw complaint(`a value of type ${typeName(type, scope.language)} is not a number`);
  if (encodingOf(type) === 'real') return realOf(readBytes(scope, value));
  const number = readBits(scope, value);
  if (encodingOf(type) === 'boolean') return number === 0n ? 0n : 1n;
  return isSigned(type, scope.language) ? BigInt.asIntN(bits?.width ?? 8 * sizeOf(type), number) : number;
}

function locationWithin(scope: Scope, whole: Value, offset: number): Location {
  const { location } = whole;
  if (location.kind === 'memory') return { kind: 'memory', address: (location.address + offset) >>> 0 };
  if (location.kind === 'absent') return location;
  if (location.kind === 'pieces') {
    // The other pieces may be gone while this one is still there.
    let start = 0;
    for (const [index, { size }] of location.pieces.entries()) {
      if (start === offset) return { kind: 'pieces', pieces: location.pieces.slice(index) };
      start += size;
    }
  }
  return { kind: 'bytes', bytes: readBytes(scope, whole).subarray(offset) };
}

function partOf(scope: Scope, whole: Value, type: DebugType, bitOffset: number, width?: number): Value {
  const start = (whole.bits?.offset ?? 0) + bitOffset;
  const offset = Math.floor(start / 8);
  const isPacked = width !== undefined || start % 8 !== 0;
  const bits = isPacked ? { offset: start - 8 * offset, width: width ?? 8 * sizeOf(type) } : undefined;
  return { type, location: locationWithin(scope, whole, offset), bits };
}

export const fieldOf = (scope: Scope, record: Value, { type, bitOffset, bitWidth }: DebugField): Value =>
  partOf(scope, record, type, bitOffset, bitWidth);

export const elementOf = (scope: Scope, array: Value, type: TypeOf<'array'>, index: number): Value =>
  partOf(scope, array, type.element, (index - type.low) * strideOf(type), type.bitStride);
