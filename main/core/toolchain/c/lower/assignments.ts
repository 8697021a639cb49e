// Lowers `=`, `op=`, `++` and `--`. The value of each is what was stored; the target is never read back.
import { local } from '../../ir/build.ts';
import type { Statement, Expression as Value } from '../../ir/ir.ts';
import { bitsOf } from '../check/nodes.ts';
import type { Expression, ExpressionOf } from '../tree.ts';
import { integerStorage, isUnsigned, isVolatile, qualify, sizeOf, storageOf, UNSIGNED } from '../types/types.ts';
import type { RoutineBuilder } from './builder.ts';
import { lowerLocation, lowerValue, NO_VALUE } from './expressions.ts';
import { asStored, type Location, partialBits, read, write } from './memory.ts';

const ATOMIC_OPERATORS: Record<string, Extract<Statement, { op: 'atomicUpdate' }>['operator']> = {
  '+': 'add',
  '-': 'subtract',
  '&': 'and',
  '|': 'or',
  '^': 'xor',
};

function withoutWidening(expression: Expression, size: number): Expression {
  const keepsBits = expression.kind === 'convert' && expression.type.kind !== 'real' && sizeOf(expression.type) >= size;
  return keepsBits ? withoutWidening(expression.operand, size) : expression;
}

/** Makes `x = x op e` on an `atomic` variable one instruction, if it can be. */
function lowerAtomically(builder: RoutineBuilder, { target, value }: ExpressionOf<'assign' | 'update'>): boolean {
  const { type } = target;
  if (!type.atomic || bitsOf(target)) return false;
  const computed = withoutWidening(value, sizeOf(type));
  if (computed.kind !== 'arithmetic' || computed.type.kind === 'real' || type.kind === 'real') return false;
  const left = withoutWidening(computed.left, sizeOf(type));
  const sameVariable = left.kind === 'entity' && target.kind === 'entity' && left.entity === target.entity;
  const operator = ATOMIC_OPERATORS[computed.operator];
  if (!operator || !(sameVariable || left.kind === 'previous')) return false;
  const { address } = lowerLocation(builder, target);
  const storage = integerStorage(sizeOf(type), !isUnsigned(type));
  builder.emit({ op: 'atomicUpdate', type: storage, address, operator, value: lowerValue(builder, computed.right) });
  return true;
}

export function lowerAssignment(builder: RoutineBuilder, assignment: ExpressionOf<'assign'>, wanted: boolean): Value {
  if (!wanted && lowerAtomically(builder, assignment)) return NO_VALUE;
  const location = lowerLocation(builder, assignment.target);
  const computed = lowerValue(builder, assignment.value);
  const value = wanted ? builder.save(computed, storageOf(assignment.type)) : computed;
  write(builder, location, value);
  return asStored(location, value);
}

export function lowerUpdate(builder: RoutineBuilder, update: ExpressionOf<'update'>, wanted: boolean): Value {
  if (!wanted && lowerAtomically(builder, update)) return NO_VALUE;
  const target = lowerLocation(builder, update.target);
  const location = { ...target, address: builder.save(target.address, 'pointer') };
  const bits = partialBits(location);
  if (!bits || !isVolatile(location.type)) return updateAt(builder, location, update, wanted);

  // A volatile field is changed in a copy of its register, so that there is one read and one write.
  const unit = { ...UNSIGNED, size: bits.container };
  const register = { address: location.address, type: qualify(unit, { volatile: true }) };
  const copy = { address: local(builder.scratch(bits.container)), type: unit };
  write(builder, copy, read(builder, register));
  const result = updateAt(builder, { ...copy, bits }, update, wanted);
  write(builder, register, read(builder, copy));
  return result;
}

function updateAt(builder: RoutineBuilder, location: Location, update: ExpressionOf<'update'>, wanted: boolean): Value {
  const storage = storageOf(update.type);
  const keepIf = (needed: boolean, value: Value) => (wanted && needed ? builder.save(value, storage) : value);
  const enclosing = builder.previous;
  const previous = keepIf(update.yieldsPrevious, read(builder, location));
  builder.previous = previous;
  const value = keepIf(!update.yieldsPrevious, lowerValue(builder, update.value));
  builder.previous = enclosing;
  write(builder, location, value);
  return update.yieldsPrevious ? previous : asStored(location, value);
}
