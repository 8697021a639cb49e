// Names with their selectors: variables and their parts, function calls and type transfers.
import { sameFamily } from '../../model/compatibility.ts';
import { alike } from '../../model/name-table.ts';
import { hasAddress, isVariable, type Routine, rootVariable, type Value, type Variable } from '../../model/program.ts';
import { type Access, CHAR, describeType, type Field, isInteger, type Type } from '../../model/types.ts';
import { isShortString } from '../../model/ucsd-types.ts';
import { Code, type Location } from '../../reporter.ts';
import type { Argument, Expression, ExpressionOf, Name } from '../../syntax/tree.ts';
import { type BlockState, BROKEN, type Checker, constant, isBroken, shown } from '../context.ts';
import { checkCall, routineValue, skipArguments } from './calls.ts';
import { numberIn } from './conversions.ts';
import { checkUnread, checkValue } from './expressions.ts';
import { checkPredeclaredFunction } from './functions.ts';
import { checkTransfer } from './transfers.ts';

type Designator = ExpressionOf<'name' | 'element' | 'field' | 'target' | 'call'>;

/** A part has its own attributes and those of the whole. */
export function inheritAccess(whole: Access | undefined, own: Access | undefined): Access | undefined {
  if (!whole || !own) return whole ?? own;
  return { ...whole, ...own, only: own.only ?? whole.only };
}

export const variableValue = (variable: Variable): Value => ({
  op: 'variable',
  type: variable.type,
  access: variable.type.access,
  variable,
});

function fieldValue(record: Value, field: Field): Value {
  return { op: 'field', type: field.type, access: inheritAccess(record.access, field.type.access), record, field };
}

/** `asTarget` says that storage is wanted, so that the name of a function in progress means its result. */
export function checkDesignator(checker: Checker, written: Designator, asTarget = false): Value {
  const baseOf = (base: Expression) => (asTarget ? checkPlace(checker, base) : checkUnread(checker, base));
  switch (written.kind) {
    case 'name':
      return checkName(checker, written.name, asTarget);
    case 'field':
      return checkField(checker, baseOf(written.base), written.name);
    case 'element':
      return checkElement(checker, baseOf(written.base), written);
    case 'target': {
      const target = checkArrow(checker, written, asTarget);
      return target.type.kind === 'routine' ? callFunction(checker, written.at, target, []) : target;
    }
    case 'call':
      return checkApplication(checker, written, asTarget);
  }
}

/** An expression that ought to be storage. It is neither read nor changed so far. */
export function checkPlace(checker: Checker, written: Expression): Value {
  const isDesignator = 'base' in written || written.kind === 'name';
  return isDesignator ? checkDesignator(checker, written, true) : checkUnread(checker, written);
}

function isInProgress(block: BlockState | undefined, routine: Routine): boolean {
  return block !== undefined && (block.routine === routine || isInProgress(block.outer, routine));
}

function checkName(checker: Checker, name: Name, asTarget: boolean): Value {
  const meaning = checker.lookUp(name);
  switch (meaning.kind) {
    case 'value':
      return meaning.value;
    case 'field':
      return fieldValue(meaning.record, meaning.field);
    case 'variable': {
      const value = variableValue(meaning.variable);
      return value.type.kind === 'routine' ? callFunction(checker, name, value, []) : value;
    }
    case 'routine': {
      const { routine } = meaning;
      if (asTarget && routine.result && isInProgress(checker.block, routine)) return variableValue(routine.result);
      return callFunction(checker, name, routineValue(routine), []);
    }
    case 'predeclared':
      return checkPredeclaredFunction(checker, name, []);
    default:
      return checker.refuse(
        name,
        `${shown(name)} names ${meaning.kind === 'type' ? 'a type' : meaning.kind}, not a value.`,
      );
  }
}

function checkField(checker: Checker, record: Value, name: Name): Value {
  const { type } = record;
  if (isBroken(record)) return BROKEN;
  if (!('fields' in type)) {
    const hint = type.kind === 'pointer' ? '; a pointer needs "^" before the period' : '';
    return checker.refuse(name, `${describeType(type)} is not a record, so it has no field ${shown(name)}${hint}.`);
  }
  const field = type.fields.get(name.text) ?? alike(type.fields, name.text);
  if (field) return fieldValue(record, field);
  return checker.refuse(
    name,
    `${shown(name)} is not a field of ${type.name ? shown(type.name) : 'this record'}.`,
    Code.noSuchField,
  );
}

function checkElement(checker: Checker, array: Value, written: ExpressionOf<'element'>): Value {
  const index = checkValue(checker, written.index);
  const { at } = written.index;
  const { type } = array;
  if (isBroken(array, index)) return BROKEN;
  if (isShortString(type) && isInteger(index.type))
    return { op: 'element', type: CHAR, access: array.access, array, index };
  if (isShortString(type))
    return checker.refuse(at, `A string's index is an integer, not ${describeType(index.type)}.`);
  if (type.kind !== 'array') {
    const hint = type.kind === 'varying' ? '; subscript its BODY' : '';
    return checker.refuse(at, `${describeType(type)} is not an array${hint}.`);
  }
  if (!sameFamily(index.type, type.index)) {
    return checker.refuse(at, `This array's index is ${describeType(type.index)}, not ${describeType(index.type)}.`);
  }
  const { low, high } = type.index;
  const position = numberIn(index);
  if (position !== undefined && (position < low || position > high)) {
    if (!type.isOpen) checker.reporter.warning(at, `The subscript ${position} is outside the bounds ${low}..${high}.`);
  } else if (position !== undefined && array.op === 'constant' && typeof array.value === 'string') {
    return constant(CHAR, array.value.charCodeAt(position - low));
  }
  return { op: 'element', type: type.element, access: inheritAccess(array.access, type.element.access), array, index };
}

/** What a pointer or a file leads to; for a routine pointer, the routine. */
function checkArrow(checker: Checker, { at, base }: ExpressionOf<'target'>, asTarget = false): Value {
  const pointer = noteRead(checker, at, asTarget ? checkPlace(checker, base) : checkUnread(checker, base));
  const { type } = pointer;
  if (isBroken(pointer)) return BROKEN;
  if (type.kind === 'file') return { op: 'buffer', type: type.element, file: pointer };
  if (type.kind !== 'pointer') return checker.refuse(at, `"^" needs a pointer or a file, not ${describeType(type)}.`);
  if (!type.link) return checker.refuse(at, 'A UNIV_PTR cannot be followed; transfer it to a pointer type first.');
  const { target } = type.link;
  if (!target) return checker.refuse(at, 'The type that this pointer leads to has not been declared.', Code.undeclared);
  if (target.kind === 'routine') return { op: 'copy', type: target, operand: pointer };
  return { op: 'target', type: target, access: target.access, pointer };
}

/** A routine, a routine parameter, or the target of a routine pointer; otherwise nothing. */
export function checkCallee(checker: Checker, written: Expression): Value | undefined {
  let callee: Value | undefined;
  if (written.kind === 'target') {
    callee = checkArrow(checker, written);
  } else if (written.kind === 'name') {
    const meaning = checker.lookUp(written.name);
    if (meaning.kind === 'routine') callee = routineValue(meaning.routine);
    if (meaning.kind === 'variable') callee = variableValue(meaning.variable);
    if (meaning.kind === 'value') callee = meaning.value;
  } else if (isBroken(checkUnread(checker, written))) {
    return BROKEN;
  }
  return callee && (callee.type.kind === 'routine' || isBroken(callee)) ? callee : undefined;
}

export function describeDesignator(written: Expression): string {
  return written.kind === 'name' ? shown(written.name) : 'This';
}

function checkApplication(checker: Checker, written: ExpressionOf<'call'>, asTarget: boolean): Value {
  const { at, base, arguments: list } = written;
  if (base.kind === 'name') {
    const meaning = checker.lookUp(base.name);
    if (meaning.kind === 'type') return checkTransfer(checker, base.name, meaning.type, list, asTarget);
    if (meaning.kind === 'predeclared') return checkPredeclaredFunction(checker, base.name, list);
  }
  const callee = checkCallee(checker, base) ?? checker.refuse(at, `${describeDesignator(base)} is not a function.`);
  return callFunction(checker, at, callee, list);
}

function callFunction(checker: Checker, at: Location, callee: Value, list: readonly Argument[]): Value {
  const type: Type | undefined = callee.type.kind === 'routine' ? callee.type.signature.result : undefined;
  if (!type && !isBroken(callee)) checker.refuse(at, 'This is a procedure, so it has no value.');
  const call = type ? checkCall(checker, at, callee, list) : skipArguments(checker, list);
  return type && call ? { op: 'call', type, ...call } : BROKEN;
}

export function noteRead(checker: Checker, at: Location, value: Value): Value {
  if (value.access?.only === 'write') return checker.refuse(at, 'This is DEVICE(WRITE), so it cannot be read.');
  if (value.access?.device) checker.deviceReads++;
  if (value.op === 'variable' && !checker.firstReads.has(value.variable)) checker.firstReads.set(value.variable, at);
  return value;
}

/** The value's address goes somewhere that the checker cannot follow. */
export function noteMayChange(checker: Checker, value: Value): void {
  const variable = rootVariable(value);
  if (variable) checker.assigned.add(variable);
}

/** A variable that is about to be changed. `notVariable` is the complaint if it is none. */
export function checkTarget(checker: Checker, written: Expression, notVariable: string, code?: number): Value {
  const value = checkPlace(checker, written);
  const { at } = written;
  if (isBroken(value)) return value;
  if (!isVariable(value)) {
    if (value.op !== 'transfer') return checker.refuse(at, notVariable, code);
    return checker.refuse(
      at,
      'Only a transfer of a variable of the same size can be changed.',
      Code.transferNotVariable,
    );
  }
  const variable = rootVariable(value);
  if (variable?.storage.kind === 'parameter' && variable.storage.parameter.mode === 'in') {
    return checker.refuse(
      at,
      `${shown(variable.name)} is an IN parameter, so it cannot be changed.`,
      Code.inParameterChanged,
    );
  }
  noteMayChange(checker, value);
  return value;
}

/** A variable that this very statement stores into. */
export function checkStoreTarget(checker: Checker, written: Expression): Value {
  const value = checkTarget(
    checker,
    written,
    `${describeDesignator(written)} is not a variable, so it cannot be given a value.`,
  );
  const { at } = written;
  if (value.op === 'variable' && checker.loopIndexes.has(value.variable)) {
    const message = `${shown(value.variable.name)} is the index of a FOR loop, so the loop cannot change it.`;
    return checker.refuse(at, message, Code.loopIndexChanged);
  }
  if (value.access?.only === 'read') return checker.refuse(at, 'This is DEVICE(READ), so it cannot be written.');
  if (value.access?.only === 'write' && !hasAddress(value)) {
    checker.reporter.warning(at, 'Storing into a bit field first reads its register, although that is DEVICE(WRITE).');
  }
  return value;
}
