// Addition, subtraction, logic and comparison, in binary and in decimal.
import { A0, type AccessSize } from '../processor.ts';
import { Slot } from '../state.ts';
import { type Definition, define, type Fields, type Form, form, Modes, sized } from './encoding.ts';
import {
  addWithFlags,
  compare,
  packFlags,
  setFlags,
  setLogicFlags,
  subtractWithFlags,
  testCondition,
} from './flags.ts';
import type { Machine } from './machine.ts';
import {
  immediate,
  type Modifier,
  modify,
  type Operand,
  postincrement,
  predecrement,
  read,
  register,
  write,
} from './operands.ts';
import {
  add,
  and,
  invert,
  isZero,
  less,
  or,
  select,
  shiftLeft,
  shiftRight,
  signBit,
  signExtend,
  subtract,
  type Value,
  xor,
  zeroExtend,
} from './values.ts';

const EQUAL = 7;

function logical(machine: Machine, size: AccessSize, result: Value): Value {
  setLogicFlags(machine, size, result);
  return result;
}

const andWithFlags: Modifier = (machine, size, a, b) => logical(machine, size, and(a, b));
const orWithFlags: Modifier = (machine, size, a, b) => logical(machine, size, or(a, b));
const xorWithFlags: Modifier = (machine, size, a, b) => logical(machine, size, xor(a, b));

/** Multi-precision steps only ever clear Z, so that it describes the whole number. */
function chained(machine: Machine, size: AccessSize, result: Value, overflow: Value, carry: Value): Value {
  const zero = and(testCondition(machine, EQUAL), isZero(zeroExtend(result, size)));
  setFlags(machine, packFlags(signBit(result, size), zero, overflow, carry));
  machine.set(Slot.extend, carry);
  return result;
}

const addExtended: Modifier = (machine, size, a, b) => {
  const sum = add(add(a, b), machine.get(Slot.extend));
  const carries = or(and(a, b), and(or(a, b), invert(sum)));
  return chained(machine, size, sum, signBit(and(xor(a, sum), xor(b, sum)), size), signBit(carries, size));
};

const subtractExtended: Modifier = (machine, size, a, b) => {
  const difference = subtract(subtract(a, b), machine.get(Slot.extend));
  const borrows = or(and(b, difference), and(or(b, difference), invert(a)));
  const overflow = signBit(and(xor(a, b), xor(a, difference)), size);
  return chained(machine, size, difference, overflow, signBit(borrows, size));
};

const addDecimal: Modifier = (machine, size, a, b) => {
  const units = add(add(and(a, 0x0f), and(b, 0x0f)), machine.get(Slot.extend));
  const sum = add(add(and(a, 0xf0), and(b, 0xf0)), add(units, select(less(9, units), 6, 0)));
  const carry = less(0x9f, sum);
  return chained(machine, size, add(sum, select(carry, 0x60, 0)), 0, carry);
};

const subtractDecimal: Modifier = (machine, size, a, b) => {
  const units = subtract(subtract(and(a, 0x0f), and(b, 0x0f)), machine.get(Slot.extend));
  const difference = add(subtract(and(a, 0xf0), and(b, 0xf0)), subtract(units, select(less(units, 0), 6, 0)));
  const borrow = less(difference, 0);
  return chained(machine, size, subtract(difference, select(borrow, 0x60, 0)), 0, borrow);
};

function binary(name: string, size: AccessSize, source: Operand, destination: Operand, modifier: Modifier): Form {
  return form(name, [source, destination], (machine) => {
    modify(machine, destination, size, modifier, read(machine, source, size));
  });
}

/** `<ea>,Dn` and `Dn,<ea>`. */
function withDataRegister(line: string, name: string, sources: number, modifier: Modifier): Definition {
  return define(`${line} rrrd ssee eeee`, (fields) => {
    const size = fields.size();
    const data = register(fields.field('r'));
    if (fields.field('d'))
      return binary(sized(name, size), size, data, fields.operand(Modes.memoryAlterable), modifier);
    return binary(sized(name, size), size, fields.operand(sources, size), data, modifier);
  });
}

function withImmediate(code: string, name: string, modifier: Modifier): Definition {
  return define(`0000 ${code} ssee eeee`, (fields) => {
    const size = fields.size();
    const source = immediate(fields.constant(size));
    return binary(sized(name, size), size, source, fields.operand(Modes.dataAlterable), modifier);
  });
}

/** Address arithmetic is always 32 bits wide and leaves the flags alone. */
function onAddress(name: string, size: AccessSize, source: Operand, target: number, operate: typeof add): Form {
  return form(sized(name, size), [source, register(target)], (machine) => {
    const value = signExtend(read(machine, source, size), size);
    machine.set(target, operate(machine.get(target), value));
  });
}

function withAddressRegister(line: string, name: string, operate: typeof add): Definition {
  return define(`${line} aaaz 11ee eeee`, (fields) => {
    const size = fields.field('z') ? 4 : 2;
    return onAddress(name, size, fields.operand(Modes.all, size), A0 + fields.field('a'), operate);
  });
}

function quick(direction: string, name: string, modifier: Modifier, operate: typeof add): Definition {
  return define(`0101 vvv${direction} ssee eeee`, (fields) => {
    const size = fields.size();
    const source = immediate(fields.field('v') || 8);
    const destination = fields.operand(Modes.alterable, size);
    if (destination.mode === 'register' && destination.register >= A0) {
      return onAddress(name, size, source, destination.register, operate);
    }
    return binary(sized(name, size), size, source, destination, modifier);
  });
}

/** `Dy,Dx` or `-(Ay),-(Ax)`. */
const operandPair = (fields: Fields): Operand[] =>
  ['y', 'x'].map((name) => (fields.field('m') ? predecrement(A0 + fields.field(name)) : register(fields.field(name))));

function extended(line: string, name: string, modifier: Modifier): Definition {
  return define(`${line} xxx1 ss00 myyy`, (fields) => {
    const [source, destination] = operandPair(fields);
    return binary(sized(name, fields.size()), fields.size(), source, destination, modifier);
  });
}

function decimal(line: string, name: string, modifier: Modifier): Definition {
  return define(`${line} xxx1 0000 myyy`, (fields) => {
    const [source, destination] = operandPair(fields);
    return binary(name, 1, source, destination, modifier);
  });
}

function unary(name: string, fields: Fields, size: AccessSize, modifier: Modifier): Form {
  const destination = fields.operand(Modes.dataAlterable);
  return form(name, [destination], (machine) => modify(machine, destination, size, modifier, 0));
}

const sizedUnary = (code: string, name: string, modifier: Modifier): Definition =>
  define(`0100 ${code} ssee eeee`, (fields) => unary(sized(name, fields.size()), fields, fields.size(), modifier));

const fromZero =
  (modifier: Modifier): Modifier =>
  (machine, size, value) =>
    modifier(machine, size, 0, value);

function comparison(name: string, size: AccessSize, source: Operand, destination: Operand): Form {
  return form(sized(name, size), [source, destination], (machine) => {
    const value = read(machine, source, size);
    compare(machine, size, read(machine, destination, size), value);
  });
}

/** In memory the two unpacked bytes are separate accesses, the low one first. */
function pack(fields: Fields): Form {
  const [source, destination] = operandPair(fields);
  const adjustment = fields.constant(2);
  return form('pack', [source, destination, immediate(adjustment)], (machine) => {
    const low = read(machine, source, 1);
    const digits = add(source.mode === 'register' ? low : or(low, shiftLeft(read(machine, source, 1), 8)), adjustment);
    write(machine, destination, 1, or(and(shiftRight(digits, 4), 0xf0), and(digits, 0x0f)));
  });
}

function unpack(fields: Fields): Form {
  const [source, destination] = operandPair(fields);
  const adjustment = fields.constant(2);
  return form('unpk', [source, destination, immediate(adjustment)], (machine) => {
    const packed = read(machine, source, 1);
    const digits = add(or(shiftLeft(and(packed, 0xf0), 4), and(packed, 0x0f)), adjustment);
    if (destination.mode === 'register') return write(machine, destination, 2, digits);
    write(machine, destination, 1, digits);
    write(machine, destination, 1, shiftRight(digits, 8));
  });
}

export const arithmetic = (): Definition[] => [
  withDataRegister('1101', 'add', Modes.all, addWithFlags),
  withDataRegister('1001', 'sub', Modes.all, subtractWithFlags),
  withDataRegister('1100', 'and', Modes.data, andWithFlags),
  withDataRegister('1000', 'or', Modes.data, orWithFlags),
  define('1011 rrr1 ssee eeee', (fields) => {
    const size = fields.size();
    const destination = fields.operand(Modes.dataAlterable);
    return binary(sized('eor', size), size, register(fields.field('r')), destination, xorWithFlags);
  }),
  withImmediate('0000', 'ori', orWithFlags),
  withImmediate('0010', 'andi', andWithFlags),
  withImmediate('0100', 'subi', subtractWithFlags),
  withImmediate('0110', 'addi', addWithFlags),
  withImmediate('1010', 'eori', xorWithFlags),
  withAddressRegister('1101', 'adda', add),
  withAddressRegister('1001', 'suba', subtract),
  quick('0', 'addq', addWithFlags, add),
  quick('1', 'subq', subtractWithFlags, subtract),
  extended('1101', 'addx', addExtended),
  extended('1001', 'subx', subtractExtended),
  decimal('1100', 'abcd', addDecimal),
  decimal('1000', 'sbcd', subtractDecimal),
  define('1000 xxx1 0100 myyy', pack),
  define('1000 xxx1 1000 myyy', unpack),
  sizedUnary('0000', 'negx', fromZero(subtractExtended)),
  sizedUnary('0100', 'neg', fromZero(subtractWithFlags)),
  sizedUnary('0110', 'not', (machine, size, value) => logical(machine, size, invert(value))),
  define('0100 1000 00ee eeee', (fields) => unary('nbcd', fields, 1, fromZero(subtractDecimal))),
  define('0100 1010 11ee eeee', (fields) =>
    unary('tas', fields, 1, (machine, size, value) => or(logical(machine, size, value), 0x80)),
  ),
  define('0100 1010 ssee eeee', (fields) => {
    const size = fields.size();
    const source = fields.operand(Modes.all, size);
    return form(sized('tst', size), [source], (machine) => setLogicFlags(machine, size, read(machine, source, size)));
  }),
  define('1011 rrr0 ssee eeee', (fields) =>
    comparison('cmp', fields.size(), fields.operand(Modes.all, fields.size()), register(fields.field('r'))),
  ),
  define('0000 1100 ssee eeee', (fields) => {
    const source = immediate(fields.constant(fields.size()));
    return comparison('cmpi', fields.size(), source, fields.operand(Modes.data & ~Modes.immediate));
  }),
  define('1011 xxx1 ss00 1yyy', (fields) =>
    comparison('cmpm', fields.size(), postincrement(A0 + fields.field('y')), postincrement(A0 + fields.field('x'))),
  ),
  define('1011 aaaz 11ee eeee', (fields) => {
    const size = fields.field('z') ? 4 : 2;
    const source = fields.operand(Modes.all, size);
    const target = A0 + fields.field('a');
    return form(sized('cmpa', size), [source, register(target)], (machine) => {
      const value = signExtend(read(machine, source, size), size);
      compare(machine, 4, machine.get(target), value);
    });
  }),
];
