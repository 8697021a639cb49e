// The names that every program starts with, and may declare afresh.
import type { Variable } from '../model/program.ts';
import {
  BOOLEAN,
  CHAR,
  DOUBLE,
  INTEGER,
  INTEGER32,
  SINGLE,
  stringType,
  TEXT,
  type Type,
  UNIVERSAL_POINTER,
} from '../model/types.ts';
import { DEFAULT_STRING_LENGTH, PROCESS_ID, SEMAPHORE, shortStringType } from '../model/ucsd-types.ts';
import type { Location } from '../reporter.ts';
import { constant } from './context.ts';
import { Scope } from './scope.ts';
import { PROCEDURE_NAMES } from './statements/procedures.ts';
import { ucsdIntrinsicNames } from './ucsd/intrinsics.ts';
import { FUNCTION_NAMES } from './values/functions.ts';

export const standardFile = (which: 'input' | 'output', at: Location): Variable => ({
  name: which,
  at,
  type: TEXT,
  storage: { kind: 'standard-file', which },
});

export function predeclaredScope(files: readonly Variable[], ucsd: boolean): Scope {
  const scope = new Scope(undefined, undefined, ucsd);
  const types: Record<string, Type> = {
    integer: INTEGER,
    integer16: INTEGER,
    integer32: INTEGER32,
    real: SINGLE,
    single: SINGLE,
    double: DOUBLE,
    boolean: BOOLEAN,
    char: CHAR,
    string: { ...stringType(80), name: 'string' },
    text: TEXT,
    univ_ptr: UNIVERSAL_POINTER,
  };
  const constants = {
    false: constant(BOOLEAN, 0),
    true: constant(BOOLEAN, 1),
    maxint: constant(INTEGER, INTEGER.high),
    nil: constant(UNIVERSAL_POINTER, 0),
  };
  for (const [name, type] of Object.entries(types)) scope.names.set(name, { kind: 'type', type });
  for (const [name, value] of Object.entries(constants)) scope.names.set(name, { kind: 'value', value });
  for (const variable of files) scope.names.set(variable.name, { kind: 'variable', variable });
  for (const name of [...FUNCTION_NAMES, ...PROCEDURE_NAMES]) scope.names.set(name, { kind: 'predeclared', name });
  if (ucsd) declareUcsdNames(scope, files[0]);
  return scope;
}

function declareUcsdNames({ names }: Scope, input: Variable): void {
  const types = {
    string: { ...shortStringType(DEFAULT_STRING_LENGTH), name: 'string' },
    interactive: TEXT,
    semaphore: SEMAPHORE,
    processid: PROCESS_ID,
  };
  for (const [name, type] of Object.entries(types)) names.set(name, { kind: 'type', type });
  names.set('keyboard', { kind: 'variable', variable: input });
  for (const name of ucsdIntrinsicNames()) names.set(name, { kind: 'predeclared', name });
  // These work only on Domain's files.
  for (const name of ['open', 'find', 'replace']) names.delete(name);
}
