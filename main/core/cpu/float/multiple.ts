// FMOVEM, of data registers and of control registers. It changes no condition codes.
import { bitRange, demand, type Fields, type Form, form, Modes } from '../instructions/encoding.ts';
import type { Machine } from '../instructions/machine.ts';
import { listedRegisters } from '../instructions/moves.ts';
import { locate, register } from '../instructions/operands.ts';
import { registerList } from '../instructions/syntax.ts';
import { add, and, or, shiftLeft, shiftRight, type Value } from '../instructions/values.ts';
import { Slot } from '../state.ts';
import { EXTENDED } from './formats.ts';
import { decodeSource, floatRegisterName, loadLongs, modesForLength, storeLongs, writeParts } from './operands.ts';

const TO_MEMORY = 0x2000;

export function moveDataRegisters(fields: Fields, command: number): Form {
  const toMemory = (command & TO_MEMORY) !== 0;
  const isDynamic = (command & 0x800) !== 0;
  const memory = fields.operand(
    toMemory ? Modes.controlAlterable | Modes.predecrement : Modes.control | Modes.postincrement,
  );
  const reversed = (command & 0x1000) !== 0;
  demand(reversed !== (memory.mode === 'predecrement') && (command & (isDynamic ? 0x78f : 0x700)) === 0);
  const maskRegister = bitRange(command, 6, 4);
  const fixed = listedRegisters(command, 8, reversed);
  const list = isDynamic ? register(maskRegister) : registerList(fixed, floatRegisterName);
  return form('fmovem.x', toMemory ? [list, memory] : [memory, list], (machine) => {
    const numbers = isDynamic ? listedRegisters(machine.known(machine.get(maskRegister)), 8, reversed) : fixed;
    let address = locate(machine, memory, EXTENDED.length * numbers.length);
    for (const number of numbers) {
      if (toMemory) storeLongs(machine, address, EXTENDED.fromDouble(machine, machine.getFloat(number), 0));
      else machine.setFloat(number, EXTENDED.toDouble(machine, loadLongs(machine, address, 3)));
      address = add(address, EXTENDED.length);
    }
  });
}

interface ControlRegister {
  name: string;
  get(machine: Machine): Value;
  set(machine: Machine, value: Value): void;
}

const plainRegister = (name: 'fpcr' | 'fpiar', writableBits: number): ControlRegister => ({
  name,
  get: (machine) => machine.get(Slot[name]),
  set: (machine, value) => machine.set(Slot[name], and(value, writableBits)),
});

export const CONTROL_REGISTERS: ControlRegister[] = [
  plainRegister('fpcr', 0xfff0),
  {
    name: 'fpsr',
    get: (machine) => or(shiftLeft(machine.get(Slot.floatCondition), 24), machine.get(Slot.fpsr)),
    set(machine, value) {
      machine.set(Slot.floatCondition, and(shiftRight(value, 24), 15));
      machine.set(Slot.fpsr, and(value, 0xff_fff8));
    },
  },
  plainRegister('fpiar', -1),
];

export function moveControlRegisters(fields: Fields, command: number): Form {
  const chosen = CONTROL_REGISTERS.filter((_, index) => command & (0x1000 >> index));
  demand(chosen.length > 0 && (command & 0x3ff) === 0);
  const name = chosen.length === 1 ? 'fmove.l' : 'fmovem.l';
  const list = chosen.map((control) => control.name).join('/');
  const length = 4 * chosen.length;
  const modes = list === 'fpiar' ? Modes.all : Modes.data;
  if (command & TO_MEMORY) {
    const destination = fields.operand(modesForLength(modes & Modes.alterable, length));
    return form(name, [list, destination], (machine) => {
      const values = chosen.map((control) => control.get(machine));
      writeParts(machine, destination, length, values);
    });
  }
  const source = decodeSource(fields, modes, length);
  return form(name, [source.shown, list], (machine) => {
    for (const [index, value] of source.read(machine).entries()) chosen[index].set(machine, value);
  });
}
