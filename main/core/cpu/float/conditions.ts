// The 68881's condition codes (N, Z, I and NaN, from the top bit down) and its 32 predicates.
import type { Condition } from '../instructions/flow.ts';
import type { Machine } from '../instructions/machine.ts';
import { and, bitAt, or, select, shiftLeft, signBit, type Value } from '../instructions/values.ts';
import { Slot } from '../state.ts';
import { float, isNumber } from './values.ts';

const NOT_A_NUMBER = 1;

function setCondition(machine: Machine, ordered: Value, negative: Value, zero: Value, infinite: Value): void {
  const codes = or(or(shiftLeft(negative, 3), shiftLeft(zero, 2)), shiftLeft(infinite, 1));
  machine.set(Slot.floatCondition, select(ordered, codes, NOT_A_NUMBER));
}

const signOf = (value: Value): Value => signBit(float('highBits', value), 4);
const isInfinite = (value: Value): Value =>
  float('floatEqual', float('floatAbsolute', value), Number.POSITIVE_INFINITY);

export function testFloat(machine: Machine, value: Value): void {
  setCondition(machine, isNumber(value), signOf(value), float('floatEqual', value, 0), isInfinite(value));
}

export function compareFloats(machine: Machine, destination: Value, source: Value): void {
  const same = float('floatEqual', destination, source);
  // Equal zeros and equal infinities report the destination's sign.
  const keepsSign = and(same, or(float('floatEqual', source, 0), isInfinite(source)));
  const negative = or(float('floatLess', destination, source), and(keepsSign, signOf(destination)));
  setCondition(machine, and(isNumber(destination), isNumber(source)), negative, same, 0);
}

const PREDICATE_NAMES = [
  'f eq ogt oge olt ole ogl or un ueq ugt uge ult ule ne t',
  'sf seq gt ge lt le gl gle ngle ngl nle nlt nge ngt sne st',
]
  .join(' ')
  .split(' ');

/** The low bits of a predicate accept equal, greater and less; those from 8 up are the opposites of those below. */
function holds(predicate: number, codes: number): boolean {
  if (predicate & 8) return !holds(15 - predicate, codes);
  const ordered = !(codes & NOT_A_NUMBER);
  if (predicate === 7) return ordered;
  if (codes & 4) return (predicate & 1) !== 0;
  return ordered && (predicate & (codes & 8 ? 4 : 2)) !== 0;
}

/** The upper sixteen predicates differ only in signalling an exception when unordered. */
export function floatCondition(prefix: string, predicate: number): [name: string, condition: Condition] {
  let truthTable = 0;
  for (let codes = 0; codes < 16; codes++) truthTable |= Number(holds(predicate & 15, codes)) << codes;
  const isConstant = truthTable === 0 || truthTable === 0xffff;
  return [
    prefix + PREDICATE_NAMES[predicate],
    (machine) => (isConstant ? truthTable & 1 : bitAt(truthTable, machine.get(Slot.floatCondition))),
  ];
}
