// Calls, by Apollo's convention, and routines that are passed as arguments.
import { integer, symbol, unary } from '../../ir/build.ts';
import { type Argument, CLOSURE_SIZE, type Expression, type RegisterResult } from '../../ir/ir.ts';
import { optionDifference, sameType } from '../model/compatibility.ts';
import { passesByValue, passesCapacity, resultIsInA0, resultIsInRegister } from '../model/convention.ts';
import {
  type Call,
  hasAddress,
  type Routine,
  type Statement,
  storedBits,
  type Value,
  type Variable,
} from '../model/program.ts';
import { isBoolean, type Parameter, type Signature, type Type, textCapacity } from '../model/types.ts';
import { copyPlace } from './assignment.ts';
import { constantPlace, contentsOf, isStored, placeOf, storedCopy, variablePlace } from './places.ts';
import type { RoutineBuilder } from './routine-builder.ts';
import { longArgument } from './run-time.ts';
import { bitsOf, keepAcross, scalarOf } from './scalars.ts';
import {
  addressOf,
  integerTypeOf,
  isMachineSize,
  type Place,
  pinPlace,
  realTypeOf,
  temporaryPlace,
} from './storage.ts';
import { scalarFor } from './ucsd/checks.ts';
import { capacityOf } from './ucsd/strings.ts';

/** A longer constant is built in the frame, since most of it is padding. */
const LARGEST_POOLED_CONSTANT = 1100;

export function registerResult(signature: Signature): RegisterResult | undefined {
  const { result } = signature;
  if (!result || !resultIsInRegister(signature)) return undefined;
  return { type: result.kind === 'real' ? 'f32' : integerTypeOf(result), inA0: resultIsInA0(signature) };
}

export const routineAddress = (builder: RoutineBuilder, routine: Routine): Expression =>
  symbol(builder.unit.symbolOf(routine));

/** Gives the temporary that holds the result. */
export function callFunction(builder: RoutineBuilder, call: Call, type: Type): Place {
  const result = temporaryPlace(builder, type);
  lowerCall(builder, call, result);
  return result;
}

/** `copiesBack` receives what must be done once the call has returned. */
export function argumentsOf(
  builder: RoutineBuilder,
  { signature, arguments: values }: Call,
  copiesBack: (() => void)[],
): Argument[] {
  const { parameters } = signature;
  const list = values.map((value, index) => {
    const argument = lowerArgument(builder, value, parameters[index], signature, copiesBack);
    return values
      .slice(index + 1)
      .reduce((kept, later) => keepAcross(kept, later, (given) => pinArgument(builder, given)), argument);
  });
  const capacityArgument = (value: Value) =>
    longArgument(
      value.op === 'variable' ? capacityOf(variablePlace(builder, value.variable)) : integer(textCapacity(value.type)),
    );
  return [...list, ...values.filter((_, index) => passesCapacity(parameters[index])).map(capacityArgument)];
}

export function lowerCall(builder: RoutineBuilder, call: Call, result?: Place): void {
  const { callee, signature } = call;
  const { options } = signature;
  const target = builder.pin(scalarOf(builder, callee), 'pointer');
  const copiesBack: (() => void)[] = [];
  const list = argumentsOf(builder, call, copiesBack);
  const inRegister = registerResult(signature);
  if (result && !inRegister) list.unshift({ type: 'pointer', value: result.address });
  const parent = callee.op === 'routine' ? callee.routine.parent : undefined;
  builder.emit({
    op: 'call',
    target,
    arguments: list,
    staticLink: parent && builder.frameOf(parent),
    result: inRegister && result?.address.op === 'local' ? { ...inRegister, local: result.address.id } : undefined,
    abnormal: options.has('abnormal'),
    nosave: options.has('nosave'),
  });
  for (const copyBack of copiesBack) copyBack();
}

function pinArgument(builder: RoutineBuilder, argument: Argument): Argument {
  return argument.type === 'block' ? argument : { ...argument, value: builder.pin(argument.value, argument.type) };
}

function lowerArgument(
  builder: RoutineBuilder,
  value: Value,
  parameter: Parameter,
  signature: Signature,
  copiesBack: (() => void)[],
): Argument {
  const { type, mode, universal } = parameter;
  if (type.kind === 'routine') return { type: 'pointer', value: routineArgument(builder, value, type.signature) };
  if (passesByValue(parameter, signature)) return valueArgument(builder, value, type);
  if (mode === 'in' || mode === 'value') return { type: 'pointer', value: inputAddress(builder, value, parameter) };

  const place = placeOf(builder, value);
  if (universal || storedBits(value) === value.type.size * 8) return { type: 'pointer', value: addressOf(place) };
  // A packed byte, where the routine expects a word.
  const original = pinPlace(builder, place);
  const copy = temporaryPlace(builder, value.type);
  if (mode === 'var') copyPlace(builder, copy, original);
  copiesBack.push(() => copyPlace(builder, original, copy));
  return { type: 'pointer', value: copy.address };
}

function valueArgument(builder: RoutineBuilder, value: Value, type: Type): Argument {
  if (type.kind === 'real') return { type: realTypeOf(type), value: scalarOf(builder, value) };
  if (builder.checksRanges && type.kind === 'ordinal' && !isBoolean(type))
    return { type: integerTypeOf(type), value: scalarFor(builder, value, type) };
  if (isMachineSize(type.size)) {
    return {
      type: integerTypeOf(type),
      value: isBoolean(type) ? unary('negate', scalarOf(builder, value)) : bitsOf(builder, value),
    };
  }
  const address = type.kind === 'record' ? contentsOf(builder, value) : storedCopy(builder, value, type).address;
  return { type: 'block', address, size: type.size };
}

/** Whether the value lies in memory just as a variable of the type would. */
function liesAs(value: Value, type: Type): boolean {
  if (type.kind === 'array' && type.isOpen) return true;
  const isSameString = type.kind !== 'varying' || sameType(value.type, type);
  return value.type.kind === type.kind && storedBits(value) === type.size * 8 && isSameString;
}

/** The address for an `in` or value parameter: the variable's own if it can be, or else a temporary's. */
function inputAddress(builder: RoutineBuilder, value: Value, { type: formal, mode, universal }: Parameter): Expression {
  const type = universal || (formal.kind === 'array' && formal.isOpen) ? value.type : formal;
  // Only a copy is checked against the parameter's range, or against the capacity of its string.
  const needsCheck =
    type.kind === 'ordinal'
      ? builder.checksRanges
      : value.op === 'variable' && builder.unit.capacities.has(value.variable);
  if (needsCheck && mode === 'value' && !universal) return storedCopy(builder, value, type).address;
  if (value.op === 'constant' && type.size <= LARGEST_POOLED_CONSTANT)
    return constantPlace(builder, value, type).address;
  const isUsable = isStored(value) && hasAddress(value) && (universal || liesAs(value, formal));
  // The routine's own copy of a value parameter would not respect the device's width.
  if (isUsable && !(mode === 'value' && value.access?.device)) return addressOf(placeOf(builder, value));
  return storedCopy(builder, value, type).address;
}

function routineArgument(builder: RoutineBuilder, value: Value, signature: Signature): Expression {
  if (value.op !== 'routine') return scalarOf(builder, value);
  const routine = optionDifference(value.routine.signature, signature)
    ? adapterFor(builder, value, signature)
    : value.routine;
  if (!routine.parent) return routineAddress(builder, routine);
  const address = builder.block(CLOSURE_SIZE);
  const staticLink = builder.frameOf(routine.parent);
  builder.emit({ op: 'makeClosure', address, routine: builder.unit.symbolOf(routine), staticLink });
  return address;
}

/** Calls through a routine parameter go by value, so a routine of another convention gets a go-between. */
function adapterFor({ unit }: RoutineBuilder, callee: Value & { op: 'routine' }, signature: Signature): Routine {
  const { routine } = callee;
  const known = unit.adapters.get(routine);
  if (known) return known;
  const { name, at } = routine;
  const adapter: Routine = {
    ...routine,
    signature,
    linkage: 'internal',
    inline: undefined,
    isExitedFromInside: undefined,
    parameters: [],
    locals: [],
  };
  adapter.parameters = signature.parameters.map((parameter) => {
    return {
      name: parameter.name,
      at,
      type: parameter.type,
      storage: { kind: 'parameter', owner: adapter, parameter },
    };
  });
  adapter.result = signature.result && { name, at, type: signature.result, storage: { kind: 'frame', owner: adapter } };
  const use = (variable: Variable): Value => ({ op: 'variable', type: variable.type, variable });
  const call: Call = { callee, signature: routine.signature, arguments: adapter.parameters.map(use) };
  const statement: Statement = adapter.result
    ? { op: 'assign', at, target: use(adapter.result), value: { op: 'call', type: adapter.result.type, ...call } }
    : { op: 'call', at, ...call };
  adapter.body = { statements: [statement], end: at };
  unit.adapters.set(routine, adapter);
  unit.pending.push(adapter);
  return adapter;
}
