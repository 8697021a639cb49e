// The addressing modes: what an operand is, and how an instruction reaches it.
import { A7, type AccessSize } from '../processor.ts';
import type { Machine } from './machine.ts';
import { add, and, or, shiftLeft, signExtend, sizeMask, type Value, zeroExtend } from './values.ts';

export interface Index {
  register: number;
  size: 2 | 4;
  /** The power of two by which it is scaled. */
  scale: number;
}

/** Every mode that computes an address from a base, an index and displacements. */
export interface Computed {
  mode: 'computed';
  /** With 'pc' the displacement already includes the program counter. */
  base: number | 'pc' | 'suppressed-pc' | 'none';
  displacement: number;
  index?: Index;
  indirect?: { indexAfter: boolean; outerDisplacement: number };
}

export type Operand =
  | { mode: 'register' | 'postincrement' | 'predecrement'; register: number }
  | { mode: 'immediate'; value: number }
  | Computed;

export const register = (number: number): Operand => ({ mode: 'register', register: number });
export const immediate = (value: number): Operand => ({ mode: 'immediate', value });
export const postincrement = (number: number): Operand => ({ mode: 'postincrement', register: number });
export const predecrement = (number: number): Operand => ({ mode: 'predecrement', register: number });
export const displaced = (base: Computed['base'], displacement: number): Computed => ({
  mode: 'computed',
  base,
  displacement,
  index: undefined,
  indirect: undefined,
});

export const isAddressRegister = (operand: Operand): boolean => operand.mode === 'register' && operand.register >= 8;

function computeAddress(machine: Machine, { base, displacement, index, indirect }: Computed): Value {
  const start = typeof base === 'number' ? machine.get(base) : 0;
  const scaled = index ? shiftLeft(signExtend(machine.get(index.register), index.size), index.scale) : 0;
  if (!indirect) return add(add(start, scaled), displacement);
  const pointer = machine.load(add(add(start, indirect.indexAfter ? 0 : scaled), displacement), 4);
  return add(add(pointer, indirect.indexAfter ? scaled : 0), indirect.outerDisplacement);
}

/** The address of an operand of `length` bytes, stepping its register if the mode says so. Zero if not in memory. */
export function locate(machine: Machine, operand: Operand, length: number): Value {
  if (operand.mode === 'computed') return computeAddress(machine, operand);
  if (operand.mode === 'register' || operand.mode === 'immediate') return 0;
  // The stack pointer stays even.
  const step = length === 1 && operand.register === A7 ? 2 : length;
  const before = machine.get(operand.register);
  const after = add(before, operand.mode === 'postincrement' ? step : -step);
  machine.set(operand.register, after);
  return operand.mode === 'postincrement' ? before : after;
}

/** Bits above `size` are unspecified. */
export function readAt(machine: Machine, operand: Operand, size: AccessSize, address: Value): Value {
  if (operand.mode === 'register') return machine.get(operand.register);
  return operand.mode === 'immediate' ? operand.value : machine.load(address, size);
}

export function setLowPart(machine: Machine, number: number, size: AccessSize, value: Value): void {
  machine.set(number, size === 4 ? value : or(and(machine.get(number), ~sizeMask(size)), zeroExtend(value, size)));
}

export function writeAt(machine: Machine, operand: Operand, size: AccessSize, address: Value, value: Value): void {
  if (operand.mode !== 'register') machine.store(address, size, value);
  else if (operand.register >= 8) machine.set(operand.register, signExtend(value, size));
  else setLowPart(machine, operand.register, size, value);
}

export function read(machine: Machine, operand: Operand, size: AccessSize): Value {
  return readAt(machine, operand, size, locate(machine, operand, size));
}

export function write(machine: Machine, operand: Operand, size: AccessSize, value: Value): void {
  writeAt(machine, operand, size, locate(machine, operand, size), value);
}

/** An operation that sets the flags and returns what to write back. */
export type Modifier = (machine: Machine, size: AccessSize, destination: Value, source: Value) => Value;

export function modify(machine: Machine, operand: Operand, size: AccessSize, modifier: Modifier, source: Value): void {
  const address = locate(machine, operand, size);
  writeAt(machine, operand, size, address, modifier(machine, size, readAt(machine, operand, size, address), source));
}

const STACK_PUSH = predecrement(A7);
const STACK_POP = postincrement(A7);

export const push = (machine: Machine, value: Value, size: AccessSize = 4): void =>
  write(machine, STACK_PUSH, size, value);

export const pop = (machine: Machine, size: AccessSize = 4): Value => read(machine, STACK_POP, size);
