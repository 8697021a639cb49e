// The processor's reads and writes of a card's registers. An access may cover part of a register, or several; each
// that it touches acts as the declaration says, and whatever the declaration forbids is reported.
import { type AccessSize, BUS_TIMEOUT } from '../../cpu/processor.ts';
import { hex } from '../../support/text.ts';
import type { Misuse } from './board.ts';
import type { Card } from './card.ts';
import { maskOfModes, type Register, type Registers, SIZE_NAMES, withFields } from './registers.ts';

type Access = 'read' | 'write';

/** The bytes of one register that an access covers. */
interface Touch {
  name: string;
  register: Register;
  /** For each byte, its shift in the access's value and in the register's. */
  lanes: { inAccess: number; inRegister: number }[];
}

const WRONG_MODE = { read: 'write-only', write: 'read-only' } as const;

const layouts = new WeakMap<Registers, [string, Register][][]>();

/** For each offset, the registers that cover it. */
function layoutOf(registers: Registers): [string, Register][][] {
  const known = layouts.get(registers);
  if (known) return known;
  const layout: [string, Register][][] = [];
  for (const entry of Object.entries(registers)) {
    const { offset, size } = entry[1];
    for (let at = offset; at < offset + size; at++) layout[at] = [...(layout[at] ?? []), entry];
  }
  layouts.set(registers, layout);
  return layout;
}

/** Two registers may share an offset, one for each direction or one in each bank. */
function registerAt(card: Card, offset: number, access: Access): [string, Register] | undefined {
  const { registers, behaviour } = card.controller;
  const selected = behaviour.bank?.(card.view);
  const here = layoutOf(registers)[offset]?.filter(([, { bank = selected }]) => bank === selected) ?? [];
  return here.find(([, { mode }]) => mode !== WRONG_MODE[access]) ?? here[0];
}

/** By card, then by bank, then by the access's offset, size and direction. A driver that polls asks again and again. */
const knownTouches = new WeakMap<Card, Map<string | undefined, Map<number, readonly Touch[] | undefined>>>();

function findTouches(card: Card, offset: number, size: AccessSize, access: Access): readonly Touch[] | undefined {
  const banks = knownTouches.get(card) ?? new Map();
  const bank = card.controller.behaviour.bank?.(card.view);
  const known: Map<number, readonly Touch[] | undefined> = banks.get(bank) ?? new Map();
  const key = 16 * offset + 2 * size + (access === 'read' ? 0 : 1);
  if (!known.has(key)) knownTouches.set(card, banks.set(bank, known.set(key, listTouches(card, offset, size, access))));
  return known.get(key);
}

/** Nothing if a byte has no register, except on the AT bus, where no cycle waits for an answer. */
function listTouches(card: Card, offset: number, size: AccessSize, access: Access): Touch[] | undefined {
  const lowByteFirst = card.controller.bus === 'at';
  const touches: Touch[] = [];
  for (let index = 0; index < size; index++) {
    const found = registerAt(card, offset + index, access);
    if (!found && !lowByteFirst) return undefined;
    if (!found) continue;
    const [name, register] = found;
    if (touches.at(-1)?.name !== name) touches.push({ name, register, lanes: [] });
    const place = offset + index - register.offset;
    const inRegister = 8 * (lowByteFirst ? place : register.size - 1 - place);
    touches[touches.length - 1].lanes.push({ inAccess: 8 * (size - 1 - index), inRegister });
  }
  return touches;
}

function report(card: Card, register: string, kind: Misuse, complaint: string): void {
  const message = `${card.name}'s ${register} register ${complaint}`;
  card.machine.events.emit('registerMisused', { card, register, kind, message });
}

/** Returns whether the register takes part in the access at all. */
function checkAccess(card: Card, { name, register, lanes }: Touch, size: AccessSize, access: Access): boolean {
  if (register.mode === WRONG_MODE[access]) {
    report(card, name, 'access', `is ${register.mode}, but was ${access === 'read' ? 'read' : 'written'}`);
    return false;
  }
  // The buses carry a long as two words, so a long register may also be reached a word at a time.
  const isHalf =
    register.size === 4 && size === 2 && lanes.every(({ inRegister }) => inRegister >> 4 === lanes[0].inRegister >> 4);
  if (lanes.length !== size || (size !== register.size && !isHalf)) {
    const how = size === register.size ? 'at the wrong offset' : `as a ${SIZE_NAMES[size]}`;
    report(card, name, 'access', `is a ${SIZE_NAMES[register.size]}, but was reached ${how}`);
  }
  return true;
}

const replaceByte = (value: number, shift: number, byte: number): number =>
  ((value & ~(0xff << shift)) | ((byte & 0xff) << shift)) >>> 0;

/** Bytes that nothing drives read as ones. */
export function readRegisters(card: Card, offset: number, size: AccessSize): number {
  const touches = findTouches(card, offset, size, 'read');
  if (!touches) return BUS_TIMEOUT;
  let result = 2 ** (8 * size) - 1;
  for (const touch of touches) {
    if (!checkAccess(card, touch, size, 'read')) continue;
    const value = card.state.registers[touch.name];
    for (const { inAccess, inRegister } of touch.lanes) result = replaceByte(result, inAccess, value >>> inRegister);
    card.machine.events.emit('registerAccess', { card, register: touch.name, access: 'read', value });
    const { onRead, readMatters } = card.controller.behaviour;
    const handler = onRead?.[touch.name];
    if (handler && (readMatters?.[touch.name]?.(card.view) ?? true)) card.act(handler);
  }
  return result;
}

/** One byte as the card holds it, with no effect on the card. Of a write-only register, what was last written. */
export function peekRegisters(card: Card, offset: number): number | undefined {
  const [touch] = findTouches(card, offset, 1, 'read') ?? [];
  return touch && (card.state.registers[touch.name] >>> touch.lanes[0].inRegister) & 0xff;
}

export function writeRegisters(card: Card, offset: number, size: AccessSize, value: number): boolean {
  const touches = findTouches(card, offset, size, 'write');
  for (const touch of touches ?? []) {
    if (!checkAccess(card, touch, size, 'write')) continue;
    let written = card.state.registers[touch.name] & ~maskOfModes(touch.register, 'write-1-to-clear');
    for (const { inAccess, inRegister } of touch.lanes) written = replaceByte(written, inRegister, value >>> inAccess);
    writeRegister(card, touch, written);
  }
  return touches !== undefined;
}

function writeRegister(card: Card, { name, register }: Touch, written: number): void {
  const { fields, values, whileIdle } = register;
  card.machine.events.emit('registerAccess', { card, register: name, access: 'write', value: written });
  const reserved = fields
    ? written & ~maskOfModes(register, 'read-write', 'read-only', 'write-1-to-clear', 'strobe')
    : 0;
  if (reserved) report(card, name, 'reserved', `was given the reserved bits ${hex(reserved, 2)}`);
  if (values && !(written in values))
    report(card, name, 'reserved', `was given the undefined value ${hex(written, 2)}`);
  if (whileIdle && card.busy && !whileIdle.except?.includes(written)) {
    report(card, name, 'busy', 'was written while the controller was busy');
  }
  const stored = fields ? maskOfModes(register, 'read-write') : -1;
  const cleared = written & maskOfModes(register, 'write-1-to-clear');
  const { registers } = card.state;
  registers[name] = ((registers[name] & ~stored & ~cleared) | (written & stored)) >>> 0;
  const handler = card.controller.behaviour.onWrite?.[name];
  card.act(handler && ((view, board) => handler(view, board, withFields(register, { value: written }) as never)));
}
