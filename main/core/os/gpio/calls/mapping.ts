// The I/O map: a unit's area of it, and the entries through which its controller reaches a wired buffer.
import { PAGE_SHIFT, PAGE_SIZE } from '../../../cpu/processor.ts';
import { ByteSwap, IO_MAP_PAGES } from '../../../machine/bus/io-map.ts';
import { offsetInPage } from '../../../machine/mmu.ts';
import { defineCall, input, output, type SystemCall, statusOutput } from '../../calls/define-call.ts';
import { boolean, integer } from '../../calls/types.ts';
import type { ProcessContext } from '../../process/context.ts';
import { StatusError } from '../../status/status.ts';
import { gpioEvents } from '../gpio-events.ts';
import { addRange, checkFree, findRoom, freeRange } from '../ranges.ts';
import { acquiredUnit, FULL_CHECK, LIGHT_CHECK, mapAreaOf, ownedUnit, type Range } from '../state.ts';
import { PbuStatus } from '../statuses.ts';
import { pageCount, wiredFrame, wiredFrames } from './buffers.ts';
import { bufferParameter, Control, controlOptions, type Form, unitParameter } from './types.ts';

const NARROW_MAP_PAGES = 64;
const ON_AT = 'On the AT bus, which has no map, it does nothing.';

function allocateMap(call: ProcessContext, unit: number, length: number, forcedIova: number | undefined): number {
  const { kernel } = call;
  const { bus, wide } = ownedUnit(call, unit).device;
  if (bus === 'at') return 0;
  if (mapAreaOf(kernel, unit)) throw new StatusError(PbuStatus.alreadyAllocated);
  if (length <= 0) throw new StatusError(PbuStatus.badParm);
  if (bus === 'vme') throw new StatusError(PbuStatus.unsupportedFunction);
  const wholeMap = wide ? IO_MAP_PAGES : NARROW_MAP_PAGES;
  const pagesAtWorst = Math.floor((length + PAGE_SIZE - 2) / PAGE_SIZE) + 1;
  const size = (pagesAtWorst === wholeMap + 1 ? wholeMap : pagesAtWorst) * PAGE_SIZE;
  const limit = wholeMap * PAGE_SIZE;
  const start = forcedIova === undefined ? findRoom(kernel, bus, size, limit) : forcedIova - offsetInPage(forcedIova);
  if (start < 0 || start + size > limit) throw new StatusError(PbuStatus.badIova);
  checkFree(kernel, bus, { start, length: size });
  addRange(kernel, { unit, bus, start, length: size });
  return start;
}

function requireArea({ kernel }: ProcessContext, unit: number): Range {
  const area = mapAreaOf(kernel, unit);
  if (!area) throw new StatusError(PbuStatus.notAllocated);
  return area;
}

const isInside = (area: Range, iova: number, length: number): boolean =>
  iova >= area.start && iova + Math.max(length, 1) <= area.start + area.length;

function swapOf(control: number): number {
  if (control & Control.swapWords) return ByteSwap.words;
  return control & Control.swapBytes ? ByteSwap.bytes : ByteSwap.off;
}

function map(call: ProcessContext, unit: number, address: number, length: number, base: number): number {
  const { kernel, process } = call;
  const { ioMap } = kernel.machine;
  const held = acquiredUnit(call, unit);
  if (held.device.bus === 'at') return 0;
  const area = requireArea(call, unit);
  const iova = base + offsetInPage(address);
  if (!isInside(area, base, length) || offsetInPage(base) !== 0) throw new StatusError(PbuStatus.badIova);
  if (!isInside(area, iova, length)) throw new StatusError(PbuStatus.bufferTooBig);
  const frames = wiredFrames(call, unit, address, length);
  if (frames.length < pageCount(address, length)) {
    ioMap.invalidate(base >> PAGE_SHIFT, frames.length);
    throw new StatusError(PbuStatus.pageNotWired);
  }
  gpioEvents(kernel).emit('mapping', { unit, space: process.id, address, length, frames, iova });
  const { control } = held.unit;
  for (const [index, frame] of frames.entries()) {
    ioMap.set((base >> PAGE_SHIFT) + index, { frame, writable: !(control & Control.mapRead), swap: swapOf(control) });
  }
  return iova;
}

/** `given` may be what `map` took, or what it returned. */
function unmap(call: ProcessContext, unit: number, address: number, length: number, given: number): void {
  const { kernel, process } = call;
  const { ioMap } = kernel.machine;
  if (acquiredUnit(call, unit).device.bus === 'at') return;
  const area = requireArea(call, unit);
  const iova = offsetInPage(given) === 0 ? given + offsetInPage(address) : given;
  if (!isInside(area, iova, length) || offsetInPage(iova) !== offsetInPage(address))
    throw new StatusError(PbuStatus.badIova);
  if (ioMap.entryAt(iova >> PAGE_SHIFT).frame !== wiredFrame(call, unit, address))
    throw new StatusError(PbuStatus.notMapped);
  const frames = wiredFrames(call, unit, address, length);
  gpioEvents(kernel).emit('unmapping', { unit, space: process.id, address, length, frames, iova });
  ioMap.invalidate(iova >> PAGE_SHIFT, pageCount(address, length));
}

export const mappingCalls = (form: Form): SystemCall[] => [
  defineCall({
    name: `${form.prefix}allocate_map`,
    summary:
      "Reserves the unit's area of the I/O map, enough for length bytes at any alignment, and returns its start.",
    description: `With force the area starts at the page of iova. Only a -20_bit_addressing device gets addresses above 64 KB. ${ON_AT}`,
    statuses: [
      ...[...FULL_CHECK, PbuStatus.alreadyAllocated, PbuStatus.badParm, PbuStatus.unsupportedFunction],
      ...[PbuStatus.badIova, PbuStatus.mapInUse, PbuStatus.noRoom],
    ],
    parameters: [
      unitParameter,
      input('length', form.length),
      input('force', boolean),
      input('iova', form.iova),
      statusOutput,
    ],
    result: form.iova,
    run: ({ unit, length, force, iova }, call) =>
      form.narrow(allocateMap(call, unit, length, force ? iova : undefined)),
  }),
  defineCall({
    name: `${form.prefix}free_map`,
    summary: "Gives back the unit's area of the I/O map, and clears its entries.",
    description: ON_AT,
    statuses: [...FULL_CHECK, PbuStatus.notAllocated],
    parameters: [unitParameter, statusOutput],
    run({ unit }, call) {
      if (ownedUnit(call, unit).device.bus !== 'at') freeRange(call.kernel, requireArea(call, unit));
    },
  }),
  defineCall({
    name: `${form.prefix}map`,
    summary: 'Points the I/O map at a wired buffer, and returns the bus address of its first byte.',
    description: `iova is a whole number of pages into the unit's area. Live entries are overwritten without a word. ${ON_AT}`,
    statuses: [
      ...LIGHT_CHECK,
      PbuStatus.notAllocated,
      PbuStatus.badIova,
      PbuStatus.bufferTooBig,
      PbuStatus.pageNotWired,
    ],
    parameters: [unitParameter, bufferParameter, input('length', form.length), input('iova', form.iova), statusOutput],
    result: form.iova,
    interruptSide: true,
    run: ({ unit, buffer, length, iova }, call) => form.narrow(map(call, unit, buffer, length, iova)),
  }),
  defineCall({
    name: `${form.prefix}unmap`,
    summary: "Makes a buffer's entries of the I/O map invalid. Call it before unwiring.",
    description: `iova is what the map call was given, or what it returned. ${ON_AT}`,
    statuses: [...LIGHT_CHECK, PbuStatus.notAllocated, PbuStatus.badIova, PbuStatus.notMapped],
    parameters: [unitParameter, bufferParameter, input('length', form.length), input('iova', form.iova), statusOutput],
    interruptSide: true,
    run: ({ unit, buffer, length, iova }, call) => unmap(call, unit, buffer, length, iova),
  }),
];

const hasSeveral = (bits: number): boolean => (bits & (bits - 1)) !== 0;

export const control = defineCall({
  name: 'pbu_$control',
  summary: 'On a 20-bit MULTIBUS, sets the protection and byte order of later map calls, and returns the old options.',
  description:
    'Empty opts change nothing; otherwise what they leave out goes back to pbu_map_rw and pbu_swap_off. With ' +
    'pbu_swap_off bytes keep their addresses and words their values; with pbu_swap_words every byte keeps its address, ' +
    'so strings arrive in order; with pbu_swap_bytes every byte changes places with its neighbour.',
  statuses: [...FULL_CHECK, PbuStatus.unsupportedFunction, PbuStatus.badParm],
  parameters: [
    unitParameter,
    input('opts', controlOptions),
    output('old_opts', controlOptions),
    input('reserved', integer),
    statusOutput,
  ],
  run({ unit: number, opts, old_opts }, call) {
    const { unit, device } = ownedUnit(call, number);
    if (device.bus !== 'multibus' || call.kernel.machine.model.multibusBits !== 20) {
      throw new StatusError(PbuStatus.unsupportedFunction);
    }
    old_opts.set(unit.control);
    const protection = opts & (Control.mapRead | Control.mapWrite);
    const order = opts & (Control.swapOff | Control.swapWords | Control.swapBytes);
    if (hasSeveral(protection) || hasSeveral(order)) throw new StatusError(PbuStatus.badParm);
    if (opts !== 0) unit.control = (protection || Control.mapWrite) | (order || Control.swapOff);
  },
});
