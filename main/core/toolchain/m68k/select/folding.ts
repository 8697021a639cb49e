// Decides which values become part of the instruction that uses them: a load as a memory operand, a
// load-change-store as one instruction, a mask as a bit test. A load never moves across anything with an effect,
// so volatile accesses keep their order; one that may fault never leaves its line.
import { isCommutative } from '../../ir/fold.ts';
import { isSameLine, SCALAR_SIZE } from '../../ir/ir.ts';
import { constantOf, exactLog } from '../../ir/optimise/algebra.ts';
import type { Block, Value } from '../../ir/ssa/graph.ts';
import { accessesMemory, hasEffect, isDivision, isInteger, mayFault } from '../../ir/ssa/properties.ts';

const isSamePlace = (one: Value, other: Value): boolean =>
  one.operands[0] === other.operands[0] &&
  one.operands[1] === other.operands[1] &&
  one.scale === other.scale &&
  one.symbol === other.symbol &&
  one.constant === other.constant &&
  SCALAR_SIZE[one.type] === SCALAR_SIZE[other.type];

const isOnlyFor = (operand: Value, user: Value): boolean => operand.uses === 1 && operand.block === user.block;

/** `serial` counts the effects before a value, so equal counts mean that none lies between. */
function mayMoveTo(load: Value, user: Value, optimising: boolean): boolean {
  if (load.op !== 'load' || !isOnlyFor(load, user)) return false;
  if (load.serial + Number(load.volatile) !== user.serial) return false;
  return isSameLine(load.position, user.position) || (optimising && !load.volatile && !mayFault(load));
}

/** Volatile memory is left to separate instructions, as at level 0, so that its races are the same at every level. */
function foldUpdate(store: Value): void {
  const change = store.operands[2];
  const { op } = change;
  if (store.volatile || !isOnlyFor(change, store)) return;
  if (op !== 'add' && op !== 'subtract' && op !== 'and' && op !== 'or' && op !== 'xor') return;
  for (const side of isCommutative(op) ? [0, 1] : [0]) {
    const old = change.operands[side];
    if (old.volatile || !mayMoveTo(old, store, true) || !isSamePlace(old, store)) continue;
    old.folded = true;
    change.folded = true;
    store.op = 'update';
    store.operator = op;
    store.operands[2] = change.operands[1 - side];
    return;
  }
}

function isBitTest({ op, relation, operands: [left, right] }: Value): boolean {
  if (op !== 'branch' || (relation !== '==' && relation !== '!=') || !isInteger(right, 0)) return false;
  return exactLog(constantOf(left, 'and') ?? 0) >= 0;
}

export function foldValues({ values }: Block, optimising: boolean): void {
  let effects = 0;
  for (const value of values) {
    value.serial = effects;
    if (hasEffect(value) || (isDivision(value) && mayFault(value))) effects++;
  }
  for (let at = values.length - 1; at >= 0; at--) {
    const value = values[at];
    if (value.folded) continue;
    if (optimising && value.op === 'store') foldUpdate(value);
    const first = value.operands[0];
    const isPair = isBitTest(value) || (value.op === 'negate' && first.op === 'compare');
    if (isPair && isOnlyFor(first, value)) first.folded = true;
    // A base or an index has to be in a register anyway.
    for (let index = accessesMemory(value) ? 2 : 0; index < value.operands.length; index++) {
      if (mayMoveTo(value.operands[index], value, optimising)) value.operands[index].folded = true;
    }
  }
}

function forEachInput(value: Value, visit: (input: Value) => void): void {
  for (const operand of value.operands) {
    if (operand.folded) forEachInput(operand, visit);
    else visit(operand);
  }
}

const isStep = (value: Value): boolean => value.feedsPhi && !value.folded && constantOf(value, 'add') !== undefined;

/** Puts off the step of `*p++` until the old value has been used, so that old and new can share a register. */
export function delaySteps(block: Block): void {
  if (!block.values.some(isStep)) return;
  const roots = block.values.filter((value) => !value.folded);
  const lastUse = new Map<Value, number>();
  const firstUse = new Map<Value, number>();
  roots.forEach((root, at) => {
    forEachInput(root, (input) => {
      lastUse.set(input, at);
      if (!firstUse.has(input)) firstUse.set(input, at);
    });
  });
  const placeOf = (value: Value, at: number) => {
    if (!isStep(value)) return at;
    const limit = (firstUse.get(value) ?? roots.length - 1) - 1;
    return Math.min(lastUse.get(value.operands[0]) ?? at, limit) + 0.5;
  };
  block.values = roots
    .map((value, at) => ({ value, place: placeOf(value, at) }))
    .sort((left, right) => left.place - right.place)
    .map(({ value }) => value);
}
