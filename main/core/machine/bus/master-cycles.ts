// A controller's own cycles on main memory. They pass the I/O map on a MULTIBUS, and never the MMU: they reach
// whatever the frame holds by now, and set no modified bit.
import { PAGE_SHIFT, PAGE_SIZE } from '../../cpu/processor.ts';
import { copyBytes } from '../../support/bytes.ts';
import type { Direction } from '../controller/board.ts';
import type { Card } from '../controller/card.ts';
import type { Machine } from '../machine.ts';
import type { DmaProblem } from '../machine-events.ts';
import { offsetInPage } from '../mmu.ts';
import { ByteSwap } from './io-map.ts';

interface Target {
  physical: number;
  swap: number;
  problem?: DmaProblem;
}

function translate(machine: Machine, card: Card, address: number, direction: Direction): Target {
  if (card.controller.bus !== 'multibus') {
    const problem = address >= machine.processor.ram.length ? 'no-memory' : undefined;
    return { physical: address, swap: ByteSwap.words, problem };
  }
  const { frame, valid, writable, swap } = machine.ioMap.entryAt(address >> PAGE_SHIFT);
  const physical = (frame << PAGE_SHIFT) + offsetInPage(address);
  if (!valid) return { physical, swap, problem: 'unmapped' };
  return { physical, swap, problem: direction === 'to-memory' && !writable ? 'read-only' : undefined };
}

/**
 * Moves bytes that lie in one page. A MULTIBUS word has its low byte first and the processor's has it last, so
 * unless the map swaps it, a word keeps its value and its two bytes change places.
 */
function move(ram: Uint8Array, { physical, swap }: Target, bytes: Uint8Array, direction: Direction, words: boolean) {
  const end = physical + bytes.length;
  if (swap !== ByteSwap.bytes && !(swap === ByteSwap.off && words)) {
    if (direction === 'to-memory') ram.set(bytes, physical);
    else copyBytes(ram, physical, bytes, 0, bytes.length);
    return;
  }
  for (let at = physical; at < end; at++) {
    const inWord = words && (at ^ 1) >= physical && (at ^ 1) < end;
    const crossed = swap === ByteSwap.bytes || (swap === ByteSwap.off && inWord);
    const place = crossed ? at ^ 1 : at;
    if (direction === 'to-memory') ram[place] = bytes[at - physical];
    else bytes[at - physical] = ram[place];
  }
}

/** Fills `bytes` from memory or stores them there, as far as the bus allows. */
export function runMasterCycles(
  machine: Machine,
  card: Card,
  direction: Direction,
  start: number,
  bytes: Uint8Array,
): { moved: number; problem?: DmaProblem } {
  const { processor, events } = machine;
  const { addressBits, movesWords = false } = card.controller;
  const addressMask = addressBits < 32 ? (1 << addressBits) - 1 : -1;
  for (let moved = 0; moved < bytes.length; ) {
    const address = ((start + moved) & addressMask) >>> 0;
    const length = Math.min(bytes.length - moved, PAGE_SIZE - offsetInPage(address));
    const target = translate(machine, card, address, direction);
    const { physical, problem } = target;
    if (problem) {
      events.emit('dmaRefused', { card, direction, address, length, problem });
      return { moved, problem };
    }
    const piece = length === bytes.length ? bytes : bytes.subarray(moved, moved + length);
    move(processor.ram, target, piece, direction, movesWords);
    const firstWord = physical & ~1;
    if (direction === 'to-memory') processor.noteWrite(firstWord, ((physical + length + 1) & ~1) - firstWord);
    events.emit('dmaBurst', { card, direction, address, length, physical });
    moved += length;
  }
  return { moved: bytes.length };
}
