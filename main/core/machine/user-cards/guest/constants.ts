// Runs inside the sandbox (see runtime.ts). Whatever a handler changes outside `card` is undone after it, which would
// puzzle the author. So all that the file's top level can reach is frozen, or else watched, and a change is reported.
import type { Ask } from './runtime.ts';

/** Evaluates an expression among the file's own top-level names. */
export type Scope = (expression: string) => unknown;

/** Gives a function that throws if something which cannot be frozen has changed. `words` may be top-level names. */
export function guardConstants(ask: Ask, root: unknown, scope: Scope, words: string[]): () => void {
  const variables: string[] = [];
  const tables: [name: string, buffer: ArrayBufferLike][] = [];
  const seen = new Set<unknown>();

  function complain(name: string): never {
    throw new Error(`${name} is outside the card, where nothing may change; keep it in state`);
  }

  function freeze(value: unknown, name: string): void {
    // A regular expression writes to itself as it matches.
    if (Object(value) !== value || seen.has(value) || value instanceof RegExp) return;
    seen.add(value);
    if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) {
      tables.push([name, value instanceof ArrayBuffer ? value : value.buffer]);
      return;
    }
    if (value instanceof Map || value instanceof Set) {
      for (const item of value.values()) freeze(item, name);
      for (const method of ['set', 'add', 'delete', 'clear']) Reflect.set(value, method, () => complain(name));
    }
    for (const [key, { value: item }] of Object.entries(Object.getOwnPropertyDescriptors(Object.freeze(value)))) {
      if (key !== 'prototype') freeze(item, name);
    }
  }

  for (const word of words) {
    try {
      const value = scope(word);
      if (value !== undefined && value === Reflect.get(globalThis, word)) continue;
      freeze(value, word);
      scope(`${word} = ${word}`);
      if (typeof value !== 'function' && !Object.hasOwn(globalThis, word)) variables.push(word);
    } catch {
      // It is a constant, or no name of the top level at all.
    }
  }
  freeze(root, 'The declaration');
  Object.freeze(globalThis);

  const readVariables = scope(`() => [${variables}]`) as () => unknown[];
  const firstValues = readVariables();
  function check(): void {
    const changed = readVariables().findIndex((value, index) => !Object.is(value, firstValues[index]));
    if (changed >= 0) complain(variables[changed]);
    // The host remembers each table from this first look, and compares faster than a script can.
    for (const [index, [name, buffer]] of tables.entries()) if (!ask('isUnchanged', [index], buffer)) complain(name);
  }
  check();
  return variables.length + tables.length > 0 ? check : () => {};
}
