// Instructions that compare and then act: bounds checks, and compare-and-swap.
import { A0, type AccessSize, Vector } from '../processor.ts';
import { bitRange, type Definition, define, demand, type Fields, type Form, form, Modes, sized } from './encoding.ts';
import { changeFlags, compare, Flag } from './flags.ts';
import { displaced, locate, read, register, setLowPart } from './operands.ts';
import { add, below, equal, less, notEqual, or, shiftLeft, signExtend, subtract, zeroExtend } from './values.ts';

function check(fields: Fields): Form {
  const size = fields.field('z') ? 2 : 4;
  const bound = fields.operand(Modes.data, size);
  const data = fields.field('r');
  return form(sized('chk', size), [bound, register(data)], (machine) => {
    const upper = signExtend(read(machine, bound, size), size);
    const value = signExtend(machine.get(data), size);
    if (!machine.rarely(or(less(value, 0), less(upper, value)))) return;
    changeFlags(machine, Flag.negative, shiftLeft(less(value, 0), 3));
    machine.raise(Vector.chk);
  });
}

function checkBounds(fields: Fields): Form {
  const size = fields.size();
  const extension = fields.word();
  demand((extension & 0x7ff) === 0);
  const traps = (extension & 0x800) !== 0;
  const checked = extension >> 12;
  const bounds = fields.operand(Modes.control);
  return form(sized(traps ? 'chk2' : 'cmp2', size), [bounds, register(checked)], (machine) => {
    const address = locate(machine, bounds, size);
    const lower = signExtend(machine.load(address, size), size);
    const upper = signExtend(machine.load(add(address, size), size), size);
    const value = signExtend(machine.get(checked), checked >= A0 ? 4 : size);
    // Measured from the lower bound, one comparison serves signed and unsigned ranges alike.
    const outside = below(subtract(upper, lower), subtract(value, lower));
    const onBound = or(equal(value, lower), equal(value, upper));
    changeFlags(machine, Flag.zero | Flag.carry, or(shiftLeft(onBound, 2), outside));
    if (traps && machine.rarely(outside)) machine.raise(Vector.chk);
  });
}

const swapRegisters = (extension: number) => ({ expected: extension & 7, update: bitRange(extension, 8, 6) });

function compareAndSwap(fields: Fields, size: AccessSize): Form {
  const extension = fields.word();
  demand((extension & 0xfe38) === 0);
  const { expected, update } = swapRegisters(extension);
  const target = fields.operand(Modes.memoryAlterable);
  return form(sized('cas', size), [register(expected), register(update), target], (machine) => {
    const address = locate(machine, target, size);
    const found = machine.load(address, size);
    compare(machine, size, found, machine.get(expected));
    const differs = notEqual(found, zeroExtend(machine.get(expected), size));
    if (machine.rarely(differs)) setLowPart(machine, expected, size, found);
    else machine.store(address, size, machine.get(update));
  });
}

function compareAndSwapTwo(fields: Fields): Form {
  const size = fields.field('z') ? 4 : 2;
  const halves = [fields.word(), fields.word()].map((extension) => {
    demand((extension & 0x0e38) === 0);
    return { ...swapRegisters(extension), pointer: extension >> 12 };
  });
  const [first, second] = halves;
  const operands = [
    [register(first.expected), ':', register(second.expected)],
    [register(first.update), ':', register(second.update)],
    [displaced(first.pointer, 0), ':', displaced(second.pointer, 0)],
  ];
  return form(sized('cas2', size), operands, (machine) => {
    const found = halves.map(({ pointer }) => machine.load(machine.get(pointer), size));
    const differs = halves.map(({ expected }, half) =>
      machine.known(notEqual(found[half], zeroExtend(machine.get(expected), size))),
    );
    const decisive = differs[0] ? 0 : 1;
    compare(machine, size, found[decisive], machine.get(halves[decisive].expected));
    if (differs[decisive]) {
      setLowPart(machine, second.expected, size, found[1]);
      setLowPart(machine, first.expected, size, found[0]);
    } else {
      for (const { pointer, update } of halves) machine.store(machine.get(pointer), size, machine.get(update));
    }
  });
}

export const checks = (): Definition[] => [
  define('0100 rrr1 z0ee eeee', check),
  define('0000 0ss0 11ee eeee', checkBounds),
  define('0000 1010 11ee eeee', (fields) => compareAndSwap(fields, 1)),
  define('0000 1100 11ee eeee', (fields) => compareAndSwap(fields, 2)),
  define('0000 1110 11ee eeee', (fields) => compareAndSwap(fields, 4)),
  define('0000 11z0 1111 1100', compareAndSwapTwo),
];
