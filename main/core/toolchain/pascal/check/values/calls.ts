// Calls of declared routines: each argument against its parameter.
import { counted } from '../../../../support/wording.ts';
import { sameType, signatureDifference } from '../../model/compatibility.ts';
import { passesByValue } from '../../model/convention.ts';
import { type Call, hasAddress, isVariable, type Routine, type Value } from '../../model/program.ts';
import {
  describeType,
  isCharArray,
  isText,
  type Parameter,
  REAL_CONSTANT,
  type RoutineType,
  routineType,
  SINGLE,
  type Signature,
  textCapacity,
} from '../../model/types.ts';
import { isShortString } from '../../model/ucsd-types.ts';
import { Code, type Location } from '../../reporter.ts';
import type { Argument, Expression } from '../../syntax/tree.ts';
import { type Checker, isBroken, shown } from '../context.ts';
import { asReal, convertForAssignment, explainMismatch } from './conversions.ts';
import { checkCallee, checkTarget, noteMayChange } from './designators.ts';
import { checkUnread, checkValue } from './expressions.ts';

export const routineValue = (routine: Routine): Value => ({
  op: 'routine',
  type: routineType(routine.signature),
  routine,
});

/** For a call that has drawn an error: its arguments may hold errors of their own. */
export function skipArguments(checker: Checker, list: readonly Argument[]): undefined {
  for (const { value } of list) {
    if (value.kind === 'name') checker.lookUp(value.name);
    else checkUnread(checker, value);
  }
}

/** Only `write` gives its arguments widths. */
export function plainArguments(checker: Checker, list: readonly Argument[]): Expression[] {
  const width = list.find((argument) => argument.width)?.width;
  if (width) checker.refuse(width.at, 'Only WRITE and WRITELN take a width after ":".');
  const compared = list.find((argument) => argument.relation);
  if (compared) checker.refuse(compared.value.at, 'Only the second argument of SCAN begins with "=" or "<>".');
  return list.map(({ value }) => value);
}

export function checkArgumentCount(
  checker: Checker,
  at: Location,
  name: string,
  count: number,
  [fewest, most]: readonly [number, number],
): boolean {
  if (count >= fewest && count <= most) return true;
  const limit = count < fewest ? fewest : most;
  const bound = fewest === most ? '' : count < fewest ? 'at least ' : 'at most ';
  const message = `${name} takes ${bound}${counted(limit, 'argument')}, not ${count}.`;
  checker.refuse(at, message, count < fewest ? Code.tooFewArguments : Code.tooManyArguments);
  return false;
}

export function checkCall(checker: Checker, at: Location, callee: Value, list: readonly Argument[]): Call | undefined {
  if (callee.type.kind !== 'routine') return skipArguments(checker, list);
  const { signature } = callee.type;
  const { parameters, options } = signature;
  const name = callee.op === 'routine' ? shown(callee.routine.name) : 'This routine';
  const counts = [options.has('variable') ? 0 : parameters.length, parameters.length] as const;
  if (!checkArgumentCount(checker, at, name, list.length, counts)) return skipArguments(checker, list);
  const copied = parameters.slice(list.length).find((parameter) => isCopiedByRoutine(parameter, signature));
  if (copied)
    checker.refuse(at, `${shown(copied.name)} cannot be left out, since ${name} copies it.`, Code.omittedCopy);
  const values = plainArguments(checker, list).map((written, index) =>
    checkArgument(checker, written, parameters[index]),
  );
  return { callee, signature, arguments: values };
}

const isCopiedByRoutine = (parameter: Parameter, signature: Signature): boolean =>
  parameter.mode === 'value' && !passesByValue(parameter, signature);

/** A reference to `array [n..*]` takes an array of any length. */
function fitsOpenArray({ type: actual }: Value, { type, mode }: Parameter): boolean {
  if (mode === 'value' || type.kind !== 'array' || !type.isOpen || actual.kind !== 'array') return false;
  return actual.strideBits === type.strideBits && sameType(actual.element, type.element);
}

function refuseArgument(
  checker: Checker,
  at: Location,
  value: Value,
  { name, type }: Parameter,
  reason: string,
): Value {
  const message = `The parameter ${shown(name)} is ${describeType(type)}, and this is ${describeType(value.type)}${reason}.`;
  const isLength = isCharArray(type) && isCharArray(value.type);
  return checker.refuse(at, message, isLength ? Code.stringArgumentLength : Code.argumentType);
}

function checkArgument(checker: Checker, written: Expression, parameter: Parameter): Value {
  const { mode, type, universal } = parameter;
  if (type.kind === 'routine') return checkRoutineArgument(checker, written, type);
  if (mode === 'var' || mode === 'out') return checkReferenceArgument(checker, written, parameter);
  if (universal) return checkUniversalArgument(checker, written, parameter);
  const value = checkValue(checker, written);
  if (isBroken(value) || (mode === 'in' && type.kind === 'file' && sameType(value.type, type))) return value;
  if (fitsOpenArray(value, parameter)) return value;
  if (
    isCharArray(type) &&
    isText(value.type) &&
    !isShortString(value.type) &&
    textCapacity(value.type) !== textCapacity(type)
  ) {
    return refuseArgument(checker, written.at, value, parameter, '; without UNIV the lengths must be equal');
  }
  return (
    convertForAssignment(value, type) ??
    refuseArgument(checker, written.at, value, parameter, explainMismatch(value, type))
  );
}

function checkReferenceArgument(checker: Checker, written: Expression, parameter: Parameter): Value {
  const { name, mode, type, universal } = parameter;
  const notVariable = `${shown(name)} is ${mode === 'out' ? 'an OUT' : 'a VAR'} parameter, so it needs a variable.`;
  const value = checkTarget(checker, written, notVariable, Code.expressionForReference);
  if (isBroken(value)) return value;
  if (!hasAddress(value)) return checker.refuse(written.at, `A bit field has no address to pass as ${shown(name)}.`);
  if (universal || sameType(value.type, type) || (isShortString(value.type) && isShortString(type))) return value;
  if (fitsOpenArray(value, parameter)) return value;
  const reason = value.type.size === type.size ? '' : `; a variable of ${type.size} bytes is needed`;
  return refuseArgument(checker, written.at, value, parameter, reason);
}

/** A variable goes by its address, whatever its size. A number is first stored, at least as wide as the parameter. */
function checkUniversalArgument(checker: Checker, written: Expression, { name, type }: Parameter): Value {
  const value = checkUnread(checker, written);
  noteMayChange(checker, value);
  if (isVariable(value) && hasAddress(value)) return value;
  if (value.op === 'constant' && value.type === REAL_CONSTANT) return asReal(value, type.size === 8 ? type : SINGLE);
  if (value.type.kind !== 'ordinal' || value.type.family !== 'integer' || type.size !== 4 || value.type.size >= 4)
    return value;
  if (value.op !== 'constant') {
    const message = `This value is widened to ${type.size} bytes for the UNIV parameter ${shown(name)}.`;
    checker.reporter.warning(written.at, message, Code.univWidened);
  }
  return { op: 'copy', type: { ...value.type, size: 4, alignment: 4 }, operand: value };
}

function checkRoutineArgument(checker: Checker, written: Expression, { signature }: RoutineType): Value {
  const callee = checkCallee(checker, written);
  const wanted = signature.result ? 'function' : 'procedure';
  if (!callee) return checker.refuse(written.at, `The name of a declared ${wanted} is needed here.`, Code.argumentType);
  if (callee.op === 'routine' && callee.routine.isProcess)
    return checker.refuse(written.at, 'Only START can run a process.');
  const difference = callee.type.kind === 'routine' && signatureDifference(callee.type.signature, signature);
  if (difference) {
    return checker.refuse(written.at, `This routine does not match the parameter: ${difference}.`, Code.argumentType);
  }
  if (callee.op !== 'copy') return callee;
  return checker.refuse(written.at, `A ${wanted} parameter needs a name, not a routine pointer.`, Code.argumentType);
}
