// Makes expression nodes, and answers simple questions about them.
import type { Token } from '../preprocess/token.ts';
import type { Expression, ExpressionForm } from '../tree.ts';
import { type BitPlace, INT, type Type, UNSIGNED, unqualified } from '../types/types.ts';

export function node(form: ExpressionForm, type: Type, at: Token, operands: readonly Expression[] = []): Expression {
  const made = form as Expression;
  made.type = type;
  made.at = at;
  made.depth = operands.reduce((deepest, { depth }) => Math.max(deepest, depth), 0) + 1;
  return made;
}

export const constant = (value: number, type: Type, at: Token, narrowest?: Type): Expression =>
  node({ kind: 'constant', value, narrowest }, type, at);

export const addressNode = (operand: Expression, type: Type, at = operand.at): Expression =>
  node({ kind: 'address', operand }, type, at, [operand]);

export const convertNode = (operand: Expression, type: Type, at = operand.at): Expression =>
  node({ kind: 'convert', operand }, unqualified(type), at, [operand]);

export const bitsOf = (expression: Expression): BitPlace | undefined =>
  expression.kind === 'member' ? expression.member.bits : undefined;

/** A bit field's declared type has no bearing on its values. */
export const bitFieldType = ({ signed, width }: BitPlace): Type => (signed || width < 32 ? INT : UNSIGNED);

/** The type of the values that an lvalue holds. */
export function heldType(lvalue: Expression): Type {
  const bits = bitsOf(lvalue);
  return bits ? bitFieldType(bits) : unqualified(lvalue.type);
}

export function isLvalue(expression: Expression): boolean {
  if (expression.kind === 'member') return isLvalue(expression.record);
  return expression.kind === 'entity' || expression.kind === 'dereference' || expression.kind === 'string';
}

export const isAddressable = (expression: Expression): boolean => isLvalue(expression) && !bitsOf(expression);
