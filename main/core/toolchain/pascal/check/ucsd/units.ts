// UCSD units: giving an interface to clients, taking one in with USES, and segment routines.
import { areAlike, memberSymbol, SEGMENT_SECTION, UNIT_BODY, type UnitUse, unitKey } from '../../../elf/ucsd-facts.ts';
import { alike } from '../../model/name-table.ts';
import type { Routine, Value, Variable } from '../../model/program.ts';
import { BOOLEAN, INTEGER, type Parameter } from '../../model/types.ts';
import { Code, UcsdCode } from '../../reporter.ts';
import type * as Tree from '../../syntax/tree.ts';
import type { Name } from '../../syntax/tree.ts';
import { BlockState, BROKEN, type Checker, shown } from '../context.ts';
import { checkBlock, checkParts } from '../declarations/blocks.ts';
import { Scope } from '../scope.ts';
import { variableValue } from '../values/designators.ts';

/** Gives nothing once it has reported why. */
export type InterfaceReader = (name: Name) => (UnitUse & { parts: Tree.Part[] }) | undefined;

/** Checks an interface, and gives the routines and variables that belong to its unit their symbols. */
function checkInterface(
  checker: Checker,
  unit: string,
  parts: readonly Tree.Part[],
): { routines: Routine[]; variables: Variable[] } {
  const { program, inInterface } = checker;
  const [routinesBefore, variablesBefore] = [program.routines.length, program.variables.length];
  checker.inInterface = true;
  checkParts(checker, parts);
  checker.inInterface = inInterface;
  const routines = program.routines.slice(routinesBefore).filter(({ linkage }) => linkage === 'global');
  const variables = program.variables.slice(variablesBefore).filter(({ storage }) => storage.kind === 'static');
  for (const member of [...routines, ...variables]) member.linkName = memberSymbol(unit, member.name);
  return { routines, variables };
}

export function exportInterface(checker: Checker, parts: readonly Tree.Part[]): void {
  for (const variable of checkInterface(checker, checker.program.name, parts).variables) {
    if (variable.storage.kind === 'static') variable.storage = { ...variable.storage, global: true };
  }
}

/** Copies the names of an interface, or `only` some of them, into a scope. */
function importNames(checker: Checker, into: Scope, unit: Name, from: Scope, only?: readonly Name[]): void {
  if (!only) for (const [name, meaning] of from.names) into.names.set(name, meaning);
  for (const name of only ?? []) {
    const meaning = from.names.get(name.text) ?? alike(from.names, name.text);
    if (!meaning) checker.refuse(name, `The interface of ${shown(unit)} has no ${shown(name)}.`, Code.undeclared);
    into.names.set(name.text, meaning ?? { kind: 'value', value: BROKEN });
    // The values of an enumeration come with its name.
    const family = meaning?.kind === 'type' && meaning.type.kind === 'ordinal' ? meaning.type.family : undefined;
    for (const member of typeof family === 'object' ? family.members : []) {
      const value = from.names.get(member);
      if (value) into.names.set(member, value);
    }
  }
}

function findUsed({ usedUnits }: Checker, name: Name): Scope | undefined {
  return usedUnits.get(unitKey(name.text)) ?? [...usedUnits].find(([key]) => areAlike(key, name.text))?.[1];
}

/** The names that an interface takes from other units, all of which its client must have used before it. */
function surroundingsOf(checker: Checker, unit: Name, parts: readonly Tree.Part[]): Scope | undefined {
  const scope = new Scope(checker.predeclared);
  for (const { name, only } of parts.flatMap((part) => (part.kind === 'uses' ? part.items : []))) {
    const used = findUsed(checker, name);
    if (!used) {
      const message = `Unit not declared in previous uses declaration: name ${shown(name)} before ${shown(unit)}, whose interface uses it.`;
      checker.refuse(unit, message, UcsdCode.unitNotUsedBefore);
      return undefined;
    }
    importNames(checker, scope, name, used, only);
  }
  return scope;
}

function loadInterface(checker: Checker, name: Name): Scope | undefined {
  const found = checker.readInterface?.(name);
  const known = found && checker.usedUnits.get(found.name);
  if (known) return known;
  const surroundings = found && surroundingsOf(checker, name, found.parts);
  if (!found || !surroundings) return undefined;

  const { scope, block } = checker;
  const own = new Scope(surroundings);
  checker.scope = own;
  checker.block = new BlockState(checker.program.main, own);
  const { routines, variables } = checkInterface(
    checker,
    found.name,
    found.parts.filter(({ kind }) => kind !== 'uses'),
  );
  Object.assign(checker, { scope, block });
  for (const routine of routines) routine.linkage = 'extern';
  for (const variable of variables) variable.storage = { kind: 'extern' };
  checker.usedUnits.set(found.name, own);
  checker.program.uses.push({ name: found.name, stamp: found.stamp });
  return own;
}

export function importUnit(checker: Checker, { name, only }: { name: Name; only?: Name[] }): void {
  const isItself = checker.program.unit && unitKey(name.text) === unitKey(checker.program.name);
  if (isItself) checker.refuse(name, 'A unit cannot use itself.');
  const used = isItself ? undefined : (checker.usedUnits.get(unitKey(name.text)) ?? loadInterface(checker, name));
  if (used) importNames(checker, checker.atTopLevel ? checker.imports : checker.scope, name, used, only);
  else checker.reporter.loseTrack(name);
}

/** One routine holds the initialisation and the termination, so that they share labels; its argument says which is wanted. */
export function checkUcsdUnit(checker: Checker, parts: readonly Tree.Part[], body: Tree.StatementOf<'compound'>): void {
  const { program } = checker;
  const { main } = program;
  const statements = body.body.filter(({ kind }) => kind !== 'empty');
  const divider = statements.findIndex(({ kind }) => kind === 'divider');
  const split = divider < 0 ? statements.length : divider;
  const others = statements.filter((_, index) => index !== divider);
  program.unit = { initialises: split > 0, terminates: split < others.length };
  checkBlock(checker, parts, { ...body, body: others });
  if (!main.body) return;

  const { at } = body;
  const parameter: Parameter = { name: '(terminating)', mode: 'value', type: INTEGER, universal: false };
  const terminating: Variable = {
    name: parameter.name,
    at,
    type: INTEGER,
    storage: { kind: 'parameter', owner: main, parameter },
  };
  const condition: Value = { op: 'intrinsic', name: 'odd', type: BOOLEAN, operands: [variableValue(terminating)] };
  const [initialisation, termination] = [main.body.statements.slice(0, split), main.body.statements.slice(split)];
  main.body.statements = [
    {
      op: 'if',
      at,
      branches: [{ at, condition, body: { op: 'sequence', at, body: termination } }],
      otherwise: { op: 'sequence', at, body: initialisation },
    },
  ];
  main.signature = { parameters: [parameter], options: new Set(['val_param']) };
  main.parameters = [terminating];
  main.linkage = 'global';
  main.linkName = memberSymbol(program.name, UNIT_BODY);
}

/** A segment is a code section of its own, which takes in the routines nested in it. */
export function makeSegment(checker: Checker, routine: Routine, at: Name): void {
  const path = [routine.name];
  for (let outer = routine.parent; outer; outer = outer.parent) path.unshift(outer.name);
  const text = SEGMENT_SECTION + [checker.program.name, ...path].join('.');
  routine.codeSection = checker.declareSection({ ...at, text }, 'code');
}
