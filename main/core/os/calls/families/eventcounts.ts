// The system's own eventcounts, which guest code knows by small handles in place of addresses.
import type { Kernel } from '../../kernel.ts';
import type { ProcessContext } from '../../process/context.ts';
import { defineData } from '../../process/process.ts';
import { CLOCKS_PER_CLOCKH, clockNow } from './calendar.ts';

const HIGHEST_HANDLE = 1000;
/** The high 32 bits of the clock. */
export const CLOCK_EVENTCOUNT = 1;
/** Advances with every input from outside. */
export const INPUT_EVENTCOUNT = 2;

const values = defineData<Record<number, number>>('eventcounts', () => ({}));

export const isHandle = (pointer: number): boolean => pointer <= HIGHEST_HANDLE;

export const eventcountChannel = (handle: number): string => `eventcount:${handle}`;

/** Creates it, or sets it back to zero. */
export function allocateEventcount(kernel: Kernel, handle: number): void {
  values.of(kernel.state)[handle] = 0;
}

export function releaseEventcount(kernel: Kernel, handle: number): void {
  delete values.of(kernel.state)[handle];
  kernel.wake(eventcountChannel(handle));
}

/** Nothing if the handle stands for none. */
export function readEventcount(kernel: Kernel, handle: number): number | undefined {
  if (handle === CLOCK_EVENTCOUNT) return Math.floor(clockNow(kernel) / CLOCKS_PER_CLOCKH) | 0;
  if (handle === INPUT_EVENTCOUNT) return kernel.state.door.inputsTaken;
  return values.peek(kernel.state)?.[handle];
}

/** By its handle or its address. Nothing if it is no eventcount, or is one no longer. */
export const countOf = ({ kernel, memory }: ProcessContext, pointer: number): number | undefined =>
  isHandle(pointer) ? readEventcount(kernel, pointer) : memory.readSigned(pointer, 4);

/** False if the handle stands for none that can be advanced. */
export function advanceEventcount(kernel: Kernel, handle: number): boolean {
  const counts = values.of(kernel.state);
  if (counts[handle] === undefined) return false;
  counts[handle] = (counts[handle] + 1) | 0;
  kernel.wake(eventcountChannel(handle));
  return true;
}
