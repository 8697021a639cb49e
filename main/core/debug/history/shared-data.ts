// Copies of plain data that share with an earlier copy every part that has not changed, and what such a copy costs.
import { copyData, getEntry, setEntry } from '../../support/plain-data.ts';

type Fields = Record<string, unknown>;

/** Estimates of what the engine spends, in bytes. */
const Cost = { object: 32, field: 16, typedArray: 200, character: 2 } as const;

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** Whole words where the alignment allows, since that is four times quicker. */
function unitsOf({ buffer, byteOffset, byteLength }: ArrayBufferView, inWords: boolean): Int32Array | Uint8Array {
  return inWords ? new Int32Array(buffer, byteOffset, byteLength / 4) : new Uint8Array(buffer, byteOffset, byteLength);
}

function isSameArray(array: ArrayBufferView, other: unknown): boolean {
  if (!ArrayBuffer.isView(other) || other.constructor !== array.constructor) return false;
  if (other.byteLength !== array.byteLength) return false;
  const inWords = (array.byteLength | array.byteOffset | other.byteOffset) % 4 === 0;
  const [left, right] = [unitsOf(array, inWords), unitsOf(other, inWords)];
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false;
  return true;
}

/** Like `copyData`, but nothing may ever change the result or `earlier`. */
export function copySharing<Value>(value: Value, earlier: unknown): Value {
  if (!isObject(value)) return value;
  if (ArrayBuffer.isView(value)) {
    return (isSameArray(value, earlier) ? earlier : (value as unknown as Uint8Array).slice()) as Value;
  }
  if (Object.isFrozen(value)) return value;
  if (!isObject(earlier) || ArrayBuffer.isView(earlier) || Object.isFrozen(earlier)) return copyData(value);
  if (!Array.isArray(value))
    return copyRecord(value as Fields, Array.isArray(earlier) ? undefined : (earlier as Fields)) as Value;
  const items = Array.isArray(earlier) ? earlier : undefined;
  const copy = value.map((item, index) => copySharing(item, items?.[index]));
  const isSame = items?.length === copy.length && copy.every((item, index) => Object.is(item, items[index]));
  return (isSame ? items : copy) as Value;
}

function copyRecord(record: Fields, earlier: Fields | undefined): Fields {
  const keys = Object.keys(record);
  const earlierKeys = earlier ? Object.keys(earlier) : [];
  // Looking a key up is what is slow, so values are matched by their places wherever the keys agree.
  const copies = Object.values(record);
  const earlierValues = earlier ? Object.values(earlier) : [];
  let isSame = keys.length === earlierKeys.length;
  for (let index = 0; index < keys.length; index++) {
    const isInPlace = keys[index] === earlierKeys[index];
    const old = isInPlace ? earlierValues[index] : earlier && getEntry(earlier, keys[index]);
    if (isObject(copies[index])) copies[index] = copySharing(copies[index], old);
    // The order of keys is state too: it is the order in which the node visits them.
    isSame &&= isInPlace && Object.is(copies[index], old);
  }
  if (earlier && isSame) return earlier;
  const copy: Fields = {};
  for (const [index, key] of keys.entries()) setEntry(copy, key, copies[index]);
  return copy;
}

/** The bytes that `value` holds and that `other` does not hold in the same place. */
export function bytesBeyond(value: unknown, other?: unknown): number {
  if (value === other) return 0;
  if (typeof value === 'string') return value.length * Cost.character;
  if (!isObject(value)) return 0;
  if (ArrayBuffer.isView(value)) return Cost.typedArray + value.byteLength;
  const otherFields = isObject(other) && !ArrayBuffer.isView(other) ? (other as Fields) : {};
  let total: number = Cost.object;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++)
      total += Cost.field + bytesBeyond(value[index], otherFields[index]);
    return total;
  }
  for (const key of Object.keys(value)) {
    total += Cost.field + bytesBeyond((value as Fields)[key], getEntry(otherFields, key));
  }
  return total;
}
