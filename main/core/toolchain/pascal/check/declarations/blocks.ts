// A block: its declaration parts in any order, then its statements.
import type { Type } from '../../model/types.ts';
import { Code, UcsdCode } from '../../reporter.ts';
import type { Name, Part, StatementOf, TypeExpression } from '../../syntax/tree.ts';
import { type Checker, shown } from '../context.ts';
import { checkGotos, labelKey } from '../statements/labels.ts';
import { checkStatements } from '../statements/statements.ts';
import { exportInterface, importUnit } from '../ucsd/units.ts';
import { checkConstant } from '../values/expressions.ts';
import { checkAttributes } from './attributes.ts';
import { checkType, settleFreshTargets, settleTargets } from './check-types.ts';
import { checkBodiesGiven, checkRoutine, defineRoutine } from './routines.ts';
import { checkOptions } from './signatures.ts';
import { checkVariables, defineVariable } from './variables.ts';

const ISO_ORDER: Part['kind'][] = ['labels', 'constants', 'types', 'variables', 'routine'];

/** A module has no `body`. */
export function checkBlock(checker: Checker, parts: readonly Part[], body?: StatementOf<'compound'>): void {
  const { routine } = checker.block;
  checkParts(checker, parts);
  noteOrder(checker, parts);
  checkBodiesGiven(checker);
  if (!body) return;
  routine.body = { statements: checkStatements(checker, body.body), end: body.end };
  checkGotos(checker);
}

export function checkParts(checker: Checker, parts: readonly Part[]): void {
  for (const part of parts) {
    checkPart(checker, part);
    settleFreshTargets(checker);
  }
  for (const name of [...checker.block.pendingTargets.keys()]) settleTargets(checker, name);
}

function noteOrder(checker: Checker, parts: readonly Part[]): void {
  const ranks = parts.map(({ kind }) => ISO_ORDER.indexOf(kind)).filter((rank) => rank >= 0);
  const isRoutine = (rank: number) => ISO_ORDER[rank] === 'routine';
  if (ranks.every((rank, index) => index === 0 || isRoutine(rank) || rank > ranks[index - 1])) return;
  checker.reporter.extension(checker.block.routine.at, 'The order of the declaration parts in this block');
}

function checkPart(checker: Checker, part: Part): void {
  switch (part.kind) {
    case 'labels':
      for (const name of part.names) declareLabel(checker, name);
      return;
    case 'constants':
      for (const { name, value } of part.items) {
        if (value.kind === 'binary' || value.kind === 'call') checker.reporter.extension(name, 'A constant expression');
        checker.declare(name, { kind: 'value', value: checkConstant(checker, value) });
      }
      return;
    case 'types':
      for (const { name, type } of part.items) declareType(checker, name, type);
      return;
    case 'variables':
      for (const item of part.items) checkVariables(checker, item, part.section);
      return;
    case 'definitions':
      for (const item of part.items) define(checker, item);
      return;
    case 'attributes':
      for (const { name, attributes } of part.items) {
        checker.declare(name, { kind: 'attributes', attributes: checkAttributes(checker, attributes) });
      }
      return;
    case 'options':
      for (const { name, options } of part.items) {
        checker.declare(name, { kind: 'options', options: checkOptions(checker, options, []) });
      }
      return;
    case 'uses':
      for (const item of part.items) importUnit(checker, item);
      return;
    case 'interface':
      exportInterface(checker, part.parts);
      return;
    case 'routine':
      checkRoutine(checker, part);
  }
}

function declareLabel(checker: Checker, name: Name): void {
  const { labels } = checker.scope;
  const key = labelKey(name);
  if (checker.inInterface) {
    checker.refuse(name, 'Labels not allowed in interface section.', UcsdCode.labelInInterface);
  } else if (checker.isModule && checker.atTopLevel) {
    checker.refuse(name, 'A module cannot have labels outside its routines.', Code.labelInModule);
  } else if (labels.has(key)) {
    checker.refuse(name, `The label ${shown(key)} is already declared.`, Code.declaredTwice);
  }
  labels.set(key, { name: key, owner: checker.block.routine });
}

function declareType(checker: Checker, name: Name, written: TypeExpression): void {
  const checked = checkType(checker, written);
  // An open array keeps its identity, since its first initialiser sizes it for all who share it.
  const isShared = checked.kind === 'error' || (written.kind === 'named' && checked.kind === 'array' && checked.isOpen);
  const type: Type = isShared ? checked : { ...checked, name: name.text };
  if (written.kind === 'enumeration' && type.kind === 'ordinal' && typeof type.family === 'object') {
    type.family.name = name.text;
  }
  checker.declare(name, { kind: 'type', type });
  checker.program.types.push({ name: name.text, at: name, type });
  settleTargets(checker, name.text);
}

/** A `define` may come before or after the declaration that it completes. */
function define(checker: Checker, item: (Part & { kind: 'definitions' })['items'][number]): void {
  const { name } = item;
  if (!checker.atTopLevel) {
    checker.refuse(name, 'A DEFINE part cannot stand inside a routine.');
  } else if (checker.definitions.has(name.text)) {
    checker.refuse(name, `${shown(name)} is already named by DEFINE.`, Code.declaredTwice);
  } else {
    checker.definitions.set(name.text, { ...item, isMet: false });
    const meaning = checker.scope.names.get(name.text);
    if (meaning?.kind === 'variable') defineVariable(checker, meaning.variable);
    if (meaning?.kind === 'routine') defineRoutine(checker, meaning.routine);
  }
}
