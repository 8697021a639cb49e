// Wiring: keeping a buffer's pages in their frames while a controller can reach them.
import { PAGE_SHIFT, PAGE_SIZE } from '../../../cpu/processor.ts';
import { MODIFIED, offsetInPage, PRIVATE_BASE } from '../../../machine/mmu.ts';
import { defineCall, input, output, reference, type SystemCall, statusOutput, univ } from '../../calls/define-call.ts';
import { boolean, integer, integer32 } from '../../calls/types.ts';
import { placeContiguous } from '../../memory/contiguous.ts';
import { WIRED_BY_SYSTEM } from '../../memory/pager.ts';
import type { ProcessContext } from '../../process/context.ts';
import { MappingStatus } from '../../status/codes.ts';
import { FAIL_BIT, StatusError } from '../../status/status.ts';
import { gpioEvents } from '../gpio-events.ts';
import { type Device, FULL_CHECK, ownedUnit } from '../state.ts';
import { PbuStatus } from '../statuses.ts';
import { pageCount, pagesOf, wiredFrames } from './buffers.ts';
import { addressList, bufferParameter, type Form, unitParameter, WireOption, wireOptions } from './types.ts';

/** The pager needs this many frames for itself. */
const LEAST_PAGEABLE = 66;
export const LONGEST_CONTIGUOUS = 32768;

const fromBelow = (status: number) => new StatusError((status | FAIL_BIT) >>> 0);

function checkBuffer(address: number, length: number): void {
  if (length <= 0) throw new StatusError(PbuStatus.badLen);
  if (address < PRIVATE_BASE) throw new StatusError(PbuStatus.protectionViolation);
}

function checkRoom({ kernel }: ProcessContext, pages: number): void {
  if (kernel.pager.pageableFrames - pages < LEAST_PAGEABLE) throw new StatusError(PbuStatus.tooManyWiredPages);
}

function notMemory({ kernel, process }: ProcessContext, page: number): StatusError {
  return fromBelow(kernel.machine.mmu.entryAt(process.id, page) ? PbuStatus.badBuffer : MappingStatus.illegalAddress);
}

/** Returns the frames. A page that the unit has wired already stops it, and those before that page stay wired. */
function wirePages(context: ProcessContext, unit: number, address: number, length: number): number[] {
  const { kernel, process } = context;
  const { pager } = kernel;
  const frames: number[] = [];
  let isClash = false;
  for (const page of pagesOf(address, length)) {
    const frame = pager.regionAt(process.id, page)?.access === 'device' ? undefined : pager.frameFor(process.id, page);
    if (frame === undefined) {
      for (const earlier of frames) pager.unwire(earlier, 1 << unit);
      throw notMemory(context, page);
    }
    isClash = (pager.state.wiring[frame] & (1 << unit)) !== 0;
    if (isClash) break;
    pager.state.wiring[frame] |= 1 << unit;
    frames.push(frame);
  }
  if (frames.length > 0) gpioEvents(kernel).emit('wired', { unit, space: process.id, address, length, frames });
  if (isClash) throw new StatusError(PbuStatus.alreadyWired);
  return frames;
}

function wireContiguous(context: ProcessContext, unit: number, address: number, length: number): number[] {
  const { kernel, process } = context;
  const { pager } = kernel;
  if (offsetInPage(address) !== 0) throw new StatusError(PbuStatus.notPageAligned);
  if (length % PAGE_SIZE !== 0 || length > LONGEST_CONTIGUOUS) throw new StatusError(PbuStatus.badLen);
  for (const page of pagesOf(address, length)) {
    if (pager.regionAt(process.id, page)?.access !== 'write') throw notMemory(context, page);
    const frame = pager.residentFrame(process.id, page);
    if (frame !== undefined && pager.state.wiring[frame] & ~WIRED_BY_SYSTEM)
      throw new StatusError(PbuStatus.alreadyWired);
  }
  const placed = placeContiguous(kernel, process.id, address, length / PAGE_SIZE);
  return wirePages(context, unit, address, placed * PAGE_SIZE);
}

function listWired(context: ProcessContext, unit: number, address: number, length: number): number[] {
  const frames = wiredFrames(context, unit, address, length);
  if (frames.length < pageCount(address, length)) throw new StatusError(PbuStatus.pageNotWired);
  return frames;
}

function checkSpecialBus({ kernel }: ProcessContext, { bus }: Device, options: number): void {
  if (bus === 'multibus') {
    throw new StatusError(
      kernel.machine.model.buses.includes('vme') ? PbuStatus.notVme : PbuStatus.unsupportedFunction,
    );
  }
  if (bus === 'vme' && options & WireOption.contiguous) throw new StatusError(PbuStatus.notWired);
}

const BUFFER_CHECKS = [PbuStatus.badLen, PbuStatus.protectionViolation];
const PAGE_CHECKS = [PbuStatus.tooManyWiredPages, PbuStatus.badBuffer, PbuStatus.alreadyWired];

export const wireSpecial = defineCall({
  name: 'pbu_$wire_special',
  summary: 'Wires a buffer for a VME or AT controller, and lists the physical address of each page.',
  description:
    'With pbu_$wired_buffer it only checks that the pages are wired, and lists them. With pbu_$contiguous, on the AT ' +
    'bus, it replaces up to 32 whole pages by fresh ones that lie together, clear of a 64 KB line; what the buffer held ' +
    'is lost, and ret_cnt may be short if memory is. Undo either kind of wiring with pbu2_$unwire.',
  statuses: [
    ...[...FULL_CHECK, PbuStatus.unsupportedFunction, PbuStatus.notVme, PbuStatus.notWired, ...BUFFER_CHECKS],
    ...[PbuStatus.paListOverflow, PbuStatus.badParm, ...PAGE_CHECKS, PbuStatus.pageNotWired, PbuStatus.notPageAligned],
  ],
  parameters: [
    unitParameter,
    input('opts', wireOptions),
    bufferParameter,
    input('length', integer32),
    univ(reference('pa_list', addressList, 'out')),
    input('max_cnt', integer),
    output('ret_cnt', integer),
    statusOutput,
  ],
  run({ unit, opts, buffer, length, pa_list, max_cnt, ret_cnt }, call) {
    ret_cnt.set(0);
    checkSpecialBus(call, ownedUnit(call, unit).device, opts);
    checkBuffer(buffer, length);
    if (max_cnt < pageCount(buffer, length)) throw new StatusError(PbuStatus.paListOverflow);
    const [onlyLists, contiguous] = [opts & WireOption.alreadyWired, opts & WireOption.contiguous];
    if (onlyLists && contiguous) throw new StatusError(PbuStatus.badParm);
    checkRoom(call, onlyLists ? 0 : pageCount(buffer, length));
    const wire = contiguous ? wireContiguous : wirePages;
    const frames = (onlyLists ? listWired : wire)(call, unit, buffer, length);
    for (const [index, frame] of frames.entries()) call.memory.write(pa_list + 4 * index, 4, frame << PAGE_SHIFT);
    ret_cnt.set(frames.length);
  },
});

export const wiringCalls = (form: Form): SystemCall[] => [
  defineCall({
    name: `${form.prefix}wire`,
    summary: 'Keeps the pages of a buffer in memory until they are unwired.',
    description:
      'A page remembers which units have wired it, not how often, so one unit cannot wire two buffers that share a page.',
    statuses: [...FULL_CHECK, ...BUFFER_CHECKS, ...PAGE_CHECKS],
    parameters: [unitParameter, bufferParameter, input('length', form.length), statusOutput],
    run({ unit, buffer, length }, call) {
      ownedUnit(call, unit);
      checkBuffer(buffer, length);
      checkRoom(call, pageCount(buffer, length));
      wirePages(call, unit, buffer, length);
    },
  }),
  defineCall({
    name: `${form.prefix}unwire`,
    summary: 'Lets the pages of a buffer be paged out again.',
    description:
      'Set modify if the controller has written to the buffer. The pager cannot see DMA, and would otherwise drop the ' +
      'pages and later bring back what they held before. It stops at the first page that is not wired.',
    statuses: [...FULL_CHECK, PbuStatus.badLen, PbuStatus.notWired, PbuStatus.badBuffer],
    parameters: [unitParameter, bufferParameter, input('length', form.length), input('modify', boolean), statusOutput],
    run({ unit, buffer, length, modify }, call) {
      const { kernel, process } = call;
      const { pager, machine } = kernel;
      ownedUnit(call, unit);
      if (length <= 0) throw new StatusError(PbuStatus.badLen);
      const frames = wiredFrames(call, unit, buffer, length);
      if (frames.length > 0) {
        gpioEvents(kernel).emit('unwiring', { unit, space: process.id, address: buffer, length, frames, modify });
      }
      for (const frame of frames) {
        if (modify) machine.state.mmu.frameFlags[frame] |= MODIFIED;
        pager.unwire(frame, 1 << unit);
      }
      if (frames.length === pageCount(buffer, length)) return;
      const entry = machine.mmu.entryAt(process.id, buffer + frames.length * PAGE_SIZE);
      throw new StatusError(entry && entry.frame === undefined ? PbuStatus.badBuffer : PbuStatus.notWired);
    },
  }),
];
