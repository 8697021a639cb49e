// Any plain data to JSON and back, so that no part of the node needs code of its own to be saved. What JSON cannot
// hold becomes a record with a `$` key that says what it stands for.
import { seal, setEntry } from '../support/plain-data.ts';
import { damaged } from './image-error.ts';
import type { ArrayReader, ArrayWriter } from './typed-arrays.ts';

type Fields = Record<string, unknown>;

const isPlainJson = (value: unknown): boolean =>
  typeof value === 'string' || typeof value === 'boolean' || (Number.isFinite(value) && !Object.is(value, -0));

/** The result shares parts with `root`. */
export function encodeValue(root: unknown, arrays: ArrayWriter): unknown {
  const sealedIds = new Map<object, number>();

  function encode(value: unknown): unknown {
    if (isPlainJson(value)) return value;
    if (value === undefined) return { $: 'undefined' };
    if (typeof value === 'bigint') return { $: 'bigint', value: String(value) };
    if (Object.is(value, -0)) return { $: 'number', value: '-0' };
    if (typeof value === 'number') return { $: 'number', value: String(value) };
    if (typeof value === 'function') throw new TypeError('Node state must not hold a function.');
    if (typeof value !== 'object' || value === null) return value;
    if (ArrayBuffer.isView(value)) return { $: 'array', value: arrays.store(value) };
    if (!Object.isFrozen(value)) return encodeContainer(value);
    if (sealedIds.has(value)) return { $: 'same', id: sealedIds.get(value) };
    const id = sealedIds.size;
    sealedIds.set(value, id);
    return { $: 'sealed', id, value: encodeContainer(value) };
  }

  function encodeContainer(value: object): unknown {
    if (Array.isArray(value)) return Array.from(value, (item, at) => (at in value ? encode(item) : { $: 'hole' }));
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype !== Object.prototype && prototype !== null) {
      throw new TypeError(`Node state must not hold a ${value.constructor.name}.`);
    }
    const fields = encodeFields(value as Fields);
    return Object.hasOwn(value, '$') ? { $: 'record', value: fields } : fields;
  }

  /** Most records, such as the entries of a page table, are JSON as they stand. */
  function encodeFields(record: Fields): Fields {
    let result = record;
    for (const key of Object.keys(record)) {
      const encoded = encode(record[key]);
      if (encoded === record[key]) continue;
      if (result === record) result = { ...record };
      setEntry(result, key, encoded);
    }
    return result;
  }

  return encode(root);
}

/** It uses `root` up. */
export function decodeValue(root: unknown, arrays: ArrayReader): unknown {
  const sealed = new Map<unknown, unknown>();

  function decode(json: unknown): unknown {
    if (typeof json !== 'object' || json === null) return json;
    if (!Array.isArray(json))
      return Object.hasOwn(json, '$') ? decodeTagged(json as Fields) : decodeFields(json as Fields);
    const items: unknown[] = new Array(json.length);
    for (const [at, item] of json.entries()) if (item?.$ !== 'hole') items[at] = decode(item);
    return items;
  }

  function decodeFields(record: Fields): Fields {
    for (const key of Object.keys(record)) {
      const field = record[key];
      const decoded = decode(field);
      if (decoded !== field) setEntry(record, key, decoded);
    }
    return record;
  }

  function decodeTagged({ $: tag, id, value }: Fields): unknown {
    switch (tag) {
      case 'undefined':
        return undefined;
      case 'number':
        return Number(value);
      case 'bigint':
        return BigInt(value as string);
      case 'array':
        return arrays.load(value);
      case 'record':
        if (typeof value !== 'object' || Array.isArray(value)) throw damaged('a record is of the wrong kind');
        return decodeFields(value as Fields);
      case 'sealed':
        sealed.set(id, seal(decode(value) as object));
        return sealed.get(id);
      case 'same':
        if (!sealed.has(id)) throw damaged('a shared value is missing');
        return sealed.get(id);
      default:
        throw damaged('a value is of no known kind');
    }
  }

  return decode(root);
}
