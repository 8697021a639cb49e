// The parameters, result and options of a heading.
import {
  CALL_OPTIONS,
  type CallOption,
  ERROR,
  holdsFile,
  type Parameter,
  routineType,
  type Signature,
  type Type,
} from '../../model/types.ts';
import { Code } from '../../reporter.ts';
import type { Heading, Name, ParameterGroup } from '../../syntax/tree.ts';
import { type Checker, shown } from '../context.ts';
import { checkType } from './check-types.ts';

const MOST_PARAMETERS = 65;
const LARGEST_RESULT = 32768;
const LINKAGE_OPTIONS = ['extern', 'forward', 'internal'];

/** An `internal` routine and a routine `parameter` take small arguments by value. */
export type HeadingUse = 'global' | 'internal' | 'pointer' | 'parameter';

/** Expands the names of groups. The options that say where a routine is are left out. */
export function checkOptions(
  checker: Checker,
  names: readonly Name[],
  allowedLinkage: readonly string[],
): CallOption[] {
  return names.flatMap((name) => {
    const meaning = checker.scope.find(name.text);
    if (meaning?.kind === 'options') return meaning.options;
    const option = CALL_OPTIONS.find((known) => known === name.text);
    if (option) return option === 'c_param' ? [option, 'val_param', 'd0_return'] : [option];
    if (!LINKAGE_OPTIONS.includes(name.text)) checker.refuse(name, `${shown(name)} is not a routine option.`);
    else if (!allowedLinkage.includes(name.text)) checker.refuse(name, `${shown(name)} cannot be used here.`);
    return [];
  });
}

export function checkSignature(checker: Checker, heading: Heading, use: HeadingUse): Signature {
  const parameters = (heading.parameters ?? []).flatMap((group) => checkGroup(checker, group));
  if (parameters.length > MOST_PARAMETERS) {
    checker.refuse(heading.at, `A routine has at most ${MOST_PARAMETERS} parameters.`);
  }
  const stated = checkOptions(checker, heading.options, use === 'pointer' ? ['extern'] : LINKAGE_OPTIONS);
  const group = checker.scope.find('default_routine_options');
  const usesDefaults = stated.length === 0 && group?.kind === 'options' && use !== 'parameter';
  const options = new Set(usesDefaults ? group.options : stated);
  if (use === 'internal' || use === 'parameter') options.add('val_param');
  return { parameters, result: checkResult(checker, heading), options };
}

function checkGroup(checker: Checker, { names, mode, universal, type: written }: ParameterGroup): Parameter[] {
  const isRoutine = written.kind === 'routine';
  let type = isRoutine
    ? routineType(checkSignature(checker, written.heading, 'parameter'))
    : checkType(checker, written);
  if (type.kind === 'array' && type.isOpen) type = { ...type };
  if (mode === 'value' && holdsFile(type)) checker.refuse(names[0], 'A file cannot be a value parameter; use VAR.');
  if (mode === 'value' && universal) {
    const message = `A UNIV value parameter copies ${type.size} bytes, whatever the size of its argument.`;
    checker.reporter.warning(names[0], message, Code.univValue);
  }
  return names.map(({ text }) => ({ name: text, mode, type, universal }));
}

function checkResult(checker: Checker, { at, isFunction, result }: Heading): Type | undefined {
  if (!isFunction) {
    if (result) checker.refuse(result.at, 'A procedure has no result type.');
    return undefined;
  }
  if (!result) return checker.refuseType(at, 'A function needs a result type.');
  const type = checkType(checker, result);
  if (holdsFile(type)) return checker.refuseType(result.at, 'A function cannot return a file.');
  if (type.size > LARGEST_RESULT) return checker.refuseType(result.at, `A result has at most ${LARGEST_RESULT} bytes.`);
  if (type !== ERROR && !['ordinal', 'real', 'pointer'].includes(type.kind)) {
    checker.reporter.extension(result.at, 'A structured result');
  }
  return type.kind === 'array' && type.isOpen ? { ...type } : type;
}
