// Tells output that merely shows the time from output that differs: the run is repeated with a clock that gives
// each reader what it read in the normal run.
import type { CallContext } from '../../../os/calls/routine.ts';
import type { Kernel } from '../../../os/kernel.ts';
import { callerOf, Watcher } from './watcher.ts';

export const CLOCK_CALLS = new Set([
  'time_$clock',
  'cal_$get_local_time',
  'cal_$decode_local_time',
  'time',
  'gettimeofday',
  'clock',
]);

/** By the place of the call, in order. */
export type Readings = Map<number, { now: number; ticksUsed: number }[]>;

export class ClockRecorder extends Watcher {
  readonly readings: Readings = new Map();

  constructor(kernel: Kernel) {
    super();
    this.hold(
      kernel.events.on('callStarted', ({ routine, call }) => {
        if (!CLOCK_CALLS.has(routine.name)) return;
        const list = this.readings.get(callerOf(call)) ?? [];
        list.push({ now: kernel.now, ticksUsed: call.process.ticksUsed });
        this.readings.set(callerOf(call), list);
      }),
    );
  }
}

export class ClockReplayer extends Watcher {
  constructor(kernel: Kernel, readings: Readings) {
    super();
    const taken = new Map<number, number>();
    let shift: { now: number; ticksUsed: number } | undefined;
    const move = ({ process }: CallContext, sign: number) => {
      kernel.machine.clock.skip(sign * (shift?.now ?? 0));
      process.ticksUsed += sign * (shift?.ticksUsed ?? 0);
    };
    this.hold(
      kernel.events.on('callStarted', ({ routine, call }) => {
        shift = undefined;
        if (!CLOCK_CALLS.has(routine.name)) return;
        const place = callerOf(call);
        const index = taken.get(place) ?? 0;
        const reading = readings.get(place)?.[index];
        taken.set(place, index + 1);
        shift = reading && { now: reading.now - kernel.now, ticksUsed: reading.ticksUsed - call.process.ticksUsed };
        move(call, 1);
      }),
      kernel.events.on('callFinished', ({ call }) => {
        move(call, -1);
        shift = undefined;
      }),
    );
  }
}
