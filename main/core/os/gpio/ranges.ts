// Sharing out bus addresses among the units' map areas and controller memories.
import { PAGE_SHIFT } from '../../cpu/processor.ts';
import type { BusName } from '../../machine/bus/buses.ts';
import type { Kernel } from '../kernel.ts';
import type { Extent } from '../loader/image.ts';
import { StatusError } from '../status/status.ts';
import { gpioEvents } from './gpio-events.ts';
import { gpioState, type Range } from './state.ts';
import { PbuStatus } from './statuses.ts';

const MOST_RANGES = 8;

const rangesOn = (kernel: Kernel, bus: BusName): Range[] =>
  gpioState(kernel).ranges.filter((range) => range.bus === bus);

const isFree = (ranges: Range[], { start, length }: Extent): boolean =>
  ranges.every((range) => start + length <= range.start || start >= range.start + range.length);

export function checkFree(kernel: Kernel, bus: BusName, wanted: Extent): void {
  const ranges = rangesOn(kernel, bus);
  if (!isFree(ranges, wanted)) throw new StatusError(PbuStatus.mapInUse);
  if (ranges.length >= MOST_RANGES) throw new StatusError(PbuStatus.noRoom);
}

/** At 0, or else just below or just above a range. */
export function findRoom(kernel: Kernel, bus: BusName, length: number, limit: number): number {
  const ranges = rangesOn(kernel, bus);
  const candidates = [0, ...ranges.flatMap((range) => [range.start - length, range.start + range.length])];
  const start = candidates.find((at) => at >= 0 && at + length <= limit && isFree(ranges, { start: at, length }));
  if (start === undefined) throw new StatusError(PbuStatus.noRoom);
  return start;
}

export function addRange(kernel: Kernel, range: Range): void {
  gpioState(kernel).ranges.push(range);
  gpioEvents(kernel).emit('rangeReserved', { range });
}

/** Clears a map area's entries, or unmaps controller memory. */
export function freeRange(kernel: Kernel, range: Range): void {
  const state = gpioState(kernel);
  gpioEvents(kernel).emit('rangeFreed', { range });
  if (range.mapping) kernel.pager.release(range.mapping.space, range.mapping.address);
  else kernel.machine.ioMap.clear(range.start >> PAGE_SHIFT, range.length >> PAGE_SHIFT);
  state.ranges = state.ranges.filter((other) => other !== range);
}
