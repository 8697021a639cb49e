// Interrupt masks, waiting for an interrupt, and eventcounts.
import { levelOfUnit } from '../../../machine/bus/buses.ts';
import { TICKS_PER_MILLISECOND } from '../../../machine/clock.ts';
import { eventcountPointer } from '../../calls/base.ts';
import { defineCall, input, memoOf, output, statusOutput } from '../../calls/define-call.ts';
import {
  advanceEventcount,
  allocateEventcount,
  eventcountChannel,
  readEventcount,
} from '../../calls/families/eventcounts.ts';
import { boolean, integer32 } from '../../calls/types.ts';
import type { ProcessContext } from '../../process/context.ts';
import { defineData } from '../../process/process.ts';
import { waitFor } from '../../process/task.ts';
import { EventcountStatus, FaultStatus } from '../../status/codes.ts';
import { StatusError } from '../../status/status.ts';
import { freeEventcount } from '../devices/claim.ts';
import { gpioEvents } from '../gpio-events.ts';
import {
  acquiredUnit,
  busOfUnit,
  FULL_CHECK,
  gpioState,
  isMultibusOff,
  LIGHT_CHECK,
  ownedUnit,
  unitEventcount,
} from '../state.ts';
import { PbuStatus } from '../statuses.ts';
import { eventcountKey, unitParameter, unitSet, waitIndex } from './types.ts';

const WaitIndex = { interrupt: 0, timeout: 1, quit: 2 };
const GRAIN_MILLISECONDS = 250;
const POOL = { first: 0x101, size: 32 };

function levelFor({ kernel }: ProcessContext, unit: number): { level: number; maskable: boolean } {
  const bus = busOfUnit(kernel, unit);
  if (bus === 'multibus' && isMultibusOff(kernel)) throw new StatusError(PbuStatus.notPresent);
  return { level: levelOfUnit(bus, unit), maskable: bus !== 'vme' };
}

const LEVEL_CHECKS = [PbuStatus.notPresent, PbuStatus.badUnit];

const maskCall = (name: string, masked: boolean, summary: string) =>
  defineCall({
    name,
    summary,
    description: 'The VMEbus has no masks, so there it does nothing.',
    statuses: LEVEL_CHECKS,
    parameters: [unitParameter, statusOutput],
    interruptSide: true,
    run({ unit }, call) {
      const { level, maskable } = levelFor(call, unit);
      if (maskable) call.kernel.machine.setLevelMasked(level, masked);
    },
  });

const quitsSeen = defineData('pbu-wait', () => ({ count: 0 }));

/** A program's first quit becomes the result alone. A later one is also delivered, so that a loop of waits can be stopped. */
function takeQuit({ process, program }: ProcessContext, quitEnabled: boolean): boolean {
  const status = process.pendingFault?.status;
  if (status === undefined) return false;
  if (status !== FaultStatus.quit) return quitEnabled || status === FaultStatus.stop;
  if (quitEnabled && quitsSeen.of(program).count++ === 0) process.pendingFault = undefined;
  return quitEnabled;
}

const wait = defineCall({
  name: 'pbu_$wait',
  summary: 'Waits for the unit to interrupt, and returns 0; or 1 for a time-out, or 2 for a quit.',
  description:
    'It returns 0 at once if the unit has interrupted since the last wait; several interrupts count as one. The timeout ' +
    'is in milliseconds, rounded to a multiple of 250, and 0 only tests. Without quit_enable, a quit is held until the wait ends.',
  statuses: LIGHT_CHECK,
  parameters: [unitParameter, input('timeout', integer32), input('quit_enable', boolean), statusOutput],
  result: waitIndex,
  memo: memoOf<{ until: number; count: number }>(),
  run({ unit: number, timeout, quit_enable }, call) {
    const { kernel, memo } = call;
    const { unit } = acquiredUnit(call, number);
    const handle = unitEventcount(number);
    const grains = Math.max(1, Math.trunc((timeout + GRAIN_MILLISECONDS / 2) / GRAIN_MILLISECONDS));
    memo.until ??= kernel.now + (timeout === 0 ? 0 : grains * GRAIN_MILLISECONDS * TICKS_PER_MILLISECOND);
    memo.count ??= readEventcount(kernel, handle);
    let index = WaitIndex.quit;
    if (unit.pending || memo.count !== readEventcount(kernel, handle)) index = WaitIndex.interrupt;
    else if (kernel.now >= memo.until) index = WaitIndex.timeout;
    else if (!takeQuit(call, quit_enable))
      return waitFor({ channels: [eventcountChannel(handle)], until: memo.until, holdsFaults: true });
    unit.pending = false;
    gpioEvents(kernel).emit('waitEnded', { unit: number, index, timeout });
    return index;
  },
});

export const interruptCalls = [
  maskCall('pbu_$enable_device', false, "Unmasks the unit's interrupt level."),
  maskCall('pbu_$disable_device', true, "Masks the unit's interrupt level."),
  defineCall({
    name: 'pbu_$device_interrupting',
    summary: "Tells whether the unit's level has a request, masked or not.",
    statuses: LEVEL_CHECKS,
    parameters: [unitParameter, statusOutput],
    result: boolean,
    interruptSide: true,
    run: ({ unit }, call) => (call.kernel.machine.requestedLevels & (1 << levelFor(call, unit).level)) !== 0,
  }),
  wait,
  defineCall({
    name: 'pbu_$faulted_units',
    summary: 'Returns the set of acquired units whose interrupt routines have faulted.',
    parameters: [statusOutput],
    result: unitSet,
    run: (_, { kernel }) =>
      Object.values(gpioState(kernel).units).reduce((set, { number, faulted }) => set | (Number(faulted) << number), 0),
  }),
];

const handleParameter = input('ecp', eventcountPointer);

export const eventcountCalls = [
  defineCall({
    name: 'pbu_$get_ec',
    summary: "Gives the unit's eventcount, for ec2_$read and ec2_$wait.",
    description: 'Waiting that way does not clear what pbu_$wait remembers.',
    statuses: [...FULL_CHECK, PbuStatus.badParm],
    parameters: [unitParameter, input('key', eventcountKey), output('ecp', eventcountPointer), statusOutput],
    run({ unit, key, ecp }, call) {
      ownedUnit(call, unit);
      if (key !== 0) throw new StatusError(PbuStatus.badParm);
      ecp.set(unitEventcount(unit));
    },
  }),
  defineCall({
    name: 'pbu_$allocate_ec',
    summary: "Takes one of the node's 32 eventcounts that an interrupt routine can advance, and sets it to zero.",
    statuses: [...FULL_CHECK, EventcountStatus.exhausted],
    parameters: [unitParameter, statusOutput],
    result: eventcountPointer,
    run({ unit }, call) {
      const { kernel } = call;
      ownedUnit(call, unit);
      const { eventcounts } = gpioState(kernel);
      const handle = Array.from({ length: POOL.size }, (_, index) => POOL.first + index).find(
        (each) => !(each in eventcounts),
      );
      if (handle === undefined) throw new StatusError(EventcountStatus.exhausted);
      eventcounts[handle] = unit;
      allocateEventcount(kernel, handle);
      gpioEvents(kernel).emit('eventcountTaken', { unit, handle });
      return handle;
    },
  }),
  defineCall({
    name: 'pbu_$advance_ec',
    summary: 'Advances an eventcount that came from pbu_$allocate_ec.',
    statuses: [EventcountStatus.bad],
    parameters: [unitParameter, handleParameter, statusOutput],
    interruptSide: true,
    run({ unit, ecp }, { kernel }) {
      if (gpioState(kernel).eventcounts[ecp] !== unit) throw new StatusError(EventcountStatus.bad);
      advanceEventcount(kernel, ecp);
    },
  }),
  defineCall({
    name: 'pbu_$release_ec',
    summary: 'Gives back an eventcount that came from pbu_$allocate_ec.',
    statuses: [...FULL_CHECK, EventcountStatus.bad],
    parameters: [unitParameter, handleParameter, statusOutput],
    run({ unit, ecp }, call) {
      ownedUnit(call, unit);
      const holder = gpioState(call.kernel).eventcounts[ecp];
      if (holder !== unit) throw new StatusError(holder === undefined ? EventcountStatus.bad : PbuStatus.badUnit);
      freeEventcount(call.kernel, ecp);
    },
  }),
];
