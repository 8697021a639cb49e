// Lowers a function's definition: Apollo's argument and result conventions from the callee's side.
import { integer, load, local } from '../../ir/build.ts';
import type { CodeBudget } from '../../ir/code-budget.ts';
import { type LocalId, type RegisterResult, type Routine, scalarLocal, type VariableInfo } from '../../ir/ir.ts';
import { positionOf } from '../reporter.ts';
import type { Entity, Expression, FunctionDefinition } from '../tree.ts';
import type { DebugTypes } from '../types/debug.ts';
import { type FunctionType, promotedArgument, sizeOf, type Type, unqualified } from '../types/types.ts';
import { localFor, RoutineBuilder } from './builder.ts';
import { resultConvention } from './calls.ts';
import { convertValue, lowerEffects, lowerValue } from './expressions.ts';
import { read, write } from './memory.ts';
import { StatementLowering } from './statements.ts';

export function describeVariable({ name, type, at }: Entity, debugTypes: DebugTypes): VariableInfo {
  const indirect = type.kind === 'reference';
  return { name, type: debugTypes.of(indirect ? type.target : type), position: positionOf(at), indirect };
}

/** The local that is the argument's slot: the variable itself, unless the argument arrives widened. */
function receive(builder: RoutineBuilder, variable: Entity, passedAs: Type): LocalId {
  const own = builder.localOf(variable);
  if (sizeOf(passedAs) === sizeOf(variable.type)) return own;
  const slot = builder.addLocal(localFor(passedAs));
  const value = convertValue(read(builder, { address: local(slot), type: passedAs }), passedAs, variable.type);
  write(builder, { address: local(own), type: variable.type }, value);
  return slot;
}

/** A narrow integer is returned extended, for the sake of K&R callers that never declared the function. */
function resultRegister(signature: FunctionType, isMain: boolean): RegisterResult | undefined {
  const { kind } = signature.result;
  return kind === 'integer' || (isMain && kind === 'void') ? { type: 'i32' } : resultConvention(signature).register;
}

export function lowerFunction(
  entity: Entity,
  signature: FunctionType,
  definition: FunctionDefinition,
  section: string,
  debugTypes: DebugTypes,
  budget: CodeBudget,
): Routine {
  const builder = new RoutineBuilder(budget);
  const isMain = entity.name === 'main';
  const register = resultRegister(signature, isMain);
  const { stored } = resultConvention(signature);
  const resultSlot = stored && builder.addLocal(scalarLocal('pointer'));

  const lowerReturn = (expression?: Expression) => {
    if (!expression || expression.type.kind === 'void') {
      if (expression) lowerEffects(builder, expression);
      builder.emit({ op: 'return', value: isMain && register?.type === 'i32' ? integer(0) : undefined });
      return;
    }
    const value = lowerValue(builder, expression);
    if (stored && resultSlot !== undefined) {
      write(builder, { address: load('pointer', local(resultSlot)), type: unqualified(stored) }, value);
    }
    const inRegister = register && (expression.type.kind === 'record' ? load(register.type, value) : value);
    builder.emit({ op: 'return', value: inRegister });
  };
  const statements = new StatementLowering(builder, lowerReturn);

  for (const variable of definition.parameters) {
    builder.locals[builder.localOf(variable)].info = { ...describeVariable(variable, debugTypes), parameter: true };
  }
  for (const variable of definition.variables) {
    builder.locals[builder.localOf(variable)].info = describeVariable(variable, debugTypes);
  }
  const slots = definition.parameters.map((variable, index) =>
    receive(builder, variable, unqualified(signature.parameters?.[index] ?? promotedArgument(variable.type))),
  );
  for (const statement of definition.body) statements.lower(statement, {});
  statements.startLine(definition.closingBrace);
  lowerReturn();

  // From the address of one parameter a program may walk to the others, as stdarg.h and varargs.h do.
  const needsRealSlots = signature.variadic || definition.parameters.some(({ addressTaken }) => addressTaken);
  return {
    name: entity.symbol,
    sourceName: entity.name,
    global: entity.storage === 'external',
    section,
    position: positionOf(entity.at),
    locals: builder.locals,
    parameters: resultSlot === undefined ? slots : [resultSlot, ...slots],
    result: register,
    resultType: signature.result.kind === 'void' ? undefined : debugTypes.of(signature.result),
    inline: needsRealSlots || signature.options.abnormal ? 'never' : definition.inline,
    body: builder.body,
  };
}
