// Operands of the 68881, which can be up to three longs.
import { hex } from '../../support/text.ts';
import { type Fields, Modes, type Shown } from '../instructions/encoding.ts';
import type { Machine } from '../instructions/machine.ts';
import { locate, type Operand, read, write } from '../instructions/operands.ts';
import { add, type Value } from '../instructions/values.ts';
import type { AccessSize } from '../processor.ts';

const IMMEDIATE_MODE = 0b111_100;

export const floatRegisterName = (number: number): string => `fp${number}`;

export interface Source {
  shown: Shown;
  read(machine: Machine): Value[];
}

export function loadLongs(machine: Machine, address: Value, count: number): Value[] {
  const longs: Value[] = [];
  for (let index = 0; index < count; index++) longs.push(machine.load(add(address, 4 * index), 4));
  return longs;
}

export function storeLongs(machine: Machine, address: Value, longs: Value[]): void {
  for (let index = 0; index < longs.length; index++) machine.store(add(address, 4 * index), 4, longs[index]);
}

/** A register holds no more than four bytes. */
export const modesForLength = (modes: number, length: number): number =>
  length > 4 ? modes & ~(Modes.dataRegister | Modes.addressRegister) : modes;

export function decodeSource(fields: Fields, modes: number, length: number): Source {
  if (length <= 4) {
    const operand = fields.operand(modes, length as AccessSize);
    return { shown: operand, read: (machine) => [read(machine, operand, length as AccessSize)] };
  }
  if (fields.field('e') === IMMEDIATE_MODE) {
    const longs = Array.from({ length: length / 4 }, () => fields.constant(4));
    return { shown: `#$${longs.map((long) => hex(long, 8)).join('')}`, read: () => longs };
  }
  const operand = fields.operand(modesForLength(modes, length));
  return { shown: operand, read: (machine) => loadLongs(machine, locate(machine, operand, length), length / 4) };
}

export function writeParts(machine: Machine, destination: Operand, length: number, parts: Value[]): void {
  if (length <= 4) write(machine, destination, length as AccessSize, parts[0]);
  else storeLongs(machine, locate(machine, destination, length), parts);
}
