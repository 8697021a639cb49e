// Emulated time, counted in ticks. An instruction takes one tick; the operating system's own work and idling skip ahead.
import type { Processor } from '../cpu/processor.ts';

/** Four million instructions a second, about a 16 MHz 68020. */
export const TICKS_PER_MICROSECOND = 4;
export const TICKS_PER_MILLISECOND = 1000 * TICKS_PER_MICROSECOND;
export const TICKS_PER_SECOND = 1000 * TICKS_PER_MILLISECOND;

export interface ClockState {
  /** Ticks that passed without an instruction. */
  skipped: number;
}

export class Clock {
  constructor(private readonly machine: { state: { clock: ClockState }; processor: Processor }) {}

  get now(): number {
    return this.machine.processor.instructionCount + this.machine.state.clock.skipped;
  }

  skip(ticks: number): void {
    this.machine.state.clock.skipped += ticks;
  }

  /** The instruction count at which a running processor reaches `time`. */
  instructionCountAt(time: number): number {
    return time - this.machine.state.clock.skipped;
  }
}
