// Ordinals, pointers and reals as IR expressions, and conditions as branches.
import { binary, compare, integer, narrow, real, realBinary, realUnary, subtract, unary } from '../../ir/build.ts';
import type { Expression, Label } from '../../ir/ir.ts';
import { makesCall, type Value, type ValueOf } from '../model/program.ts';
import { isBoolean, isChar, type Type } from '../model/types.ts';
import { routineAddress } from './calls.ts';
import { lowerIntrinsic } from './intrinsics.ts';
import { isStored, placeOf } from './places.ts';
import type { RoutineBuilder } from './routine-builder.ts';
import { compareSets, setWords, testMember } from './sets.ts';
import { addressOf, integerTypeOf, isMachineSize, loadBits, loadScalar } from './storage.ts';
import { compareBytes, compareText } from './strings.ts';
import { checkedArgument, checkedDivision } from './ucsd/checks.ts';

const DIVISIONS = /^(divide|remainder)/;

/** Operands are evaluated from the left: what has been worked out is pinned if a call in `later` could change it. */
export function keepAcross<Result>(result: Result, later: Value, pin: (result: Result) => Result): Result {
  return makesCall(later) ? pin(result) : result;
}

export const pinScalar = (builder: RoutineBuilder, expression: Expression, { kind }: Type): Expression =>
  builder.pin(expression, kind === 'real' ? 'f64' : kind === 'pointer' ? 'pointer' : 'i32');

function operandPair(
  builder: RoutineBuilder,
  { left, right }: { left: Value; right: Value },
): [Expression, Expression] {
  const first = keepAcross(scalarOf(builder, left), right, (given) => pinScalar(builder, given, left.type));
  return [first, scalarOf(builder, right)];
}

export const roundTo = ({ size }: Type, value: Expression): Expression =>
  size === 4 ? realUnary('toSingle', value) : value;

export const negation = (truth: Expression): Expression => compare('==', 'signed', truth, integer(0));

/** A boolean comes as 0 or 1. */
export function scalarOf(builder: RoutineBuilder, value: Value): Expression {
  const { type } = value;
  switch (value.op) {
    case 'constant':
      return type.kind === 'real' ? real(Number(value.value)) : integer(Number(value.value));
    case 'copy':
      return scalarOf(builder, value.operand);
    case 'address':
      return addressOf(placeOf(builder, value.operand));
    case 'routine':
      return routineAddress(builder, value.routine);
    case 'integer': {
      const [left, right] = operandPair(builder, value);
      const operate = (operand: Expression) => binary(value.operator, left, operand);
      const result =
        builder.isUcsd && DIVISIONS.test(value.operator)
          ? checkedDivision(builder, 'i32', right, operate)
          : operate(right);
      return isChar(type) ? narrow('u8', result) : result;
    }
    case 'real': {
      const [left, right] = operandPair(builder, value);
      const operate = (operand: Expression) => realBinary(value.operator, left, operand);
      const result =
        builder.isUcsd && value.operator === 'divide'
          ? checkedDivision(builder, 'f64', right, operate)
          : operate(right);
      // A quotient of integers keeps its precision, in case a double receives it.
      return value.left.type.size === 4 || value.right.type.size === 4 ? roundTo(type, result) : result;
    }
    case 'realFunction': {
      const argument = scalarOf(builder, value.operand);
      return roundTo(
        type,
        realUnary(value.operator, builder.isUcsd ? checkedArgument(builder, value.operator, argument) : argument),
      );
    }
    case 'logical':
      return value.shortCircuit
        ? truthByBranching(builder, value)
        : binary(value.operator, ...operandPair(builder, value));
    case 'compare':
      return lowerComparison(builder, value);
    case 'member':
      return testMember(builder, value);
    case 'intrinsic':
      return lowerIntrinsic(builder, value);
    case 'transfer':
      return lowerTransfer(builder, value);
    default:
      return loadScalar(builder, placeOf(builder, value));
  }
}

function lowerComparison(builder: RoutineBuilder, value: ValueOf<'compare'>): Expression {
  if (value.as === 'text' || value.as === 'string') return compareText(builder, value);
  if (value.as === 'bytes') return compareBytes(builder, value);
  if (value.as === 'set') return compareSets(builder, value);
  return compare(value.relation, value.as, ...operandPair(builder, value));
}

/** A value of at most four bytes, or any ordinal, as it would lie in memory. */
export function bitsOf(builder: RoutineBuilder, value: Value): Expression {
  const { type } = value;
  if (type.kind === 'set') return setWords(builder, value, 1)[0];
  if (isBoolean(type) && !isStored(value)) return unary('negate', scalarOf(builder, value));
  const isNumber = type.kind === 'pointer' || type.kind === 'routine' || (type.kind === 'ordinal' && !isBoolean(type));
  return isNumber ? scalarOf(builder, value) : loadBits(builder, placeOf(builder, value));
}

function lowerTransfer(builder: RoutineBuilder, value: ValueOf<'transfer'>): Expression {
  const { type, operand } = value;
  const isDirect = type.kind !== 'real' && isMachineSize(type.size) && !(value.access?.volatile && !operand.access);
  if (!isDirect) return loadScalar(builder, placeOf(builder, value));
  const bits = narrow(integerTypeOf(type), bitsOf(builder, operand));
  return isBoolean(type) ? compare('<', 'signed', bits, integer(0)) : bits;
}

/** One comparison, in place of two. */
export const isWithin = (value: Expression, low: number, high: number): Expression =>
  low === high
    ? compare('==', 'signed', value, integer(low))
    : compare('<=', 'unsigned', subtract(value, integer(low)), integer(high - low));

function truthByBranching(builder: RoutineBuilder, value: Value): Expression {
  const truth = builder.temporary('i32', integer(0));
  const [holds, done] = [builder.newLabel(), builder.newLabel()];
  branchOn(builder, value, holds, done);
  builder.mark(holds);
  truth.set(integer(1));
  builder.mark(done);
  return truth.value;
}

export function branchOn(builder: RoutineBuilder, condition: Value, ifTrue: Label, ifFalse: Label): void {
  if (condition.op === 'intrinsic' && condition.name === 'not') {
    branchOn(builder, condition.operands[0], ifFalse, ifTrue);
  } else if (condition.op === 'logical' && condition.shortCircuit) {
    const undecided = builder.newLabel();
    if (condition.operator === 'and') branchOn(builder, condition.left, undecided, ifFalse);
    else branchOn(builder, condition.left, ifTrue, undecided);
    builder.mark(undecided);
    branchOn(builder, condition.right, ifTrue, ifFalse);
  } else {
    builder.branch(scalarOf(builder, condition), ifTrue, ifFalse);
  }
}
