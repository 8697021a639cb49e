// Which types may stand for which. Domain Pascal goes by structure, not by name.
import { elementCount, type RecordType, type Signature, type Type } from './types.ts';

/** Pairs that are being compared or have been found alike, which also ends the cycles through pointers. */
type Assumed = Map<Type, Set<Type>>;

export const sameFamily = (a: Type, b: Type): boolean =>
  a.kind === 'ordinal' && b.kind === 'ordinal' && a.family === b.family;

/** Whether the two have one structure, and so one layout. */
export function sameType(first: Type, second: Type): boolean {
  const assumed: Assumed = new Map();
  // A work list, since a chain of pointer types may be longer than the stack is deep.
  const pending: [Type, Type][] = [[first, second]];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [a, b] = pair;
    if (a === b || a.kind === 'error' || b.kind === 'error' || assumed.get(a)?.has(b)) continue;
    assumed.set(a, (assumed.get(a) ?? new Set<Type>()).add(b));
    const parts = a.size === b.size && partsToCompare(a, b);
    if (!parts) return false;
    for (const part of parts) pending.push(part);
  }
  return true;
}

type Parts = [Type, Type][] | false;

/** False if the two differ already; otherwise the pairs of components that must be alike too. */
function partsToCompare(a: Type, b: Type): Parts {
  switch (a.kind) {
    case 'ordinal':
      return sameFamily(a, b) && [];
    case 'pointer':
      return b.kind === 'pointer' && (a.link?.target && b.link?.target ? [[a.link.target, b.link.target]] : []);
    case 'set':
      return setsMix(a, b) && [];
    case 'array':
      if (b.kind !== 'array' || elementCount(a) !== elementCount(b) || a.strideBits !== b.strideBits) return false;
      return [[a.element, b.element]];
    case 'record':
      return b.kind === 'record' && fieldsToCompare(a, b);
    case 'varying':
      return b.kind === 'varying' && a.maximum === b.maximum && a.isShort === b.isShort && [];
    case 'file':
      return b.kind === 'file' && a.isText === b.isText && a.isUntyped === b.isUntyped && [[a.element, b.element]];
    case 'routine':
      if (b.kind !== 'routine' || formDifference(a.signature, b.signature)) return false;
      return !optionDifference(a.signature, b.signature) && typesToCompare(a.signature, b.signature);
    default:
      return a.kind === b.kind && [];
  }
}

function fieldsToCompare(a: RecordType, b: RecordType): Parts {
  if (a.fields === b.fields) return [];
  const [left, right] = [[...a.fields.values()], [...b.fields.values()]];
  const lieAlike = left.every(({ bitOffset, bitWidth }, index) => {
    return bitOffset === right[index]?.bitOffset && bitWidth === right[index].bitWidth;
  });
  return left.length === right.length && lieAlike && left.map(({ type }, index) => [type, right[index].type]);
}

function typesToCompare(a: Signature, b: Signature): [Type, Type][] {
  const pairs = a.parameters.map(({ type }, index): [Type, Type] => [type, b.parameters[index].type]);
  return a.result && b.result ? [...pairs, [a.result, b.result]] : pairs;
}

export const setsMix = (a: Type, b: Type): boolean =>
  a.kind === 'set' && b.kind === 'set' && (!a.element || !b.element || sameFamily(a.element, b.element));

function formDifference(a: Signature, b: Signature): string | undefined {
  if (Boolean(a.result) !== Boolean(b.result)) return 'one is a function and the other a procedure';
  if (a.parameters.length !== b.parameters.length) return 'the numbers of parameters differ';
  const index = a.parameters.findIndex(
    ({ mode, universal }, index) => mode !== b.parameters[index].mode || universal !== b.parameters[index].universal,
  );
  return index < 0 ? undefined : `the modes of parameter ${index + 1} differ`;
}

/** How the parameters or results differ, if they do. */
export function signatureDifference(a: Signature, b: Signature): string | undefined {
  const form = formDifference(a, b);
  if (form) return form;
  const index = typesToCompare(a, b).findIndex(([left, right]) => !sameType(left, right));
  if (index < 0) return undefined;
  return index < a.parameters.length ? `the types of parameter ${index + 1} differ` : 'the result types differ';
}

/** Only the options that change how a call is made. */
export function optionDifference(a: Signature, b: Signature): string | undefined {
  const options = ['val_param', 'c_param', 'd0_return', 'a0_return', 'nosave'] as const;
  const option = options.find((name) => a.options.has(name) !== b.options.has(name));
  return option && `only one has the option ${option.toUpperCase()}`;
}
