// cal_$: arithmetic on clock values, and dates. A node's local time is UTC.
import type { GuestMemory } from '../../memory/guest-memory.ts';
import { clock, linteger } from '../base.ts';
import { defineCall, input, reference } from '../define-call.ts';
import type { Family } from '../family.ts';
import { boolean, double, enumeration, field, integer, record } from '../types.ts';
import { CLOCK_EPOCH, CLOCKS_PER_MILLISECOND, CLOCKS_PER_SECOND, clockNow, readClock, writeClock } from './calendar.ts';

const DATE_FIELDS = ['year', 'month', 'day', 'hour', 'minute', 'second'];
const date = record(
  'cal_$timedate_rec_t',
  DATE_FIELDS.map((name) => field(name, integer)),
);
const weekday = enumeration(
  'cal_$weekday_t',
  ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'].map((day) => `cal_$${day}`),
);

function writeDate(memory: GuestMemory, address: number, clocks: number): void {
  const at = new Date(CLOCK_EPOCH + Math.floor(clocks / CLOCKS_PER_MILLISECOND));
  const day = [at.getUTCFullYear(), at.getUTCMonth() + 1, at.getUTCDate()];
  const values = [...day, at.getUTCHours(), at.getUTCMinutes(), at.getUTCSeconds()];
  for (const [index, value] of values.entries()) memory.write(address + 2 * index, 2, value);
}

const zoneCall = (name: string, summary: string) =>
  defineCall({
    name,
    summary,
    description: 'Local time is UTC, so the value stays as it is.',
    parameters: [reference('clock_value', clock, 'in out')],
    run() {},
  });

export const calFamily: Family = {
  name: 'cal',
  summary: 'Arithmetic on clock values, and dates.',
  requires: ['time'],
  types: [date, weekday],
  calls: [
    defineCall({
      name: 'cal_$sec_to_clock',
      summary: 'Converts seconds to a clock value.',
      parameters: [input('seconds', linteger), reference('clock_value', clock, 'out')],
      run: ({ seconds, clock_value }, { memory }) => writeClock(memory, clock_value, seconds * CLOCKS_PER_SECOND),
    }),
    defineCall({
      name: 'cal_$clock_to_sec',
      summary: 'Returns the whole seconds in a clock value.',
      parameters: [reference('clock_value', clock)],
      result: linteger,
      run: ({ clock_value }, { memory }) => Math.floor(readClock(memory, clock_value) / CLOCKS_PER_SECOND),
    }),
    defineCall({
      name: 'cal_$float_clock',
      summary: 'Converts a clock value to seconds, with their fraction.',
      parameters: [reference('clock_value', clock), reference('seconds', double, 'out')],
      run: ({ clock_value, seconds }, { memory }) =>
        memory.writeReal(seconds, 8, readClock(memory, clock_value) / CLOCKS_PER_SECOND),
    }),
    defineCall({
      name: 'cal_$add_clock',
      summary: 'Adds the second clock value to the first.',
      parameters: [reference('clock1', clock, 'in out'), reference('clock2', clock)],
      run: ({ clock1, clock2 }, { memory }) =>
        writeClock(memory, clock1, readClock(memory, clock1) + readClock(memory, clock2)),
    }),
    defineCall({
      name: 'cal_$sub_clock',
      summary: 'Takes the second clock value from the first, and returns false if the result is negative.',
      parameters: [reference('clock1', clock, 'in out'), reference('clock2', clock)],
      result: boolean,
      run({ clock1, clock2 }, { memory }) {
        const difference = readClock(memory, clock1) - readClock(memory, clock2);
        writeClock(memory, clock1, difference);
        return difference >= 0;
      },
    }),
    defineCall({
      name: 'cal_$cmp_clock',
      summary: 'Returns -1, 0 or 1 as the first clock value is less than, equal to or greater than the second.',
      parameters: [reference('clock1', clock), reference('clock2', clock)],
      result: integer,
      run: ({ clock1, clock2 }, { memory }) => Math.sign(readClock(memory, clock1) - readClock(memory, clock2)),
    }),
    defineCall({
      name: 'cal_$get_local_time',
      summary: 'Gives the local time as a clock value.',
      parameters: [reference('clock_value', clock, 'out')],
      run: ({ clock_value }, { kernel, memory }) => writeClock(memory, clock_value, clockNow(kernel)),
    }),
    zoneCall('cal_$apply_local_offset', 'Turns UTC into local time.'),
    zoneCall('cal_$remove_local_offset', 'Turns local time into UTC.'),
    defineCall({
      name: 'cal_$decode_time',
      summary: 'Converts a clock value to a date and time.',
      parameters: [reference('clock_value', clock), reference('decoded', date, 'out')],
      run: ({ clock_value, decoded }, { memory }) => writeDate(memory, decoded, readClock(memory, clock_value)),
    }),
    defineCall({
      name: 'cal_$decode_local_time',
      summary: 'Gives the local date and time.',
      parameters: [reference('decoded', date, 'out')],
      run: ({ decoded }, { kernel, memory }) => writeDate(memory, decoded, clockNow(kernel)),
    }),
    defineCall({
      name: 'cal_$encode_time',
      summary: 'Converts a date and time to a clock value.',
      parameters: [reference('decoded', date), reference('clock_value', clock, 'out')],
      run({ decoded, clock_value }, { memory }) {
        const [year, month, ...rest] = DATE_FIELDS.map((_, index) => memory.readSigned(decoded + 2 * index, 2));
        writeClock(memory, clock_value, (Date.UTC(year, month - 1, ...rest) - CLOCK_EPOCH) * CLOCKS_PER_MILLISECOND);
      },
    }),
    defineCall({
      name: 'cal_$weekday',
      summary: 'Returns the day of the week of a date.',
      parameters: [input('year', integer), input('month', integer), input('day', integer)],
      result: weekday,
      run: ({ year, month, day }) => new Date(Date.UTC(year, month - 1, day)).getUTCDay(),
    }),
  ],
};
