// Types the operators that reach or change an object: `*`, `&`, `[]`, `.`, `->` and the assignments.
import type { ArithmeticOperator } from '../operators.ts';
import type { Token } from '../preprocess/token.ts';
import type { Reporter } from '../reporter.ts';
import type { Entity, Expression } from '../tree.ts';
import { describeType } from '../types/describe.ts';
import { INT, isComplete, pointerTo, qualifiersOf, qualify, sizeOf, type Type, UNSIGNED } from '../types/types.ts';
import { checkReadable, convertForAssignment, readValue } from './conversions.ts';
import { addressNode, bitsOf, constant, heldType, isAddressable, isLvalue, node } from './nodes.ts';
import { arithmetic } from './operations.ts';

const dereferenceNode = (pointer: Expression, type: Type, at: Token): Expression =>
  node({ kind: 'dereference', pointer }, type, at, [pointer]);

/** The name of a reference stands for what it refers to. */
export function entityReference(entity: Entity, at: Token): Expression {
  const { type } = entity;
  entity.used = true;
  if (type.kind !== 'reference') return node({ kind: 'entity', entity }, type, at);
  return dereferenceNode(node({ kind: 'entity', entity }, pointerTo(type.target), at), type.target, at);
}

export function dereference(reporter: Reporter, at: Token, operand: Expression): Expression {
  const pointer = readValue(reporter, operand);
  if (pointer.type.kind !== 'pointer')
    reporter.fail(at, `'${at.text}' needs a pointer, not ${describeType(pointer.type)}.`);
  return dereferenceNode(pointer, pointer.type.target, at);
}

export function addressOf(reporter: Reporter, at: Token, operand: Expression): Expression {
  if (bitsOf(operand)) reporter.fail(at, 'A bit field has no address.');
  if (!isLvalue(operand)) reporter.fail(at, "'&' needs a variable, or something else that has an address.");
  if (operand.kind === 'entity') operand.entity.addressTaken = true;
  return addressNode(operand, pointerTo(operand.type), at);
}

export function subscript(reporter: Reporter, at: Token, array: Expression, index: Expression): Expression {
  const [first, second] = [readValue(reporter, array), readValue(reporter, index)];
  const [pointer, number] =
    second.type.kind === 'pointer' && first.type.kind !== 'pointer' ? [second, first] : [first, second];
  if (pointer.type.kind !== 'pointer') {
    reporter.fail(at, `Only an array or a pointer takes a subscript, not ${describeType(first.type)}.`);
  }
  if (number.type.kind !== 'integer') {
    reporter.fail(number.at, `A subscript must be an integer, not ${describeType(number.type)}.`);
  }
  return dereference(reporter, at, arithmetic(reporter, '+', first, second, at));
}

/** `at` is the `.` or the `->`. */
export function memberOf(reporter: Reporter, at: Token, operand: Expression, name: Token): Expression {
  if (at.text === '->' && operand.type.kind === 'record') {
    reporter.fail(at, `${describeType(operand.type)} is not a pointer: use '.' to reach its members.`);
  }
  const record = at.text === '->' ? dereference(reporter, at, operand) : operand;
  const { type } = record;
  if (type.kind !== 'record') {
    const advice = type.kind === 'pointer' && at.text === '.' ? " It is a pointer: use '->'." : '';
    reporter.fail(at, `${describeType(type)} is not a struct or a union, so it has no '${name.text}'.${advice}`);
  }
  const layout = type.definition.layout ?? reporter.fail(at, `${describeType(type)} has not been defined.`);
  const member =
    layout.byName.get(name.text) ?? reporter.fail(name, `${describeType(type)} has no member '${name.text}'.`);
  return node({ kind: 'member', record, member }, qualify(member.type, qualifiersOf(type)), name, [record]);
}

export function sizeOfType(reporter: Reporter, at: Token, type: Type): Expression {
  if (!isComplete(type)) reporter.fail(at, `The size of ${describeType(type)} is not known.`);
  return constant(sizeOf(type), UNSIGNED, at);
}

function hasConstantPart(type: Type, seen = new Set<object>()): boolean {
  if (qualifiersOf(type).constant) return true;
  if (type.kind === 'array') return hasConstantPart(type.element, seen);
  if (type.kind !== 'record' || seen.has(type.definition)) return false;
  seen.add(type.definition);
  return type.definition.layout?.members.some((member) => hasConstantPart(member.type, seen)) ?? false;
}

function changeable(reporter: Reporter, at: Token, target: Expression): Expression {
  const { type } = target;
  // Compilers of the period took `((char *) p)++`.
  if (target.kind === 'convert' && type.kind === 'pointer' && target.operand.type.kind === 'pointer') {
    if (isAddressable(target.operand)) {
      reporter.warning(at, 'This changes a pointer through a cast, which ANSI C does not allow.');
      const pointer = addressOf(reporter, at, changeable(reporter, at, target.operand));
      return dereferenceNode(pointer, qualify(type, target.operand.type), at);
    }
  }
  if (type.kind === 'array') reporter.fail(at, `'${at.text}' cannot change a whole array.`);
  if (!isLvalue(target)) reporter.fail(at, `'${at.text}' needs a variable, or something else that it can change.`);
  if (!isComplete(type)) reporter.fail(at, `'${at.text}' cannot change something of type ${describeType(type)}.`);
  if (qualifiersOf(type).only === 'read') reporter.error(at, 'This is declared device(read), so it cannot be written.');
  if (type.constant || (type.kind === 'record' && hasConstantPart(type))) {
    reporter.error(at, `'${at.text}' cannot change something that is 'const'.`);
  }
  return target;
}

export function assign(reporter: Reporter, at: Token, destination: Expression, source: Expression): Expression {
  const target = changeable(reporter, at, destination);
  const type = heldType(target);
  const value = convertForAssignment(reporter, source, type, 'This assignment');
  return node({ kind: 'assign', target, value }, type, at, [target, value]);
}

/** `destination operator= operand`. */
export function update(
  reporter: Reporter,
  at: Token,
  operator: ArithmeticOperator,
  destination: Expression,
  operand: Expression,
  yieldsPrevious = false,
): Expression {
  const target = changeable(reporter, at, destination);
  checkReadable(reporter, target);
  const type = heldType(target);
  const computed = arithmetic(reporter, operator, node({ kind: 'previous' }, type, at), operand, at);
  const value = convertForAssignment(reporter, computed, type, 'This assignment');
  return node({ kind: 'update', target, value, yieldsPrevious }, type, at, [target, value]);
}

/** `at` is the `++` or the `--`. */
export const step = (reporter: Reporter, at: Token, target: Expression, postfix: boolean): Expression =>
  update(reporter, at, at.text === '++' ? '+' : '-', target, constant(1, INT, at), postfix);
