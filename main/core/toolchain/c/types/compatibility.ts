// When two types count as one. Qualifiers are disregarded, and so is the difference between `int`, `long` and a
// four-byte enum, which programs of the period mix freely.
import { type FunctionType, isSingle, promotedArgument, qualifiersOf, qualify, sizeOf, type Type } from './types.ts';

/** Typedefs let a few lines mention one function type a vast number of times, so each pair is compared once. */
const comparedFunctions = new WeakMap<FunctionType, WeakMap<FunctionType, boolean>>();

function sameFunctions(first: FunctionType, second: FunctionType): boolean {
  const answers = comparedFunctions.get(first) ?? new WeakMap<FunctionType, boolean>();
  const answer = answers.get(second) ?? (compatible(first.result, second.result) && sameParameters(first, second));
  comparedFunctions.set(first, answers.set(second, answer));
  return answer;
}

export function compatible(first: Type, second: Type): boolean {
  if (first === second) return true;
  switch (first.kind) {
    case 'void':
      return second.kind === 'void';
    case 'integer':
      return second.kind === 'integer' && first.size === second.size && first.signed === second.signed;
    case 'real':
      return second.kind === 'real' && first.size === second.size;
    case 'pointer':
    case 'reference':
      return second.kind === first.kind && compatible(first.target, second.target);
    case 'array':
      if (second.kind !== 'array' || !compatible(first.element, second.element)) return false;
      return first.length === undefined || second.length === undefined || first.length === second.length;
    case 'record':
      return second.kind === 'record' && first.definition === second.definition;
    case 'function':
      return second.kind === 'function' && sameFunctions(first, second);
  }
}

/** Whether a call made without the prototype passes and receives what the prototype says. */
function survivesWithoutPrototype({ parameters = [], result }: FunctionType): boolean {
  const unchanged = (type: Type) => type.kind !== 'reference' && sizeOf(promotedArgument(type)) === sizeOf(type);
  return parameters.every(unchanged) && !isSingle(result);
}

function sameParameters(first: FunctionType, second: FunctionType): boolean {
  if (!first.parameters) return !second.parameters || survivesWithoutPrototype(second);
  const others = second.parameters;
  if (!others) return survivesWithoutPrototype(first);
  if (first.variadic !== second.variadic || first.parameters.length !== others.length) return false;
  return first.parameters.every((parameter, index) => compatible(parameter, others[index]));
}

/** Whether the two are compatible but for the signedness of an integer. */
export const differOnlyInSign = (first: Type, second: Type): boolean =>
  first.kind === 'integer' && second.kind === 'integer' && first.size === second.size;

/** What two compatible declarations of a variable say together. */
export function composite(earlier: Type, later: Type): Type {
  if (earlier.kind === 'pointer' && later.kind === 'pointer') {
    return qualify({ ...later, target: composite(earlier.target, later.target) }, earlier);
  }
  if (earlier.kind === 'function' && later.kind === 'function') return later.parameters ? later : earlier;
  const merged = qualify({ ...later, alignment: later.alignment ?? earlier.alignment }, qualifiersOf(earlier));
  return earlier.kind === 'array' && merged.kind === 'array'
    ? { ...merged, length: merged.length ?? earlier.length }
    : merged;
}
