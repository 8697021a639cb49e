// time_$: the clock. Waiting takes emulated time only.
import { waitFor } from '../../process/task.ts';
import { TimeStatus } from '../../status/codes.ts';
import { StatusError } from '../../status/status.ts';
import { clock, eventcountPointer } from '../base.ts';
import { defineCall, input, memoOf, output, reference, statusOutput } from '../define-call.ts';
import { type Family, statusConstants } from '../family.ts';
import { enumeration } from '../types.ts';
import { clockNow, readClock, timeAfterClocks, writeClock } from './calendar.ts';
import { CLOCK_EVENTCOUNT } from './eventcounts.ts';

const RELATIVE = 0;
const relativeOrAbsolute = enumeration('time_$rel_abs_t', ['time_$relative', 'time_$absolute']);
const key = enumeration('time_$key_t', ['time_$clockh_key']);

export const timeFamily: Family = {
  name: 'time',
  summary: 'The clock, and waiting for it.',
  constants: statusConstants(TimeStatus),
  types: [relativeOrAbsolute, key],
  calls: [
    defineCall({
      name: 'time_$clock',
      summary: 'Gives the time, in 4-microsecond ticks since the start of 1980.',
      parameters: [reference('clock_value', clock, 'out')],
      run: ({ clock_value }, { kernel, memory }) => writeClock(memory, clock_value, clockNow(kernel)),
    }),
    defineCall({
      name: 'time_$wait',
      summary: 'Waits for a length of time, or until a time.',
      statuses: [TimeStatus.waitQuit],
      parameters: [input('rel_abs', relativeOrAbsolute), reference('clock_value', clock), statusOutput],
      memo: memoOf<{ until: number }>(),
      run({ rel_abs, clock_value }, { kernel, memory, memo, process }) {
        const clocks = readClock(memory, clock_value) - (rel_abs === RELATIVE ? 0 : clockNow(kernel));
        memo.until ??= timeAfterClocks(kernel, clocks);
        if (kernel.now >= memo.until) return undefined;
        if (process.pendingFault) throw new StatusError(TimeStatus.waitQuit);
        return waitFor({ channels: [], until: memo.until, holdsFaults: true });
      },
    }),
    defineCall({
      name: 'time_$get_ec',
      summary: 'Gives an eventcount that advances every 262144 microseconds, about four times a second.',
      statuses: [TimeStatus.badKey],
      parameters: [input('time_key', key), output('eventcount_pointer', eventcountPointer), statusOutput],
      run({ time_key, eventcount_pointer }) {
        if (time_key !== 0) throw new StatusError(TimeStatus.badKey);
        eventcount_pointer.set(CLOCK_EVENTCOUNT);
      },
    }),
  ],
};
