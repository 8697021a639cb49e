// Single bits and bit fields.
import type { AccessSize } from '../processor.ts';
import { bitRange, type Definition, define, demand, type Fields, type Form, form, Modes } from './encoding.ts';
import { changeFlags, Flag, setLogicFlags } from './flags.ts';
import type { Machine } from './machine.ts';
import { immediate, locate, type Operand, read, readAt, register, writeAt } from './operands.ts';
import { registerName } from './syntax.ts';
import {
  add,
  and,
  invert,
  isZero,
  leadingZeros,
  or,
  rotateLeft,
  select,
  shiftLeft,
  shiftRight,
  shiftRightSigned,
  subtract,
  type Value,
  xor,
} from './values.ts';

type BitChange = (value: Value, mask: Value) => Value;

const clear: BitChange = (value, mask) => and(value, invert(mask));

const BIT_OPERATIONS: [name: string, change?: BitChange][] = [['btst'], ['bchg', xor], ['bclr', clear], ['bset', or]];

function singleBit(fields: Fields, bitNumber: Operand, testedModes: number): Form {
  const [name, change] = BIT_OPERATIONS[fields.field('t')];
  const target = fields.operand(change ? Modes.dataAlterable : testedModes, 1);
  const size = target.mode === 'register' ? 4 : 1;
  return form(name, [bitNumber, target], (machine) => {
    const mask = shiftLeft(1, and(read(machine, bitNumber, 4), 8 * size - 1));
    const address = locate(machine, target, size);
    const value = readAt(machine, target, size, address);
    changeFlags(machine, Flag.zero, shiftLeft(isZero(and(value, mask)), 2));
    if (change) writeAt(machine, target, size, address, change(value, mask));
  });
}

/** The 32 bits that start at a field's offset, and a way to flip any of them that belong to the field. */
interface Window {
  bits: Value;
  flip(changes: Value): void;
}

function registerWindow(machine: Machine, number: number, offset: Value): Window {
  const whole = machine.get(number);
  return {
    bits: rotateLeft(whole, offset),
    flip: (changes) => machine.set(number, xor(whole, rotateLeft(changes, subtract(0, offset)))),
  };
}

/** The accesses that cover one to five bytes: that of the first byte, then perhaps one more byte. */
const FIRST_ACCESS: AccessSize[] = [1, 2, 2, 4, 4];

function memoryWindow(machine: Machine, base: Value, offset: Value, width: Value): Window {
  const address = add(base, shiftRightSigned(offset, 3));
  const skipped = and(offset, 7);
  const most = typeof width === 'number' ? ((typeof skipped === 'number' ? skipped : 7) + width + 7) >> 3 : 5;
  const length = machine.bytesToAccess(shiftRight(add(add(skipped, width), 7), 3), most);
  const size = FIRST_ACCESS[length - 1];
  const unused = 32 - 8 * size;
  const first = machine.load(address, size);
  const last = length > size ? machine.load(add(address, size), 1) : 0;
  // How far the last byte moves to take its place in the window.
  const lastShift = size === 4 ? subtract(8, skipped) : add(skipped, 8);
  const [intoWindow, outOfWindow] = size === 4 ? [shiftRight, shiftLeft] : [shiftLeft, shiftRight];
  return {
    bits: or(shiftLeft(shiftLeft(first, unused), skipped), intoWindow(last, lastShift)),
    flip(changes) {
      machine.store(address, size, xor(first, shiftRight(shiftRight(changes, skipped), unused)));
      if (length > size) machine.store(add(address, size), 1, xor(last, outOfWindow(changes, lastShift)));
    },
  };
}

interface Field {
  /** The field, at the top of 32 bits, with zeros below it. */
  aligned: Value;
  mask: Value;
  /** 32 minus the width. */
  spare: Value;
  offset: Value;
  width: Value;
}

interface FieldOperation {
  name: string;
  /** What goes to the data register. */
  result?(field: Field): Value;
  /** The field's new contents, aligned. */
  replacement?(field: Field, data: Value): Value;
}

const FIELD_OPERATIONS: FieldOperation[] = [
  { name: 'bftst' },
  { name: 'bfextu', result: ({ aligned, spare }) => shiftRight(aligned, spare) },
  { name: 'bfchg', replacement: ({ aligned, mask }) => xor(aligned, mask) },
  { name: 'bfexts', result: ({ aligned, spare }) => shiftRightSigned(aligned, spare) },
  { name: 'bfclr', replacement: () => 0 },
  { name: 'bfffo', result: ({ aligned, offset, width }) => add(offset, select(aligned, leadingZeros(aligned), width)) },
  { name: 'bfset', replacement: ({ mask }) => mask },
  { name: 'bfins', replacement: ({ spare }, data) => shiftLeft(data, spare) },
];

function bitField(fields: Fields): Form {
  const { name, result, replacement } = FIELD_OPERATIONS[fields.field('t')];
  const inserts = name === 'bfins';
  const extension = fields.word();
  const data = extension >> 12;
  demand(data < (result || inserts ? 8 : 1));
  const specifier = (bits: number, zero: number): [Operand, string] => {
    demand(bits < 0x28);
    if (bits & 0x20) return [register(bits & 7), registerName(bits & 7)];
    return [immediate(bits || zero), `${bits || zero}`];
  };
  const [offsetSource, offsetText] = specifier(bitRange(extension, 11, 6), 0);
  const [widthSource, widthText] = specifier(bitRange(extension, 5, 0), 32);
  const target = fields.operand(Modes.dataRegister | (replacement ? Modes.controlAlterable : Modes.control));
  const shown = [target, `{${offsetText}:${widthText}}`];
  const operands = inserts ? [register(data), shown] : [shown, ...(result ? [register(data)] : [])];
  return form(name, operands, (machine) => {
    const offset = read(machine, offsetSource, 4);
    const spare = and(subtract(0, read(machine, widthSource, 4)), 31);
    const width = subtract(32, spare);
    const window =
      target.mode === 'register'
        ? registerWindow(machine, target.register, offset)
        : memoryWindow(machine, locate(machine, target, 0), offset, width);
    const mask = shiftLeft(-1, spare);
    const field = { aligned: and(window.bits, mask), mask, spare, offset, width };
    const contents = replacement?.(field, machine.get(data));
    setLogicFlags(machine, 4, inserts && contents !== undefined ? contents : field.aligned);
    if (contents !== undefined) window.flip(xor(field.aligned, contents));
    if (result) machine.set(data, result(field));
  });
}

export const bits = (): Definition[] => [
  define('0000 rrr1 ttee eeee', (fields) => singleBit(fields, register(fields.field('r')), Modes.data)),
  define('0000 1000 ttee eeee', (fields) =>
    singleBit(fields, immediate(fields.word() & 0xff), Modes.data & ~Modes.immediate),
  ),
  define('1110 1ttt 11ee eeee', bitField),
];
