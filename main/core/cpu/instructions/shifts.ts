// Shifts and rotates. Counts run from 0 to 63, so they can exceed the operand's width.
import type { AccessSize } from '../processor.ts';
import { Slot } from '../state.ts';
import { type Definition, define, type Fields, form, Modes, sized } from './encoding.ts';
import { setResultFlags } from './flags.ts';
import type { Machine } from './machine.ts';
import { immediate, type Modifier, modify, read, register } from './operands.ts';
import {
  add,
  and,
  below,
  bitAt,
  divide,
  multiply,
  notEqual,
  or,
  rotateLeft,
  select,
  shiftLeft,
  shiftRight,
  shiftRightSigned,
  signBit,
  signExtend,
  subtract,
  type Value,
  zeroExtend,
} from './values.ts';

// These shift everything out when the count is 32 or more, or is -1.
const fullLeft = (value: Value, count: Value) => select(below(count, 32), shiftLeft(value, count), 0);
const fullRight = (value: Value, count: Value) => select(below(count, 32), shiftRight(value, count), 0);
const fullSigned = (value: Value, count: Value) => shiftRightSigned(value, select(below(count, 32), count, 31));

function finishShift(machine: Machine, size: AccessSize, count: Value, result: Value, overflow: Value, carry: Value) {
  setResultFlags(machine, size, result, overflow, carry);
  machine.set(Slot.extend, select(count, carry, machine.get(Slot.extend)));
  return result;
}

const lastOutOfTop = (size: AccessSize, value: Value, count: Value) => signBit(fullLeft(value, add(count, -1)), size);

const logicalLeft: Modifier = (machine, size, value, count) =>
  finishShift(machine, size, count, fullLeft(value, count), 0, lastOutOfTop(size, value, count));

const arithmeticLeft: Modifier = (machine, size, value, count) => {
  const aligned = shiftLeft(value, 32 - 8 * size);
  const signChanged = notEqual(fullSigned(fullLeft(aligned, count), count), aligned);
  return finishShift(machine, size, count, fullLeft(value, count), signChanged, lastOutOfTop(size, value, count));
};

const logicalRight: Modifier = (machine, size, value, count) => {
  const unsigned = zeroExtend(value, size);
  return finishShift(machine, size, count, fullRight(unsigned, count), 0, and(fullRight(unsigned, add(count, -1)), 1));
};

const arithmeticRight: Modifier = (machine, size, value, count) => {
  const signed = signExtend(value, size);
  const carry = select(count, and(fullSigned(signed, add(count, -1)), 1), 0);
  return finishShift(machine, size, count, fullSigned(signed, count), 0, carry);
};

function rotation(left: boolean): Modifier {
  return (machine, size, value, count) => {
    // Copies of a narrow operand fill 32 bits, which then rotate as it would.
    const repeated = size === 4 ? value : multiply(zeroExtend(value, size), size === 1 ? 0x0101_0101 : 0x0001_0001);
    const result = rotateLeft(repeated, left ? count : subtract(0, count));
    setResultFlags(machine, size, result, 0, select(count, bitAt(result, left ? 0 : 31), 0));
    return result;
  };
}

function rotationWithExtend(left: boolean): Modifier {
  return (machine, size, value, count) => {
    const ring = 8 * size + 1;
    const turns = subtract(count, multiply(divide(count, ring, false), ring));
    const leftward = left ? turns : select(turns, subtract(ring, turns), 0);
    const unsigned = zeroExtend(value, size);
    const extend = machine.get(Slot.extend);
    const wrapped = or(fullLeft(extend, add(leftward, -1)), fullRight(unsigned, subtract(ring, leftward)));
    const carry = select(leftward, bitAt(unsigned, subtract(ring - 1, leftward)), extend);
    return finishShift(machine, size, 1, or(fullLeft(unsigned, leftward), wrapped), 0, carry);
  };
}

/** By type, then direction. */
const SHIFTS: [name: string, modifier: Modifier][] = [
  ['asr', arithmeticRight],
  ['asl', arithmeticLeft],
  ['lsr', logicalRight],
  ['lsl', logicalLeft],
  ['roxr', rotationWithExtend(false)],
  ['roxl', rotationWithExtend(true)],
  ['ror', rotation(false)],
  ['rol', rotation(true)],
];

const shiftOf = (fields: Fields) => SHIFTS[2 * fields.field('t') + fields.field('d')];

export const shifts = (): Definition[] => [
  define('1110 cccd ssit trrr', (fields) => {
    const [name, modifier] = shiftOf(fields);
    const size = fields.size();
    const count = fields.field('i') ? register(fields.field('c')) : immediate(fields.field('c') || 8);
    const data = register(fields.field('r'));
    return form(sized(name, size), [count, data], (machine) => {
      modify(machine, data, size, modifier, and(read(machine, count, 4), 63));
    });
  }),
  define('1110 0ttd 11ee eeee', (fields) => {
    const [name, modifier] = shiftOf(fields);
    const destination = fields.operand(Modes.memoryAlterable);
    return form(sized(name, 2), [destination], (machine) => modify(machine, destination, 2, modifier, 1));
  }),
];
