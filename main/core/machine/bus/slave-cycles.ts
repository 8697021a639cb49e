// The processor's cycles on a bus: finds the card that answers an address, and passes the access to it.
import { type AccessSize, BUS_TIMEOUT } from '../../cpu/processor.ts';
import type { Card } from '../controller/card.ts';
import { readRegisters, writeRegisters } from '../controller/register-cycles.ts';
import type { Machine } from '../machine.ts';
import { type BusAddress, busAddressOf } from './buses.ts';

function findCard({ cards }: Machine, { bus, space, address }: BusAddress): { card?: Card; offset: number } {
  for (const card of cards) {
    const { controller, setup } = card;
    const base = space === 'registers' ? setup.csr : setup.memory;
    if (controller.bus !== bus || base === undefined || address < base) continue;
    const size = space === 'registers' ? card.registerSpan : (controller.memorySize ?? 0);
    if (address < base + size) return { card, offset: address - base };
  }
  return { offset: 0 };
}

/** Nothing times out on the AT bus: an empty address reads as ones. */
export function readBus(machine: Machine, deviceAddress: number, size: AccessSize): number {
  const target = busAddressOf(deviceAddress);
  const { card, offset } = findCard(machine, target);
  let value = target.bus === 'at' ? 2 ** (8 * size) - 1 : BUS_TIMEOUT;
  if (card && target.space === 'registers') value = readRegisters(card, offset, size);
  else if (card) value = card.memory.read(offset, size).reduce((total, byte) => total * 256 + byte, 0);
  machine.events.emit('busAccess', {
    ...target,
    access: 'read',
    size,
    value,
    card: value === BUS_TIMEOUT ? undefined : card,
  });
  return value;
}

export function writeBus(machine: Machine, deviceAddress: number, size: AccessSize, value: number): boolean {
  const target = busAddressOf(deviceAddress);
  const { card, offset } = findCard(machine, target);
  let answered = card !== undefined;
  if (card && target.space === 'registers') answered = writeRegisters(card, offset, size, value);
  else
    card?.memory.write(
      offset,
      new Uint8Array(size).map((_, index) => value >>> (8 * (size - 1 - index))),
    );
  machine.events.emit('busAccess', { ...target, access: 'write', size, value, card: answered ? card : undefined });
  return answered || target.bus === 'at';
}
