// Variables: where each one lives, and what `define` makes of an `extern` one.
import { describeLimit, LIMITS } from '../../../../support/limits.ts';
import { fieldAlignment } from '../../model/layout.ts';
import type { Storage, Variable } from '../../model/program.ts';
import type { Type } from '../../model/types.ts';
import { Code, type Location } from '../../reporter.ts';
import type { Name, TypeExpression, VariableDeclaration } from '../../syntax/tree.ts';
import { type Checker, shown } from '../context.ts';
import { applyAttributes, checkAttributes } from './attributes.ts';
import { checkType } from './check-types.ts';
import { checkInitialiser } from './initialisers.ts';

/** The sections of `extern` variables, should this unit define them. */
const intendedSections = new WeakMap<Variable, string>();

function checkVariableType(checker: Checker, written: TypeExpression): { type: Type; address?: number } {
  if (written.kind !== 'attributed') return { type: checkType(checker, written) };
  const attributes = checkAttributes(checker, written.attributes);
  const base = checkType(checker, written.type, attributes.alignment === 'natural');
  return { type: applyAttributes(checker, written.at, base, attributes), address: attributes.address };
}

export function checkVariables(checker: Checker, declaration: VariableDeclaration, sectionName?: Name): void {
  const { names, storage: clause, initialiser } = declaration;
  const { routine } = checker.block;
  const { type, address } = checkVariableType(checker, declaration.type);
  const section = sectionName ? checker.declareSection(sectionName, 'overlay') : routine.dataSection;
  if (clause === 'static' && sectionName) {
    checker.refuse(names[0], 'A variable in a named section cannot be STATIC.', Code.staticInSection);
  }
  if (address !== undefined && (clause || initialiser)) {
    checker.refuse(
      names[0],
      'A variable with an ADDRESS cannot be DEFINE, EXTERN or STATIC, or have an initial value.',
    );
  }

  let storage: Storage = { kind: 'frame', owner: routine };
  if (address !== undefined) storage = { kind: 'address', address };
  else if (clause === 'extern') storage = { kind: 'extern' };
  else if (checker.atTopLevel) storage = { kind: 'static', section, global: clause === 'define' };
  else if (clause || sectionName) storage = { kind: 'static', section, global: clause === 'define', owner: routine };
  if (initialiser && storage.kind === 'frame') {
    checker.refuse(
      initialiser.at,
      "A routine's variable can have an initial value only if it is STATIC.",
      Code.initialisedInFrame,
    );
  }

  const initial = initialiser && checkInitialiser(checker, initialiser, type);
  for (const name of names) {
    const variable: Variable = { name: name.text, at: name, type, storage, initial };
    if (sectionName) variable.sectionAlignment = fieldAlignment(type, name.modes.naturalAlignment);
    checker.declare(name, { kind: 'variable', variable });
    (storage.kind === 'frame' ? routine.locals : checker.program.variables).push(variable);
    if (storage.kind === 'extern') intendedSections.set(variable, section);
    if (storage.kind === 'frame' || storage.kind === 'static') reserve(checker, name, storage.kind, type.size);
    if (checker.atTopLevel) defineVariable(checker, variable);
  }
}

export function reserve(checker: Checker, at: Location, where: 'frame' | 'static', size: number): void {
  const before = where === 'frame' ? checker.block.frameSize : checker.staticSize;
  if (where === 'frame') checker.block.frameSize += size;
  else checker.staticSize += size;
  if (before > LIMITS.pascalStorage || before + size <= LIMITS.pascalStorage) return;
  const owner = where === 'frame' ? 'one routine' : 'a unit';
  checker.refuse(at, `The variables of ${owner} can take at most ${describeLimit('pascalStorage')}.`);
}

/** Does nothing unless a `define` part names the variable. */
export function defineVariable(checker: Checker, variable: Variable): void {
  const definition = checker.definitions.get(variable.name);
  if (!definition || definition.isMet) return;
  definition.isMet = true;
  const { name, initialiser } = definition;
  const section = intendedSections.get(variable);
  if (initialiser) variable.initial = checkInitialiser(checker, initialiser, variable.type);
  if (section !== undefined) {
    variable.storage = { kind: 'static', section, global: true };
    reserve(checker, name, 'static', variable.type.size);
  } else if (variable.storage.kind !== 'static' || !variable.storage.global) {
    checker.refuse(name, `${shown(name)} is named by DEFINE, so it must be declared EXTERN.`, Code.definedButNotExtern);
  }
}
