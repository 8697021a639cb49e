// ec2_$: eventcounts. A pointer to one is either an address in the caller's memory or a handle of the system's.
import { waitFor } from '../../process/task.ts';
import { EventcountStatus } from '../../status/codes.ts';
import { StatusError } from '../../status/status.ts';
import { terminalChannel } from '../../streams/terminal.ts';
import { eventcount, eventcountPointer, pinteger } from '../base.ts';
import { defineCall, input, reference, statusOutput, univ } from '../define-call.ts';
import { type Family, statusConstants } from '../family.ts';
import type { CallContext } from '../routine.ts';
import { arrayOf, integer, integer32 } from '../types.ts';
import { CLOCKS_PER_CLOCKH, clockNow, timeAfterClocks } from './calendar.ts';
import {
  advanceEventcount,
  CLOCK_EVENTCOUNT,
  countOf,
  eventcountChannel,
  INPUT_EVENTCOUNT,
  isHandle,
} from './eventcounts.ts';

const MOST_IN_WAIT = 128;

const pointerList = arrayOf('ec2_$ptr_list_t', eventcountPointer, 1, 16);
const valueList = arrayOf('ec2_$val_list_t', integer32, 1, 16);

function read(call: CallContext<unknown>, pointer: number): number {
  const value = countOf(call, pointer);
  if (value === undefined) throw new StatusError(EventcountStatus.bad);
  return value;
}

function waitCall(name: string, summary: string, endsOnQuit: boolean) {
  return defineCall({
    name,
    summary,
    description: 'The result counts from 1, in C too. The usual trigger is the present value plus one.',
    statuses: [EventcountStatus.bad, ...(endsOnQuit ? [EventcountStatus.waitQuit] : [])],
    parameters: [
      univ(reference('ec_plist', pointerList)),
      univ(reference('ec_vlist', valueList)),
      input('ec_count', integer),
      statusOutput,
    ],
    result: pinteger,
    run({ ec_plist, ec_vlist, ec_count }, call) {
      const { kernel, memory, process, program } = call;
      if (ec_count < 1 || ec_count > MOST_IN_WAIT) throw new StatusError(EventcountStatus.bad);
      const waits = Array.from({ length: ec_count }, (_, index) => {
        const pointer = memory.read(ec_plist + 4 * index, 4);
        // A difference, so that the comparison survives a count that wraps around.
        return { pointer, toGo: (memory.readSigned(ec_vlist + 4 * index, 4) - read(call, pointer)) | 0 };
      });
      const reached = waits.findIndex(({ toGo }) => toGo <= 0);
      if (reached >= 0) return reached + 1;
      const holdsFaults = endsOnQuit && program.inhibitCount > 0;
      if (holdsFaults && process.pendingFault) throw new StatusError(EventcountStatus.waitQuit);

      const channels = waits.map(({ pointer }) => eventcountChannel(pointer));
      if (process.terminal !== undefined && waits.some(({ pointer }) => pointer === INPUT_EVENTCOUNT)) {
        channels.push(terminalChannel(process.terminal));
        kernel.events.emit('inputWanted', { terminal: process.terminal });
      }
      const clockSteps = Math.min(
        ...waits.map(({ pointer, toGo }) => (pointer === CLOCK_EVENTCOUNT ? toGo : Infinity)),
      );
      const clocks = clockSteps * CLOCKS_PER_CLOCKH - (clockNow(kernel) % CLOCKS_PER_CLOCKH);
      return waitFor({
        channels,
        holdsFaults,
        until: clocks === Infinity ? undefined : timeAfterClocks(kernel, clocks),
      });
    },
  });
}

export const ec2Family: Family = {
  name: 'ec2',
  summary: 'Eventcounts: counters that a process can wait on.',
  constants: statusConstants(EventcountStatus),
  types: [pointerList, valueList],
  calls: [
    defineCall({
      name: 'ec2_$init',
      summary: 'Sets an eventcount to zero.',
      parameters: [reference('ec', eventcount, 'out')],
      run: ({ ec }, { memory }) => memory.writeBytes(ec, new Uint8Array(eventcount.size)),
    }),
    defineCall({
      name: 'ec2_$read',
      summary: "Returns an eventcount's value.",
      parameters: [reference('ec', eventcount)],
      result: integer32,
      run: ({ ec }, call) => read(call, ec),
    }),
    defineCall({
      name: 'ec2_$advance',
      summary: 'Adds one to an eventcount, and wakes whoever waits for it.',
      statuses: [EventcountStatus.bad],
      parameters: [reference('ec', eventcount, 'in out'), statusOutput],
      run({ ec }, call) {
        if (!isHandle(ec)) {
          call.memory.write(ec, 4, read(call, ec) + 1);
          call.kernel.wake(eventcountChannel(ec));
        } else if (!advanceEventcount(call.kernel, ec)) {
          throw new StatusError(EventcountStatus.bad);
        }
      },
    }),
    waitCall('ec2_$wait', 'Waits until one of several eventcounts reaches its trigger, and returns which.', false),
    waitCall('ec2_$wait_svc', 'As ec2_$wait, but also ends when a fault arrives while faults are inhibited.', true),
  ],
};
