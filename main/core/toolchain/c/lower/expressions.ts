// Lowers expressions. Side effects are emitted as statements, left to right, and what remains is a pure IR value.
import * as ir from '../../ir/build.ts';
import type { Label, RealOperator, Expression as Value } from '../../ir/ir.ts';
import { bitsOf } from '../check/nodes.ts';
import { integerOperator } from '../operators.ts';
import type { Entity, Expression, ExpressionOf } from '../tree.ts';
import { integerStorage, isSingle, isUnsigned, sizeOf, storageOf, type Type } from '../types/types.ts';
import { lowerAssignment, lowerUpdate } from './assignments.ts';
import { type RoutineBuilder, registerType } from './builder.ts';
import { lowerCall } from './calls.ts';
import { type Location, read, write } from './memory.ts';

/** What a `void` expression gives. */
export const NO_VALUE = ir.integer(0);

const REAL_OPERATORS: Record<string, RealOperator> = { '+': 'add', '-': 'subtract', '*': 'multiply', '/': 'divide' };

export function addressOfEntity(builder: RoutineBuilder, entity: Entity): Value {
  if (entity.address !== undefined) return ir.integer(entity.address);
  return entity.storage === 'automatic' ? ir.local(builder.localOf(entity)) : ir.symbol(entity.symbol);
}

function lowerAddress(builder: RoutineBuilder, expression: Expression): Value {
  switch (expression.kind) {
    case 'entity':
      return addressOfEntity(builder, expression.entity);
    case 'string':
      expression.literal.used = true;
      return ir.symbol(expression.literal.symbol);
    case 'dereference':
      return lowerValue(builder, expression.pointer);
    case 'member':
      return ir.offsetBy(lowerAddress(builder, expression.record), expression.member.offset);
    case 'temporary': {
      const value = lowerValue(builder, expression.value);
      const address = ir.local(builder.scratch(sizeOf(expression.type)));
      write(builder, { address, type: expression.type }, value);
      return address;
    }
    default:
      return lowerValue(builder, expression);
  }
}

export function lowerLocation(builder: RoutineBuilder, expression: Expression): Location {
  return { address: lowerAddress(builder, expression), type: expression.type, bits: bitsOf(expression) };
}

const rounded = (value: Value, type: Type): Value => (isSingle(type) ? ir.realUnary('toSingle', value) : value);

export function convertValue(value: Value, from: Type, to: Type): Value {
  const isUnsignedLong = (type: Type) => isUnsigned(type) && sizeOf(type) === 4;
  if (to.kind === 'real') {
    if (isSingle(from)) return value;
    return rounded(from.kind === 'real' ? value : ir.toReal(value, isUnsignedLong(from)), to);
  }
  const whole = from.kind === 'real' ? ir.toInteger(value, isUnsignedLong(to)) : value;
  return to.kind === 'integer' ? ir.narrow(integerStorage(to.size, to.signed), whole) : whole;
}

/** Unlike the IR's constructor this folds to infinity too, since HUGE_VAL must be a constant. */
function realArithmetic(operator: RealOperator, left: Value, right: Value): Value {
  if (left.op !== 'real' || right.op !== 'real') return ir.realBinary(operator, left, right);
  const [a, b] = [left.value, right.value];
  return ir.real({ add: a + b, subtract: a - b, multiply: a * b, divide: a / b }[operator]);
}

function lowerArithmetic(builder: RoutineBuilder, expression: ExpressionOf<'arithmetic'>): Value {
  const { operator, type } = expression;
  const left = lowerValue(builder, expression.left);
  const right = lowerValue(builder, expression.right);
  if (type.kind === 'real') return rounded(realArithmetic(REAL_OPERATORS[operator], left, right), type);
  if (operator === '-' && left.op === 'symbol' && right.op === 'symbol' && left.name === right.name) {
    return ir.integer(left.offset - right.offset);
  }
  return ir.binary(integerOperator(operator, isUnsigned(type)), left, right);
}

function comparedAs(type: Type): 'real' | 'signed' | 'unsigned' {
  if (type.kind === 'real') return 'real';
  return isUnsigned(type) ? 'unsigned' : 'signed';
}

function compareWithZero(builder: RoutineBuilder, relation: '==' | '!=', operand: Expression): Value {
  const zero = operand.type.kind === 'real' ? ir.real(0) : ir.integer(0);
  return ir.compare(relation, comparedAs(operand.type), lowerValue(builder, operand), zero);
}

/**
 * Jumps to one label or the other. If the outcome is a constant it makes no jump and returns the outcome instead,
 * which is what lets `&&`, `||` and `?:` stand in constant expressions.
 */
function branchUnlessKnown(
  builder: RoutineBuilder,
  test: Expression,
  ifTrue: Label,
  ifFalse: Label,
): boolean | undefined {
  if (test.kind === 'not') {
    const known = branchUnlessKnown(builder, test.operand, ifFalse, ifTrue);
    return known === undefined ? undefined : !known;
  }
  if (test.kind === 'logical') {
    const isOr = test.operator === '||';
    const tryRight = builder.newLabel();
    const left = branchUnlessKnown(builder, test.left, isOr ? ifTrue : tryRight, isOr ? tryRight : ifFalse);
    if (left !== undefined) return left === isOr ? left : branchUnlessKnown(builder, test.right, ifTrue, ifFalse);
    builder.place(tryRight);
    lowerBranch(builder, test.right, ifTrue, ifFalse);
    return undefined;
  }
  const condition = compareWithZero(builder, '!=', test);
  if (condition.op === 'integer') return condition.value !== 0;
  builder.emit({ op: 'branch', condition, ifTrue, ifFalse });
  return undefined;
}

export function lowerBranch(builder: RoutineBuilder, test: Expression, ifTrue: Label, ifFalse: Label): void {
  const known = branchUnlessKnown(builder, test, ifTrue, ifFalse);
  if (known !== undefined) builder.jump(known ? ifTrue : ifFalse);
}

/** Evaluates one of two alternatives. Their values are dropped unless there is a type to hold them. */
function choose(builder: RoutineBuilder, test: Expression, alternative: (holds: boolean) => Value, type?: Type): Value {
  const [ifTrue, ifFalse, done] = [builder.newLabel(), builder.newLabel(), builder.newLabel()];
  const known = branchUnlessKnown(builder, test, ifTrue, ifFalse);
  if (known !== undefined) return alternative(known);
  const storage = type && registerType(storageOf(type));
  const result = storage && ir.local(builder.temporary(storage));
  for (const holds of [true, false]) {
    builder.place(holds ? ifTrue : ifFalse);
    const value = alternative(holds);
    if (storage && result) builder.emit(ir.store(storage, result, value));
    if (holds) builder.jump(done);
  }
  builder.place(done);
  return storage && result ? ir.load(storage, result) : NO_VALUE;
}

export function lowerValue(builder: RoutineBuilder, expression: Expression): Value {
  const { type } = expression;
  if (type.kind === 'void') return lowerEffects(builder, expression);
  switch (expression.kind) {
    case 'constant':
      return type.kind === 'real' ? ir.real(expression.value) : ir.integer(expression.value);
    case 'string':
    case 'entity':
    case 'dereference':
    case 'member':
    case 'temporary':
      return read(builder, lowerLocation(builder, expression));
    case 'address':
      return lowerAddress(builder, expression.operand);
    case 'convert':
      return convertValue(lowerValue(builder, expression.operand), expression.operand.type, type);
    case 'unary': {
      const operand = lowerValue(builder, expression.operand);
      if (type.kind === 'real') return ir.realUnary('negate', operand);
      return ir.unary(expression.operator === '-' ? 'negate' : 'not', operand);
    }
    case 'arithmetic':
      return lowerArithmetic(builder, expression);
    case 'compare': {
      const { relation, left, right } = expression;
      return ir.compare(relation, comparedAs(left.type), lowerValue(builder, left), lowerValue(builder, right));
    }
    case 'not':
      return compareWithZero(builder, '==', expression.operand);
    case 'logical':
      return choose(builder, expression, (holds) => ir.integer(Number(holds)), type);
    case 'conditional': {
      const { test, ifTrue, ifFalse } = expression;
      return choose(builder, test, (holds) => lowerValue(builder, holds ? ifTrue : ifFalse), type);
    }
    case 'comma':
      lowerEffects(builder, expression.left);
      return lowerValue(builder, expression.right);
    case 'assign':
      return lowerAssignment(builder, expression, true);
    case 'update':
      return lowerUpdate(builder, expression, true);
    case 'previous':
      return builder.previous ?? NO_VALUE;
    case 'call':
      return lowerCall(builder, expression, true);
  }
}

/** Evaluates an expression whose value is not wanted. */
export function lowerEffects(builder: RoutineBuilder, expression: Expression): Value {
  switch (expression.kind) {
    case 'convert':
      return lowerEffects(builder, expression.operand);
    case 'comma':
      lowerEffects(builder, expression.left);
      return lowerEffects(builder, expression.right);
    case 'conditional': {
      const { test, ifTrue, ifFalse } = expression;
      return choose(builder, test, (holds) => lowerEffects(builder, holds ? ifTrue : ifFalse));
    }
    case 'logical': {
      const { operator, left, right } = expression;
      return choose(builder, left, (holds) =>
        holds === (operator === '&&') ? lowerEffects(builder, right) : NO_VALUE,
      );
    }
    case 'assign':
      return lowerAssignment(builder, expression, false);
    case 'update':
      return lowerUpdate(builder, expression, false);
    case 'call':
      return lowerCall(builder, expression, false);
    case 'entity':
    case 'dereference':
      return expression.type.kind === 'void' ? lowerAddress(builder, expression) : lowerValue(builder, expression);
    default:
      return lowerValue(builder, expression);
  }
}
