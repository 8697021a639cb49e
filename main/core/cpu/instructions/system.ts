// The status register, the privileged instructions, and module calls.
import { A0, A7, Vector } from '../processor.ts';
import { Slot, StatusBit } from '../state.ts';
import {
  type Definition,
  define,
  demand,
  type Effect,
  type Fields,
  type Form,
  form,
  Modes,
  type Shown,
  sized,
} from './encoding.ts';
import { getCcr, setCcr } from './flags.ts';
import type { Machine } from './machine.ts';
import { immediate, locate, pop, push, read, register, write } from './operands.ts';
import { add, and, or, type Value, xor } from './values.ts';

export const SYSTEM_BITS = 0xf700;

export const getStatus = (machine: Machine): Value => or(machine.get(Slot.system), getCcr(machine));

function stackSlot(status: number): number {
  if (!(status & StatusBit.supervisor)) return Slot.usp;
  return status & StatusBit.master ? Slot.msp : Slot.isp;
}

const activeStackSlot = (machine: Machine): number => stackSlot(machine.known(machine.get(Slot.system)));

/** Switches stacks if the mode changes. */
export function setStatus(machine: Machine, status: Value): void {
  const oldStack = activeStackSlot(machine);
  machine.set(Slot.system, and(status, SYSTEM_BITS));
  setCcr(machine, status);
  const newStack = activeStackSlot(machine);
  if (newStack === oldStack) return;
  machine.set(oldStack, machine.get(A7));
  machine.set(A7, machine.get(newStack));
}

export function privileged(name: string, operands: Shown[], execute: Effect): Form {
  return form(name, operands, (machine) => {
    if (machine.known(machine.get(Slot.system)) & StatusBit.supervisor) execute(machine);
    else machine.raise(Vector.privilegeViolation);
  });
}

function statusLogic(code: string, name: string, operate: typeof and): Definition {
  return define(`0000 ${code} 0z11 1100`, (fields) => {
    const mask = fields.word();
    if (fields.field('z')) {
      return privileged(sized(name, 2), [immediate(mask), 'sr'], (machine) => {
        setStatus(machine, operate(getStatus(machine), mask));
      });
    }
    return form(sized(name, 1), [immediate(mask & 0xff), 'ccr'], (machine) => {
      setCcr(machine, operate(getCcr(machine), mask));
    });
  });
}

const CONTROL_REGISTERS: Record<number, [name: keyof typeof Slot, writableBits: number] | undefined> = {
  0: ['sfc', 7],
  1: ['dfc', 7],
  2: ['cacr', 3],
  2048: ['usp', -1],
  2049: ['vbr', -1],
  2050: ['caar', -1],
  2051: ['msp', -1],
  2052: ['isp', -1],
};

function moveControl(fields: Fields): Form {
  const extension = fields.word();
  const control = CONTROL_REGISTERS[extension & 0xfff];
  demand(control);
  const [name, writableBits] = control;
  const general = extension >> 12;
  const slotOf = (machine: Machine) => (Slot[name] === activeStackSlot(machine) ? A7 : Slot[name]);
  if (fields.field('d')) {
    return privileged('movec', [register(general), name], (machine) => {
      machine.set(slotOf(machine), and(machine.get(general), writableBits));
    });
  }
  return privileged('movec', [name, register(general)], (machine) =>
    machine.set(general, machine.get(slotOf(machine))),
  );
}

/** There is one address space, whatever the function code. */
function moveAddressSpace(fields: Fields): Form {
  const size = fields.size();
  const extension = fields.word();
  demand((extension & 0x7ff) === 0);
  const operands = [fields.operand(Modes.memoryAlterable), register(extension >> 12)];
  const [source, destination] = extension & 0x800 ? operands.reverse() : operands;
  return privileged(sized('moves', size), [source, destination], (machine) => {
    write(machine, destination, size, read(machine, source, size));
  });
}

const THROWAWAY_FRAME = 1;
/** Bytes after the format word. Frames that hold the processor's internal state are never made, so none is valid. */
const FRAME_REMAINDER = [0, 0, 4];

function returnFromException(machine: Machine): void {
  // Only the interrupt stack gets a throwaway frame, so the frame that it leads to must be a real one.
  for (let frames = 0; frames < 2; frames++) {
    const status = pop(machine, 2);
    const target = pop(machine);
    const format = machine.known(pop(machine, 2)) >> 12;
    if (format >= FRAME_REMAINDER.length) break;
    machine.set(A7, add(machine.get(A7), FRAME_REMAINDER[format]));
    setStatus(machine, status);
    machine.jump(target);
    if (format !== THROWAWAY_FRAME) return;
  }
  machine.raise(Vector.formatError);
}

/** Type 0, with either way of passing arguments. Type 1 needs access-control hardware, which the node lacks. */
const isPlainModule = (machine: Machine, control: Value): boolean => (machine.known(control) & 0x7f00) === 0;

function callModule(fields: Fields): Form {
  const argumentBytes = fields.word() & 0xff;
  const source = fields.operand(Modes.control);
  const returnAddress = fields.next;
  return form('callm', [immediate(argumentBytes), source], (machine) => {
    const descriptor = locate(machine, source, 4);
    const control = machine.load(descriptor, 2);
    if (!isPlainModule(machine, control)) return machine.raise(Vector.formatError);
    const entry = machine.load(add(descriptor, 4), 4);
    const dataArea = machine.load(add(descriptor, 8), 4);
    const dataRegister = machine.known(machine.load(entry, 2)) >> 12;
    for (const long of [machine.get(A7), machine.get(dataRegister), returnAddress, descriptor]) push(machine, long);
    for (const word of [0, argumentBytes, getCcr(machine), and(control, 0xff00)]) push(machine, word, 2);
    if (dataRegister !== A7) machine.set(dataRegister, dataArea);
    machine.jump(add(entry, 2));
  });
}

function returnFromModule(fields: Fields): Form {
  const dataRegister = fields.field('r');
  return form('rtm', [register(dataRegister)], (machine) => {
    const frame = machine.get(A7);
    const saved = (offset: number, size: 2 | 4) => machine.load(add(frame, offset), size);
    if (!isPlainModule(machine, saved(0, 2))) return machine.raise(Vector.formatError);
    setCcr(machine, saved(2, 2));
    machine.jump(saved(12, 4));
    machine.set(dataRegister, saved(16, 4));
    machine.set(A7, add(saved(20, 4), and(saved(4, 2), 0xff)));
  });
}

export const system = (): Definition[] => [
  statusLogic('0000', 'ori', or),
  statusLogic('0010', 'andi', and),
  statusLogic('1010', 'eori', xor),
  define('0100 0000 11ee eeee', (fields) => {
    const destination = fields.operand(Modes.dataAlterable);
    return privileged('move.w', ['sr', destination], (machine) => write(machine, destination, 2, getStatus(machine)));
  }),
  define('0100 0010 11ee eeee', (fields) => {
    const destination = fields.operand(Modes.dataAlterable);
    return form('move.w', ['ccr', destination], (machine) => write(machine, destination, 2, getCcr(machine)));
  }),
  define('0100 0100 11ee eeee', (fields) => {
    const source = fields.operand(Modes.data, 2);
    return form('move.w', [source, 'ccr'], (machine) => setCcr(machine, read(machine, source, 2)));
  }),
  define('0100 0110 11ee eeee', (fields) => {
    const source = fields.operand(Modes.data, 2);
    return privileged('move.w', [source, 'sr'], (machine) => setStatus(machine, read(machine, source, 2)));
  }),
  define('0100 1110 0110 0aaa', (fields) => {
    const source = A0 + fields.field('a');
    return privileged('move.l', [register(source), 'usp'], (machine) => machine.set(Slot.usp, machine.get(source)));
  }),
  define('0100 1110 0110 1aaa', (fields) => {
    const target = A0 + fields.field('a');
    return privileged('move.l', ['usp', register(target)], (machine) => machine.set(target, machine.get(Slot.usp)));
  }),
  define('0100 1110 0111 101d', moveControl),
  define('0000 1110 ssee eeee', moveAddressSpace),
  define('0100 1110 0111 0000', () => privileged('reset', [], () => undefined)),
  define('0100 1110 0111 0010', (fields) => {
    const status = fields.word();
    return privileged('stop', [immediate(status)], (machine) => {
      setStatus(machine, status);
      machine.pause();
    });
  }),
  define('0100 1110 0111 0011', () => privileged('rte', [], returnFromException)),
  define('0000 0110 11ee eeee', callModule),
  define('0000 0110 1100 rrrr', returnFromModule),
];
