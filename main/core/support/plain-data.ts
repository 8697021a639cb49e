// Node state is plain data: primitives, arrays, records and typed arrays, as a tree with no shared mutable parts.

/**
 * Marks a value that nothing will change again (a file's bytes, a parsed script), nor anything inside it.
 * Copies of the node then share it, which keeps checkpoints cheap. Wrap a typed array in a record to seal it.
 */
export const seal = <Value extends object>(value: Value): Readonly<Value> => Object.freeze(value);

/** A deep copy. Throws on anything that a saved node could not hold, so a stray closure or Map is found at once. */
export function copyData<Value>(value: Value): Value {
  if (typeof value === 'function') throw new TypeError('Node state must not hold a function.');
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) return (value as unknown as Uint8Array).slice() as Value;
  if (Object.isFrozen(value)) return value;
  if (Array.isArray(value)) return value.map(copyData) as Value;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype !== Object.prototype && prototype !== null) {
    throw new TypeError(`Node state must not hold a ${value.constructor.name}.`);
  }
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(value)) setEntry(copy, key, copyData((value as Record<string, unknown>)[key]));
  return copy as Value;
}

/** Looks up a name that a user chose: `constructor` and `__proto__` are names like any other. */
export function getEntry<Value>(record: Readonly<Record<string, Value>>, key: string): Value | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

export function setEntry<Value>(record: Record<string, Value>, key: string, value: Value): void {
  if (key !== '__proto__') record[key] = value;
  else Object.defineProperty(record, key, { value, writable: true, enumerable: true, configurable: true });
}
