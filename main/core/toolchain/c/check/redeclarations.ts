// Reconciles two declarations of one linked name. Programs of the period declare library functions for themselves,
// seldom exactly as the headers do, so only a difference that would change the code is an error.
import { counted } from '../../../support/wording.ts';
import type { Token } from '../preprocess/token.ts';
import { describePlace, type Reporter } from '../reporter.ts';
import type { Entity } from '../tree.ts';
import { compatible, composite } from '../types/compatibility.ts';
import { describeType } from '../types/describe.ts';
import { type FunctionType, INT, promotedArgument, sizeOf, type Type, VOID } from '../types/types.ts';

export interface Redeclaration {
  at: Token;
  type: Type;
  /** Present when a function's body follows. */
  definedParameters?: Type[];
}

const isWord = (type: Type): boolean => type.kind === 'integer' || type.kind === 'pointer';

const returnsInD0 = ({ result }: FunctionType): boolean => isWord(result) || result.kind === 'void';

/** Before `void` and `void *`, programs wrote `int` and `char *` for them. */
function resultsWereInterchangeable(earlier: FunctionType, later: FunctionType): boolean {
  const results = [earlier.result, later.result];
  if (results.every(({ kind }) => kind === 'pointer')) return true;
  return (
    !earlier.parameters && results.some(({ kind }) => kind === 'void') && results.some((type) => compatible(type, INT))
  );
}

function samePrototype(first: FunctionType, second: FunctionType): boolean {
  return !first.parameters || !second.parameters || compatible({ ...first, result: VOID }, { ...second, result: VOID });
}

/** What is wrong, if a K&R definition cannot take its arguments as the prototype passes them. */
function disagreement({ parameters, variadic }: FunctionType, defined: Type[] | undefined): string | undefined {
  if (!parameters || !defined) return undefined;
  if (parameters.length !== defined.length && !variadic) {
    return `the prototype has ${counted(parameters.length, 'parameter')} and the definition ${defined.length}`;
  }
  const holdsAddress = (type: Type) => (isWord(type) || type.kind === 'reference') && sizeOf(type) === 4;
  const agrees = (declared: Type, actual: Type) =>
    compatible(declared, actual) ||
    compatible(declared, promotedArgument(actual)) ||
    (holdsAddress(declared) && holdsAddress(actual));
  const index = parameters.findIndex((declared, position) => !agrees(declared, defined[position] ?? declared));
  if (index < 0) return undefined;
  const types = `${describeType(parameters[index])} in the prototype and ${describeType(defined[index])} in the definition`;
  return `parameter ${index + 1} is ${types}`;
}

function mergeFunctions(earlier: FunctionType, later: FunctionType, isDefinition: boolean): FunctionType {
  const { parameters, variadic } = later.parameters ? later : earlier;
  const options = { ...earlier.options, ...later.options };
  // Where both styles of header declare a routine, the later one says how to call it.
  if (later.parameters && !isDefinition) options.standardCall = false;
  return { ...later, parameters, variadic, options };
}

/** The function's type from here on, or else why the declarations clash. */
function reconcileFunctions(
  reporter: Reporter,
  entity: Entity,
  earlier: FunctionType,
  later: FunctionType,
  { at, definedParameters }: Redeclaration,
): FunctionType | string {
  const clash = `it was ${describeType(earlier)}, and here it is ${describeType(later)}`;
  if (!samePrototype(earlier, later)) return clash;
  const merged = mergeFunctions(earlier, later, definedParameters !== undefined);
  const problem = disagreement(merged, definedParameters ?? entity.definition?.parameters.map(({ type }) => type));
  if (problem) return problem;
  const calledBlind = entity.used && !earlier.parameters && !earlier.options.standardCall;
  if (calledBlind && (later.options.standardCall || later.parameters?.some(({ kind }) => kind === 'reference'))) {
    return 'it takes addresses, but was used before that was known';
  }
  if (compatible(earlier.result, later.result)) return merged;
  if (!returnsInD0(earlier) || !returnsInD0(later)) return entity.implicit ? "the call took it to return 'int'" : clash;
  // Whichever comes first, the program's own view of a library function is the one that its code relies on.
  if (at.source.system && !entity.implicit) return { ...merged, result: earlier.result };
  if (entity.at.source.system || at.source.system) return merged;
  if (!entity.implicit && !resultsWereInterchangeable(earlier, later)) return clash;
  const where = describePlace(entity.at, at);
  reporter.warning(at, `'${entity.name}' was taken to return ${describeType(earlier.result)} at ${where}.`);
  return entity.section ? { ...merged, result: earlier.result } : merged;
}

function reconcile(reporter: Reporter, entity: Entity, redeclaration: Redeclaration): Type | string {
  const earlier = entity.type;
  const later = redeclaration.type;
  if (earlier.kind === 'function' && later.kind === 'function') {
    return reconcileFunctions(reporter, entity, earlier, later, redeclaration);
  }
  if (compatible(earlier, later)) return composite(earlier, later);
  return `it was ${describeType(earlier)}, and here it is ${describeType(later)}`;
}

/** Gives the entity the type that its declarations together imply. */
export function redeclare(reporter: Reporter, entity: Entity, redeclaration: Redeclaration): void {
  const { at, type } = redeclaration;
  const outcome = reconcile(reporter, entity, redeclaration);
  if (typeof outcome !== 'string') {
    entity.type = outcome;
  } else if (entity.at.source.system && !entity.used && !entity.section) {
    // Our headers declare more than those of 1988 did, so a program may well have its own use for the name.
    reporter.info(at, `This '${entity.name}' replaces the one in ${entity.at.source.name}.`);
    Object.assign(entity, { type, at, storage: 'external' });
  } else if (!at.source.system || entity.implicit) {
    const earlier = `${entity.implicit ? 'call' : 'declaration'} at ${describePlace(entity.at, at)}`;
    reporter.fail(at, `This declaration of '${entity.name}' conflicts with the ${earlier}: ${outcome}.`);
  }
  if (entity.implicit) Object.assign(entity, { at, implicit: false });
}
