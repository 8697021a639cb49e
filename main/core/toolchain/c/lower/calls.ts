// Apollo's argument and result conventions, from the caller's side.
import { load, local } from '../../ir/build.ts';
import type { Argument, Call, RegisterResult, Expression as Value } from '../../ir/ir.ts';
import type { Entity, Expression, ExpressionOf } from '../tree.ts';
import {
  DOUBLE,
  type FunctionType,
  integerStorage,
  isArithmetic,
  isSingle,
  sizeOf,
  storageOf,
  type Type,
} from '../types/types.ts';
import type { RoutineBuilder } from './builder.ts';
import { convertValue, lowerValue, NO_VALUE } from './expressions.ts';
import { read } from './memory.ts';

/** Neither is present for `void`. */
export interface ResultConvention {
  register?: RegisterResult;
  /** The type that is stored through a hidden first argument. */
  stored?: Type;
}

const RETURN_TWICE = ['setjmp', '_setjmp', 'sigsetjmp', 'pfm_$cleanup'];

export function resultConvention({ result, parameters, options }: FunctionType): ResultConvention {
  const size = sizeOf(result);
  switch (result.kind) {
    case 'void':
      return {};
    case 'integer':
      return { register: { type: integerStorage(size, result.signed) } };
    case 'real':
      return isSingle(result) && (parameters || options.standardCall)
        ? { register: { type: 'f32' } }
        : { stored: DOUBLE };
    case 'record':
      return size <= 4 ? { register: { type: integerStorage(size, true) } } : { stored: result };
    default:
      return { register: { type: 'pointer', inA0: options.a0Return || options.standardCall } };
  }
}

const calledEntity = (callee: Expression): Entity | undefined =>
  callee.kind === 'address' && callee.operand.kind === 'entity' ? callee.operand.entity : undefined;

/** A prototype further down the file decides the slots and the result even for a call that came before it. */
function signatureOf({ callee, signature }: ExpressionOf<'call'>): FunctionType {
  const final = calledEntity(callee)?.type;
  if (final?.kind !== 'function' || signature.parameters || signature.options.standardCall) return signature;
  return { ...final, result: signature.result };
}

function lowerArgument(builder: RoutineBuilder, argument: Expression, parameter: Type | undefined): Argument {
  const { type } = argument;
  const value = lowerValue(builder, argument);
  if (type.kind === 'record') return { type: 'block', address: value, size: sizeOf(type) };
  if (!parameter || !isArithmetic(parameter) || !isArithmetic(type)) return { type: storageOf(type), value };
  return { type: storageOf(parameter), value: parameter === type ? value : convertValue(value, type, parameter) };
}

export function lowerCall(builder: RoutineBuilder, expression: ExpressionOf<'call'>, wanted: boolean): Value {
  const signature = signatureOf(expression);
  const { options, parameters } = signature;
  const { type } = expression;
  const call: Call = {
    op: 'call',
    target: lowerValue(builder, expression.callee),
    arguments: expression.arguments.map((argument, index) => lowerArgument(builder, argument, parameters?.[index])),
    abnormal: options.abnormal || RETURN_TWICE.includes(calledEntity(expression.callee)?.name ?? ''),
    nosave: options.nosave,
  };
  const { register, stored } = resultConvention(signature);
  let value = NO_VALUE;
  if (stored) {
    const address = local(builder.scratch(sizeOf(stored)));
    call.arguments.unshift({ type: 'pointer', value: address });
    value = stored.kind === 'record' ? address : convertValue(read(builder, { address, type: stored }), stored, type);
  } else if (register && wanted) {
    const id = type.kind === 'record' ? builder.scratch(sizeOf(type)) : builder.temporary(register.type);
    call.result = { ...register, local: id };
    value = type.kind === 'record' ? local(id) : load(register.type, local(id));
  }
  builder.emit(call);
  return value;
}
