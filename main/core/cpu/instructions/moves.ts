// Data movement.
import { A0, A7, type AccessSize } from '../processor.ts';
import { type Definition, define, type Fields, type Form, form, Modes, sized } from './encoding.ts';
import { setLogicFlags } from './flags.ts';
import type { Machine } from './machine.ts';
import {
  displaced,
  immediate,
  isAddressRegister,
  locate,
  type Operand,
  pop,
  push,
  read,
  register,
  setLowPart,
  write,
} from './operands.ts';
import { registerList, registerName } from './syntax.ts';
import { add, or, rotateLeft, shiftLeft, shiftRight, signExtend, type Value } from './values.ts';

function writeWithFlags(machine: Machine, destination: Operand, size: AccessSize, value: Value): void {
  write(machine, destination, size, value);
  setLogicFlags(machine, size, value);
}

function move(fields: Fields, size: AccessSize): Form {
  const source = fields.operand(Modes.all, size);
  const destination = fields.operand(Modes.alterable, size, (fields.field('m') << 3) | fields.field('r'));
  const [name, put] = isAddressRegister(destination) ? ['movea', write] : ['move', writeWithFlags];
  return form(sized(name, size), [source, destination], (machine) => {
    put(machine, destination, size, read(machine, source, size));
  });
}

/** The numbers of the set bits among the low `count`, counted from the top if `reversed`. */
export const listedRegisters = (mask: number, count: number, reversed: boolean): number[] =>
  Array.from({ length: count }, (_, number) => number).filter(
    (number) => mask & (1 << (reversed ? count - 1 - number : number)),
  );

function storeMultiple(fields: Fields): Form {
  const size = fields.field('z') ? 4 : 2;
  const mask = fields.word();
  const destination = fields.operand(Modes.controlAlterable | Modes.predecrement);
  const downwards = destination.mode === 'predecrement';
  const numbers = listedRegisters(mask, 16, downwards);
  return form(sized('movem', size), [registerList(numbers, registerName), destination], (machine) => {
    // If the stepped register is itself in the list, its first value is stored.
    const values = numbers.map((number) => machine.get(number));
    const address = locate(machine, destination, size * numbers.length);
    for (let count = 0; count < values.length; count++) {
      const position = downwards ? values.length - 1 - count : count;
      machine.store(add(address, position * size), size, values[position]);
    }
  });
}

function loadMultiple(fields: Fields): Form {
  const size = fields.field('z') ? 4 : 2;
  const numbers = listedRegisters(fields.word(), 16, false);
  const source = fields.operand(Modes.control | Modes.postincrement);
  const stepped = source.mode === 'postincrement' ? source.register : -1;
  return form(sized('movem', size), [source, registerList(numbers, registerName)], (machine) => {
    const address = locate(machine, source, size * numbers.length);
    for (let position = 0; position < numbers.length; position++) {
      const value = signExtend(machine.load(add(address, position * size), size), size);
      if (numbers[position] !== stepped) machine.set(numbers[position], value);
    }
  });
}

function movePeripheral(fields: Fields): Form {
  const size = fields.field('z') ? 4 : 2;
  const data = fields.field('r');
  const memory = displaced(A0 + fields.field('a'), fields.constant(2));
  if (fields.field('d')) {
    return form(sized('movep', size), [register(data), memory], (machine) => {
      const address = locate(machine, memory, size);
      for (let byte = 0; byte < size; byte++) {
        machine.store(add(address, 2 * byte), 1, shiftRight(machine.get(data), 8 * (size - 1 - byte)));
      }
    });
  }
  return form(sized('movep', size), [memory, register(data)], (machine) => {
    const address = locate(machine, memory, size);
    let value: Value = 0;
    for (let byte = 0; byte < size; byte++) value = or(shiftLeft(value, 8), machine.load(add(address, 2 * byte), 1));
    setLowPart(machine, data, size, value);
  });
}

function exchange(first: number, second: number): Form {
  return form('exg', [register(first), register(second)], (machine) => {
    const held = machine.get(first);
    machine.set(first, machine.get(second));
    machine.set(second, held);
  });
}

function extend(name: string, fields: Fields, from: AccessSize, to: AccessSize): Form {
  const data = register(fields.field('r'));
  return form(sized(name, to), [data], (machine) => {
    writeWithFlags(machine, data, to, signExtend(read(machine, data, from), from));
  });
}

function link(fields: Fields, size: AccessSize): Form {
  const frame = A0 + fields.field('a');
  const displacement = fields.constant(size);
  return form(sized('link', size), [register(frame), immediate(displacement)], (machine) => {
    push(machine, machine.get(frame));
    machine.set(frame, machine.get(A7));
    machine.set(A7, add(machine.get(A7), displacement));
  });
}

export const moves = (): Definition[] => [
  define('0001 rrrm mmee eeee', (fields) => move(fields, 1)),
  define('0011 rrrm mmee eeee', (fields) => move(fields, 2)),
  define('0010 rrrm mmee eeee', (fields) => move(fields, 4)),
  define('0111 rrr0 vvvv vvvv', (fields) => {
    const value = (fields.field('v') << 24) >> 24;
    const data = register(fields.field('r'));
    return form('moveq', [immediate(value), data], (machine) => writeWithFlags(machine, data, 4, value));
  }),
  define('0100 0010 ssee eeee', (fields) => {
    const size = fields.size();
    const destination = fields.operand(Modes.dataAlterable);
    return form(sized('clr', size), [destination], (machine) => writeWithFlags(machine, destination, size, 0));
  }),
  define('0100 1000 1zee eeee', storeMultiple),
  define('0100 1100 1zee eeee', loadMultiple),
  define('0000 rrr1 dz00 1aaa', movePeripheral),
  define('0100 aaa1 11ee eeee', (fields) => {
    const source = fields.operand(Modes.control);
    const target = A0 + fields.field('a');
    return form('lea', [source, register(target)], (machine) => machine.set(target, locate(machine, source, 4)));
  }),
  define('0100 1000 01ee eeee', (fields) => {
    const source = fields.operand(Modes.control);
    return form('pea', [source], (machine) => push(machine, locate(machine, source, 4)));
  }),
  define('1100 xxx1 0100 0yyy', (fields) => exchange(fields.field('x'), fields.field('y'))),
  define('1100 xxx1 0100 1yyy', (fields) => exchange(A0 + fields.field('x'), A0 + fields.field('y'))),
  define('1100 xxx1 1000 1yyy', (fields) => exchange(fields.field('x'), A0 + fields.field('y'))),
  define('0100 1000 0100 0rrr', (fields) => {
    const data = register(fields.field('r'));
    return form('swap', [data], (machine) => writeWithFlags(machine, data, 4, rotateLeft(read(machine, data, 4), 16)));
  }),
  define('0100 1000 1000 0rrr', (fields) => extend('ext', fields, 1, 2)),
  define('0100 1000 1100 0rrr', (fields) => extend('ext', fields, 2, 4)),
  define('0100 1001 1100 0rrr', (fields) => extend('extb', fields, 1, 4)),
  define('0100 1110 0101 0aaa', (fields) => link(fields, 2)),
  define('0100 1000 0000 1aaa', (fields) => link(fields, 4)),
  define('0100 1110 0101 1aaa', (fields) => {
    const frame = A0 + fields.field('a');
    return form('unlk', [register(frame)], (machine) => {
      machine.set(A7, machine.get(frame));
      machine.set(frame, pop(machine));
    });
  }),
];
