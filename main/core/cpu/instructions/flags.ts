// The condition codes. Most are never read, so N, Z, V and C are kept as the kind and operands of the operation that
// last set them, and worked out on demand. X outlives them and is kept as a bit.
import type { AccessSize } from '../processor.ts';
import { Slot } from '../state.ts';
import type { Machine } from './machine.ts';
import {
  add,
  and,
  below,
  bitAt,
  equal,
  isZero,
  less,
  notEqual,
  or,
  shiftLeft,
  signBit,
  signExtend,
  subtract,
  type Value,
  xor,
  zeroExtend,
} from './values.ts';

/** A kind is one of these plus the operand size in bytes. */
const Operation = {
  /** Left holds N, Z, V and C as in the CCR. It has no size. */
  explicit: 0,
  /** N and Z are those of left; V and C are clear. */
  logic: 8,
  /** N and Z are those of left; right holds V and C as in the CCR. */
  result: 16,
  /** Left is the sum, right one of the terms. */
  add: 24,
  /** Left minus right. */
  subtract: 32,
} as const;

export const EXPLICIT_FLAGS = Operation.explicit;

export const allFlagKinds = (): number[] =>
  Object.values(Operation).flatMap((kind) => (kind === EXPLICIT_FLAGS ? [kind] : [kind + 1, kind + 2, kind + 4]));

export const usesRightOperand = (kind: number): boolean => kind >= Operation.result;

export const Flag = { carry: 1, overflow: 2, zero: 4, negative: 8 } as const;

const sizeOf = (kind: number) => (kind & 7) as AccessSize;

const resultOf = (kind: number, left: Value, right: Value): Value =>
  kind > Operation.subtract ? subtract(left, right) : left;

function negative(kind: number, left: Value, right: Value): Value {
  if (kind === EXPLICIT_FLAGS) return bitAt(left, 3);
  return less(signExtend(resultOf(kind, left, right), sizeOf(kind)), 0);
}

function zero(kind: number, left: Value, right: Value): Value {
  if (kind === EXPLICIT_FLAGS) return notEqual(and(left, Flag.zero), 0);
  const size = sizeOf(kind);
  return equal(zeroExtend(left, size), kind > Operation.subtract ? zeroExtend(right, size) : 0);
}

function overflow(kind: number, left: Value, right: Value): Value {
  if (kind === EXPLICIT_FLAGS) return bitAt(left, 1);
  if (kind < Operation.result) return 0;
  if (kind < Operation.add) return bitAt(right, 1);
  // A sum overflowed exactly when taking a term away from it again does.
  return signBit(and(xor(left, right), xor(left, subtract(left, right))), sizeOf(kind));
}

function carry(kind: number, left: Value, right: Value): Value {
  if (kind === EXPLICIT_FLAGS) return and(left, 1);
  if (kind < Operation.result) return 0;
  if (kind < Operation.add) return and(right, 1);
  return below(zeroExtend(left, sizeOf(kind)), zeroExtend(right, sizeOf(kind)));
}

export const packFlags = (n: Value, z: Value, v: Value, c: Value): Value =>
  or(or(shiftLeft(n, 3), shiftLeft(z, 2)), or(shiftLeft(v, 1), c));

export function evaluateFlags(kind: number, left: Value, right: Value): Value {
  if (kind === EXPLICIT_FLAGS) return left;
  return packFlags(
    negative(kind, left, right),
    zero(kind, left, right),
    overflow(kind, left, right),
    carry(kind, left, right),
  );
}

/** N, Z, V and C as in the CCR. */
function getFlags(machine: Machine): Value {
  return evaluateFlags(machine.flagKind(), machine.get(Slot.flagLeft), machine.get(Slot.flagRight));
}

export function setFlags(machine: Machine, flags: Value): void {
  machine.set(Slot.flagKind, EXPLICIT_FLAGS);
  machine.set(Slot.flagLeft, flags);
}

/** Replaces the flags in `changed` and keeps the rest. */
export function changeFlags(machine: Machine, changed: number, flags: Value): void {
  setFlags(machine, or(and(getFlags(machine), ~changed), flags));
}

export const getCcr = (machine: Machine): Value => or(getFlags(machine), shiftLeft(machine.get(Slot.extend), 4));

export function setCcr(machine: Machine, ccr: Value): void {
  setFlags(machine, and(ccr, 15));
  machine.set(Slot.extend, bitAt(ccr, 4));
}

export function setLogicFlags(machine: Machine, size: AccessSize, result: Value): void {
  machine.set(Slot.flagKind, Operation.logic + size);
  machine.set(Slot.flagLeft, result);
}

function record(machine: Machine, kind: number, left: Value, right: Value): void {
  machine.set(Slot.flagKind, kind);
  machine.set(Slot.flagLeft, left);
  machine.set(Slot.flagRight, right);
}

export function setResultFlags(machine: Machine, size: AccessSize, result: Value, v: Value, c: Value): void {
  record(machine, Operation.result + size, result, or(shiftLeft(v, 1), c));
}

export function compare(machine: Machine, size: AccessSize, destination: Value, source: Value): void {
  record(machine, Operation.subtract + size, destination, source);
}

export function addWithFlags(machine: Machine, size: AccessSize, destination: Value, source: Value): Value {
  const sum = add(destination, source);
  record(machine, Operation.add + size, sum, source);
  machine.set(Slot.extend, carry(Operation.add + size, sum, source));
  return sum;
}

export function subtractWithFlags(machine: Machine, size: AccessSize, destination: Value, source: Value): Value {
  compare(machine, size, destination, source);
  machine.set(Slot.extend, carry(Operation.subtract + size, destination, source));
  return subtract(destination, source);
}

export const CONDITION_NAMES = 't f hi ls cc cs ne eq vc vs pl mi ge lt gt le'.split(' ');

/** The odd-numbered conditions; each even one is the opposite of the next. */
function oddCondition(name: string, kind: number, left: Value, right: Value): Value {
  const size = sizeOf(kind);
  // After a comparison or a test, the host can compare the operands directly.
  const isComparison = kind > Operation.subtract || (kind & ~7) === Operation.logic;
  const other = kind > Operation.subtract ? right : 0;
  switch (name) {
    case 'ls':
      if (isComparison) return isZero(below(zeroExtend(other, size), zeroExtend(left, size)));
      return or(carry(kind, left, right), zero(kind, left, right));
    case 'cs':
      return carry(kind, left, right);
    case 'eq':
      return zero(kind, left, right);
    case 'vs':
      return overflow(kind, left, right);
    case 'mi':
      return negative(kind, left, right);
    case 'lt':
      if (isComparison) return less(signExtend(left, size), signExtend(other, size));
      return xor(negative(kind, left, right), overflow(kind, left, right));
    default:
      if (isComparison) return isZero(less(signExtend(other, size), signExtend(left, size)));
      return or(oddCondition('lt', kind, left, right), zero(kind, left, right));
  }
}

export function testCondition(machine: Machine, condition: number): Value {
  if (condition < 2) return condition ^ 1;
  const kind = machine.flagKind();
  const name = CONDITION_NAMES[condition | 1];
  const odd = oddCondition(name, kind, machine.get(Slot.flagLeft), machine.get(Slot.flagRight));
  return condition & 1 ? odd : isZero(odd);
}
