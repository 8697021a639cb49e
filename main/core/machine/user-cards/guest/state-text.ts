// Runs inside the sandbox (see runtime.ts). A card's state to text and back, refusing what is not plain data.

export interface StateText {
  write(state: unknown): string;
  read(text: string): unknown;
}

export function createStateText(): StateText {
  /** What JSON cannot hold becomes a record with this key. Images hold such text, so its form must stay. */
  const TAG = '$kind';
  const TYPED_ARRAYS = [
    Uint8Array,
    Int8Array,
    Uint8ClampedArray,
    Uint16Array,
    Int16Array,
    Uint32Array,
    Int32Array,
    Float32Array,
    Float64Array,
  ];
  const DEEPEST = 32;
  type Path = (string | number)[];

  const nameOf = (path: Path) =>
    `state${path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('')}`;

  function refuse(path: Path, what: string): never {
    throw new Error(`${nameOf(path)} ${what}`);
  }

  function refuseKind(path: Path, kind: string): never {
    refuse(path, `is a ${kind}; state holds only numbers, booleans, strings, arrays, typed arrays and plain objects`);
  }

  const isAsInJson = (value: unknown) =>
    typeof value === 'number' ? value - value === 0 : typeof value === 'boolean' || typeof value === 'string';

  function encode(value: unknown, path: Path, seen: Map<object, Path>): unknown {
    if (value === null || isAsInJson(value)) return value;
    if (value === undefined) return { [TAG]: 'undefined' };
    if (typeof value === 'number') return { [TAG]: 'number', value: `${value}` };
    if (typeof value !== 'object') refuseKind(path, typeof value);
    const other = seen.get(value);
    if (other) refuse(path, `is the same object as ${nameOf(other)}; keep a copy or an index instead`);
    if (path.length > DEEPEST) refuse(path.slice(0, 1), `is nested more than ${DEEPEST} deep`);
    // A constant cannot change, so copies of it are as good as itself.
    if (!Object.isFrozen(value)) seen.set(value, path);
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Object.prototype || prototype === null) {
      const copy = Object.create(null);
      for (const key of Object.keys(value)) {
        if (key === TAG) refuse(path, `cannot have the key ${TAG}`);
        const item = (value as Record<string, unknown>)[key];
        copy[key] = isAsInJson(item) ? item : encode(item, [...path, key], seen);
      }
      return copy;
    }
    if (prototype === Array.prototype) {
      const items = value as unknown[];
      if (items.findIndex((item) => !isAsInJson(item)) < 0) return items;
      return Array.from(items, (item, index) => encode(item, [...path, index], seen));
    }
    const kind = TYPED_ARRAYS.find((each) => each.prototype === prototype);
    if (!kind) refuseKind(path, prototype.constructor?.name ?? 'class instance');
    return { [TAG]: kind.name, value: (value as Uint8Array).join() };
  }

  function decode(_key: string, item: Record<string, string> | null): unknown {
    const tag = item?.[TAG];
    if (!item || tag === undefined) return item;
    if (tag === 'number') return Number(item.value);
    const kind = TYPED_ARRAYS.find(({ name }) => name === tag) as typeof Uint8Array | undefined;
    return kind && new kind((item.value === '' ? [] : item.value.split(',')) as unknown as number[]);
  }

  return {
    write: (state) => JSON.stringify(encode(state, [], new Map())),
    read: (text) => JSON.parse(text, text.includes(TAG) ? decode : undefined),
  };
}
