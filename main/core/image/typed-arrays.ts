// Typed arrays go beside the JSON, in one entry. Most of a node's memory is zero, so only the runs that are not
// get stored. Elements are little-endian, as on every host that Backplane runs on.
import { concatBytes } from '../support/bytes.ts';
import { getEntry } from '../support/plain-data.ts';
import type { Entries } from './archive.ts';
import { damaged } from './image-error.ts';
import { LARGEST_IMAGE, tooLarge } from './outline.ts';

export const ARRAYS_NAME = 'arrays.bin';
const BLOCK_BYTES = 1024;

const ARRAY_TYPES: Record<string, new (buffer: ArrayBuffer) => ArrayBufferView> = {
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
};

const TYPE_NAMES = Object.keys(ARRAY_TYPES);

interface StoredArray {
  type: string;
  byteLength: number;
  /** Where the runs come from, if not ARRAYS_NAME. */
  entry?: string;
  /** Offset in the array, offset in the entry, length. */
  runs: [number, number, number][];
}

const isSize = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;

/** By hand, since a schema would take longer than the rest of the opening: each page of the paging file is an array. */
function isStoredArray(description: unknown): description is StoredArray {
  const { type, byteLength, entry = '', runs } = Object(description) as Record<string, unknown>;
  const isRun = (run: unknown) => Array.isArray(run) && run.length === 3 && run.every(isSize);
  const areNames = typeof type === 'string' && typeof entry === 'string';
  return areNames && isSize(byteLength) && Array.isArray(runs) && runs.every(isRun);
}

export function isZero(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] !== 0) return false;
  return true;
}

export class ArrayWriter {
  private readonly pieces: Uint8Array[] = [];
  private length = 0;

  /** `elsewhere` holds the arrays whose bytes, but for zeros at the end, some entry has already. */
  constructor(private readonly elsewhere: Map<ArrayBufferView, { entry: string; length: number }>) {}

  store(array: ArrayBufferView): StoredArray {
    const { byteLength } = array;
    const type = TYPE_NAMES.find((name) => array instanceof ARRAY_TYPES[name]);
    if (!type) throw new TypeError(`Node state must not hold a ${array.constructor.name}.`);
    const file = this.elsewhere.get(array);
    if (file) return { type, byteLength, entry: file.entry, runs: [[0, 0, file.length]] };
    const bytes = new Uint8Array(array.buffer, array.byteOffset, byteLength);
    const runs: StoredArray['runs'] = [];
    for (let start = 0; start < byteLength; start += BLOCK_BYTES) {
      const end = Math.min(byteLength, start + BLOCK_BYTES);
      if (isZero(bytes, start, end)) continue;
      const last = runs.at(-1);
      if (last && last[0] + last[2] === start) last[2] += end - start;
      else runs.push([start, this.length, end - start]);
      this.length += end - start;
    }
    for (const [start, , length] of runs) this.pieces.push(bytes.subarray(start, start + length));
    return { type, byteLength, runs };
  }

  finish(): Uint8Array {
    return concatBytes(this.pieces);
  }
}

export class ArrayReader {
  private allocated = 0;

  constructor(private readonly entries: Entries) {}

  load(description: unknown): ArrayBufferView {
    if (!isStoredArray(description)) throw damaged('an array is wrongly described');
    const { type, byteLength, entry = ARRAYS_NAME, runs } = description;
    const ArrayType = getEntry(ARRAY_TYPES, type);
    const source = this.entries.get(entry);
    if (!ArrayType || !source) throw damaged('an array is of no known type, or its bytes are missing');
    this.allocated += byteLength;
    if (this.allocated > LARGEST_IMAGE) throw tooLarge();
    const bytes = new Uint8Array(byteLength);
    let filled = 0;
    for (const [start, from, length] of runs) {
      if (start < filled || from + length > source.length) throw damaged(`an array does not fit ${entry}`);
      bytes.set(source.subarray(from, from + length), start);
      filled = start + length;
    }
    return new ArrayType(bytes.buffer);
  }
}
