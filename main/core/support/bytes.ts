export const NO_BYTES = new Uint8Array(0);

export function concatBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(pieces.reduce((total, piece) => total + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    joined.set(piece, offset);
    offset += piece.length;
  }
  return joined;
}

/** The engine keeps arrays up to this length on its own heap, where they are cheap. */
export const SHORT_LENGTH = 64;

/** A view of an array costs more than copying a short stretch by hand. */
export function copyBytes(from: Uint8Array, start: number, to: Uint8Array, place: number, count: number): void {
  if (count <= SHORT_LENGTH) for (let index = 0; index < count; index++) to[place + index] = from[start + index];
  else to.set(count === from.length ? from : from.subarray(start, start + count), place);
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const roundUp = (value: number, multiple: number): number => Math.ceil(value / multiple) * multiple;

export const equalBytes = (left: Uint8Array, right: Uint8Array): boolean =>
  left.length === right.length && left.every((byte, index) => byte === right[index]);
