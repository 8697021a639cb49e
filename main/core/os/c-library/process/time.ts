// time.h and `sleep`, on the node's emulated clock. Local time is UTC.
import { TICKS_PER_MICROSECOND, TICKS_PER_SECOND } from '../../../machine/clock.ts';
import { encodeLatin1 } from '../../../support/text.ts';
import type { CallContext } from '../../calls/routine.ts';
import type { ProcessContext } from '../../process/context.ts';
import { defineData } from '../../process/process.ts';
import { type Suspend, waitFor } from '../../process/task.ts';
import {
  define,
  defineReal,
  defineVariable,
  type LibraryPart,
  NULL,
  readLongs,
  takeSize,
  takeString,
  writeLongs,
  writeString,
} from '../calling.ts';
import { type BrokenDownTime, TIME_FIELDS, timeFormat } from '../formats/time-format.ts';

const DAY_MILLISECONDS = 86_400_000;
const TIME_TEXT_ROOM = 80;

const zoneName = defineVariable('__zone_name', 4, () => encodeLatin1('UTC'));
const sharedTime = defineVariable('__tm_buffer', 44);
const sharedText = defineVariable('__asctime_buffer', TIME_TEXT_ROOM);

/** The processor time that the process had used before the program began. */
const clockOrigin = defineData('c-clock', () => ({ ticks: 0 }));

export function startClock({ program, process }: ProcessContext): void {
  clockOrigin.of(program).ticks = process.ticksUsed;
}

function breakDown(seconds: number): BrokenDownTime {
  const date = new Date(seconds * 1000);
  return {
    second: date.getUTCSeconds(),
    minute: date.getUTCMinutes(),
    hour: date.getUTCHours(),
    day: date.getUTCDate(),
    month: date.getUTCMonth(),
    year: date.getUTCFullYear() - 1900,
    weekday: date.getUTCDay(),
    dayOfYear: Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0, 1)) / DAY_MILLISECONDS),
  };
}

function readTime(call: CallContext, address: number): BrokenDownTime {
  const values = readLongs(call, address, TIME_FIELDS.length);
  return Object.fromEntries(TIME_FIELDS.map((field, index) => [field, values[index]])) as BrokenDownTime;
}

/** After the fields come tm_isdst, and BSD's tm_gmtoff and tm_zone. */
const writeTime = (call: CallContext, time: BrokenDownTime, address: number) =>
  writeLongs(call, address, [...TIME_FIELDS.map((field) => time[field]), 0, 0, zoneName.addressIn(call)]);

/** Takes a `time_t *`. */
const takeMoment = (call: CallContext) => breakDown(call.memory.readSigned(call.takeAddress(), 4));

const writeText = (call: CallContext, time: BrokenDownTime) =>
  writeString(call, sharedText.addressIn(call), timeFormat('%c\n', time));

function makeTime(call: CallContext): number {
  const address = call.takeAddress();
  const { year, month, day, hour, minute, second } = readTime(call, address);
  // Through the months, since Date takes a year below 100 to be in the twentieth century.
  const seconds = Date.UTC(1900, year * 12 + month, day, hour, minute, second) / 1000;
  if (seconds !== (seconds | 0)) return -1;
  writeTime(call, breakDown(seconds), address);
  return seconds;
}

function sleep(call: CallContext<{ until: number }>, ticksPerUnit: number): number | Suspend {
  call.memo.until ??= call.kernel.now + call.takeAddress() * ticksPerUnit;
  return call.kernel.now < call.memo.until ? waitFor({ channels: [], until: call.memo.until }) : 0;
}

export const time: LibraryPart = {
  variables: [zoneName, sharedTime, sharedText],
  routines: [
    define('time', (call) => {
      const seconds = Math.floor(call.kernel.calendarTime / 1000);
      const address = call.takeAddress();
      if (address !== NULL) call.memory.write(address, 4, seconds);
      return seconds;
    }),
    define('gettimeofday', (call) => {
      const { kernel } = call;
      const microseconds = kernel.state.bootTime * 1000 + Math.floor(kernel.now / TICKS_PER_MICROSECOND);
      const [moment, zone] = [call.takeAddress(), call.takeAddress()];
      if (moment !== NULL) writeLongs(call, moment, [Math.floor(microseconds / 1e6), microseconds % 1e6]);
      if (zone !== NULL) writeLongs(call, zone, [0, 0]);
      return 0;
    }),
    define('clock', ({ process, program }) =>
      Math.floor((process.ticksUsed - clockOrigin.of(program).ticks) / TICKS_PER_MICROSECOND),
    ),
    defineReal('difftime', (call) => call.takeLong() - call.takeLong()),
    define('gmtime localtime', (call) => writeTime(call, takeMoment(call), sharedTime.addressIn(call))),
    define('gmtime_r localtime_r', (call) => writeTime(call, takeMoment(call), call.takeAddress())),
    define('mktime timegm', makeTime),
    define('asctime', (call) => writeText(call, readTime(call, call.takeAddress()))),
    define('ctime', (call) => writeText(call, takeMoment(call))),
    define('strftime', (call) => {
      const [buffer, size] = [call.takeAddress(), takeSize(call)];
      const text = timeFormat(takeString(call), readTime(call, call.takeAddress()));
      if (text.length >= size) return 0;
      writeString(call, buffer, text);
      return text.length;
    }),
    define<{ until: number }>('sleep', (call) => sleep(call, TICKS_PER_SECOND)),
    define<{ until: number }>('usleep', (call) => sleep(call, TICKS_PER_MICROSECOND)),
  ],
};
