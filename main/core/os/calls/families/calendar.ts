// Clock values: 48 bits of 4-microsecond ticks, counted from the start of 1980.
import { TICKS_PER_MICROSECOND } from '../../../machine/clock.ts';
import type { Kernel } from '../../kernel.ts';
import type { GuestMemory } from '../../memory/guest-memory.ts';

export const CLOCK_EPOCH = Date.UTC(1980, 0, 1);
export const CLOCKS_PER_MILLISECOND = 250;
export const CLOCKS_PER_SECOND = 1000 * CLOCKS_PER_MILLISECOND;
const TICKS_PER_CLOCK = 4 * TICKS_PER_MICROSECOND;
/** What one step of a clock's high 32 bits is worth. */
export const CLOCKS_PER_CLOCKH = 0x10000;
const CLOCK_RANGE = 2 ** 48;

const wrap = (value: number) => ((value % CLOCK_RANGE) + CLOCK_RANGE) % CLOCK_RANGE;

export const clockNow = (kernel: Kernel): number =>
  wrap((kernel.state.bootTime - CLOCK_EPOCH) * CLOCKS_PER_MILLISECOND + Math.floor(kernel.now / TICKS_PER_CLOCK));

/** The emulated time at which the clock will have advanced by `clocks`. */
export const timeAfterClocks = (kernel: Kernel, clocks: number): number =>
  (Math.floor(kernel.now / TICKS_PER_CLOCK) + clocks) * TICKS_PER_CLOCK;

export const readClock = (memory: GuestMemory, address: number): number =>
  memory.read(address, 4) * CLOCKS_PER_CLOCKH + memory.read(address + 4, 2);

export function writeClock(memory: GuestMemory, address: number, value: number): void {
  memory.write(address, 4, Math.floor(wrap(value) / CLOCKS_PER_CLOCKH));
  memory.write(address + 4, 2, wrap(value) % CLOCKS_PER_CLOCKH);
}
