// The DMA channels of the PC AT bus.
import { PAGE_SHIFT } from '../../../cpu/processor.ts';
import { BUSES, busAddressOf, holds } from '../../../machine/bus/buses.ts';
import { CHANNEL_COUNT, type ChannelProgram, LINK_CHANNEL } from '../../../machine/bus/dma-channels.ts';
import { offsetInPage } from '../../../machine/mmu.ts';
import { defineCall, input, type SystemCall, statusOutput } from '../../calls/define-call.ts';
import { integer32 } from '../../calls/types.ts';
import type { ProcessContext } from '../../process/context.ts';
import { StatusError } from '../../status/status.ts';
import { freeChannel } from '../devices/claim.ts';
import { gpioEvents } from '../gpio-events.ts';
import { acquiredUnit, gpioState, LIGHT_CHECK } from '../state.ts';
import { PbuStatus } from '../statuses.ts';
import { pageCount, wiredFrames } from './buffers.ts';
import {
  bufferParameter,
  channelType,
  DmaOption,
  directionType,
  dmaOptions,
  type Form,
  LONG_FORM,
  SHORT_FORM,
  unitParameter,
} from './types.ts';
import { LONGEST_CONTIGUOUS } from './wiring.ts';

const LINE = 0x10000;

function checkChannel(call: ProcessContext, unit: number, channel: number): void {
  if (acquiredUnit(call, unit).device.bus !== 'at') throw new StatusError(PbuStatus.unsupportedFunction);
  if (channel >= CHANNEL_COUNT) throw new StatusError(PbuStatus.illegalChannel);
}

function mainMemoryAddress(call: ProcessContext, unit: number, buffer: number, length: number): number {
  const frames = wiredFrames(call, unit, buffer, Math.max(length, 1));
  if (frames.length === 0) throw new StatusError(PbuStatus.pageNotWired);
  const address = (frames[0] << PAGE_SHIFT) + offsetInPage(buffer);
  if (length > LONGEST_CONTIGUOUS || (address % LINE) + length > LINE) throw new StatusError(PbuStatus.badLen);
  if (frames.some((frame, index) => frame !== frames[0] + index)) throw new StatusError(PbuStatus.notContiguous);
  if (frames.length < pageCount(buffer, length)) throw new StatusError(PbuStatus.pageNotWired);
  return address;
}

function extensionAddress({ kernel, process }: ProcessContext, buffer: number, length: number): number {
  const entry = kernel.machine.mmu.entryAt(process.id, buffer);
  if (!entry) throw new StatusError(PbuStatus.notMapped);
  const target = entry.frame === undefined ? busAddressOf(entry.device + offsetInPage(buffer)) : undefined;
  const window = target?.space === 'memory' && BUSES.at.memoryWindows.find((each) => holds(each, target.address));
  if (!target || !window) throw new StatusError(PbuStatus.badIova);
  if (!holds(window, target.address, length)) throw new StatusError(PbuStatus.badIova);
  return target.address;
}

function modeOf(options: number): ChannelProgram['mode'] {
  if (options & DmaOption.cascade) return 'cascade';
  if (options & DmaOption.decrement) return 'decrement';
  return options & DmaOption.autoInit ? 'auto-init' : 'single';
}

type StartArguments = Record<'unit' | 'channel' | 'direction' | 'buffer' | 'length' | 'opts', number>;

function start({ unit, channel, direction, buffer, length: given, opts }: StartArguments, call: ProcessContext): void {
  const { kernel, process } = call;
  checkChannel(call, unit, channel);
  if (channel === LINK_CHANNEL) throw new StatusError(PbuStatus.illegalChannel);
  const [mode, extension] = [modeOf(opts), (opts & DmaOption.extension) !== 0];
  const length = given & 0xffff;
  let address = 0;
  if (mode !== 'cascade') {
    address = extension ? extensionAddress(call, buffer, length) : mainMemoryAddress(call, unit, buffer, length);
  }
  if (direction > 1) throw new StatusError(PbuStatus.badDirection);
  if (opts & ~DmaOption.all) throw new StatusError(PbuStatus.badParm);
  const { channels } = gpioState(kernel);
  if (channel in channels) throw new StatusError(PbuStatus.channelInUse);
  channels[channel] = unit;
  gpioEvents(kernel).emit('channelTaken', { unit, space: process.id, address: buffer, length, channel });
  kernel.machine.channels.program(channel, {
    mode,
    direction: direction === 0 ? 'to-memory' : 'from-memory',
    address,
    length,
    extension,
  });
}

const channelParameter = input('channel', channelType);
const leadingParameters = [
  unitParameter,
  channelParameter,
  input('direction', directionType),
  bufferParameter,
] as const;
const trailingParameters = [input('opts', dmaOptions), statusOutput] as const;
const CHANNEL_CHECKS = [...LIGHT_CHECK, PbuStatus.unsupportedFunction, PbuStatus.illegalChannel];

const START_HEADING = {
  summary: 'Takes an AT DMA channel, and programs it for a wired buffer.',
  description:
    'Channels 0 to 3 move bytes, and 5 to 7 words. A buffer of more than a page must be physically contiguous, at most ' +
    '32768 bytes and clear of a 64 KB line. Of auto_init, adr_decr and cascade, only the last that is given applies; ' +
    'adr_decr works from the end of the buffer to its start, and cascade ignores the buffer. With ext_mem the buffer ' +
    'is in mapped controller memory. The pbu2_$ form ignores iova and the high word of length.',
  statuses: [
    ...[...CHANNEL_CHECKS, PbuStatus.pageNotWired, PbuStatus.badLen, PbuStatus.notContiguous, PbuStatus.notMapped],
    ...[PbuStatus.badIova, PbuStatus.badDirection, PbuStatus.badParm, PbuStatus.channelInUse],
  ],
  interruptSide: true,
};

const stopCall = ({ prefix }: Form) =>
  defineCall({
    name: `${prefix}dma_stop`,
    summary: 'Masks and frees a DMA channel, and returns how many bytes were not moved. Needed after every start.',
    description: 'The channel is freed even when the status says that its count had not run out.',
    statuses: [...CHANNEL_CHECKS, PbuStatus.channelNotInUse, PbuStatus.dmaNotEor],
    parameters: [unitParameter, channelParameter, statusOutput],
    result: integer32,
    interruptSide: true,
    run({ unit, channel }, call) {
      checkChannel(call, unit, channel);
      const programmed = call.kernel.machine.channels.get(channel);
      if (!programmed) throw new StatusError(PbuStatus.channelNotInUse);
      freeChannel(call.kernel, channel);
      if (programmed.reachedEnd || programmed.mode === 'cascade') return 0;
      call.status = PbuStatus.dmaNotEor;
      return programmed.length - programmed.moved;
    },
  });

export const dmaCalls: SystemCall[] = [
  defineCall({
    ...START_HEADING,
    name: 'pbu_$dma_start',
    parameters: [...leadingParameters, input('length', SHORT_FORM.length), ...trailingParameters],
    run: start,
  }),
  defineCall({
    ...START_HEADING,
    name: 'pbu2_$dma_start',
    parameters: [
      ...leadingParameters,
      input('iova', LONG_FORM.iova),
      input('length', LONG_FORM.length),
      ...trailingParameters,
    ],
    run: start,
  }),
  stopCall(SHORT_FORM),
  stopCall(LONG_FORM),
];
