// The processor's cycles on a bus: finds the card that answers an address, and passes the access to it.
import { type AccessSize, BUS_TIMEOUT } from '../../cpu/processor.ts';
import type { Card } from '../controller/card.ts';
import { peekRegisters, readRegisters, writeRegisters } from '../controller/register-cycles.ts';
import type { Machine } from '../machine.ts';
import { type BusAddress, busAddressOf } from './buses.ts';

function findCard({ cards }: Machine, { bus, space, address }: BusAddress): { card?: Card; offset: number } {
  for (const card of cards) {
    const { controller, setup } = card;
    const base = space === 'registers' ? setup.csr : setup.memory;
    if (controller.bus !== bus || base === undefined || address < base) continue;
    const size = space === 'registers' ? card.registerSpan : (controller.memorySize ?? 0);
    if (address >= base + size || card.state.mistake) continue;
    const isSilent = space === 'registers' && bus !== 'at' && card.fails('bus-timeout');
    return isSilent ? { offset: 0 } : { card, offset: address - base };
  }
  return { offset: 0 };
}

const bytesOf = (value: number, size: AccessSize): Uint8Array =>
  new Uint8Array(size).map((_, index) => value >>> (8 * (size - 1 - index)));

/** Nothing times out on the AT bus: an empty address reads as ones. */
export function readBus(machine: Machine, deviceAddress: number, size: AccessSize): number {
  const target = busAddressOf(deviceAddress);
  const { bus, space, address } = target;
  const { card, offset } = findCard(machine, target);
  let value = bus === 'at' ? 2 ** (8 * size) - 1 : BUS_TIMEOUT;
  if (card && space === 'registers') value = readRegisters(card, offset, size);
  else if (card) value = card.memory.read(offset, size).reduce((total, byte) => total * 256 + byte, 0);
  const answerer = value === BUS_TIMEOUT ? undefined : card;
  machine.events.emit('busAccess', { bus, space, address, access: 'read', size, value, card: answerer });
  return value;
}

/** Looks at one byte without a bus cycle. */
export function peekBus(machine: Machine, deviceAddress: number): number | undefined {
  const target = busAddressOf(deviceAddress);
  const { card, offset } = findCard(machine, target);
  return card && (target.space === 'registers' ? peekRegisters(card, offset) : card.memory.read(offset, 1)[0]);
}

export function writeBus(machine: Machine, deviceAddress: number, size: AccessSize, value: number): boolean {
  const target = busAddressOf(deviceAddress);
  const { bus, space, address } = target;
  const { card, offset } = findCard(machine, target);
  let answerer = card;
  if (space === 'memory') card?.memory.write(offset, bytesOf(value, size));
  else if (card && !writeRegisters(card, offset, size, value)) answerer = undefined;
  machine.events.emit('busAccess', { bus, space, address, access: 'write', size, value, card: answerer });
  return answerer !== undefined || bus === 'at';
}
