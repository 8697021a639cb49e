// Reaching a controller: mapping its memory, and guarded accesses to its registers.
import { BUS_TIMEOUT, PAGE_SIZE } from '../../../cpu/processor.ts';
import { deviceAddressOf, holds, memoryWindows } from '../../../machine/bus/buses.ts';
import { GLOBAL_SPACE, offsetInPage, spaceOf } from '../../../machine/mmu.ts';
import { roundUp } from '../../../support/bytes.ts';
import { defineCall, input, output, reference, type SystemCall, statusOutput, univ } from '../../calls/define-call.ts';
import { boolean, char, integer, integer32, univPointer } from '../../calls/types.ts';
import type { ProcessContext } from '../../process/context.ts';
import { NamingStatus } from '../../status/codes.ts';
import { StatusError } from '../../status/status.ts';
import { readLocalDdf } from '../devices/acquire.ts';
import { addRange, checkFree, freeRange } from '../ranges.ts';
import { acquiredUnit, controllerMemoryOf, FULL_CHECK, ownedUnit } from '../state.ts';
import { PbuStatus } from '../statuses.ts';
import { type Form, pathnameParameters, unitParameter } from './types.ts';

const LARGEST_VME_MEMORY = 512 << 10;

function mapController(call: ProcessContext, unit: number, iova: number, length: number): number {
  const { kernel, process } = call;
  const { machine, pager } = kernel;
  const { bus, global } = ownedUnit(call, unit).device;
  if (controllerMemoryOf(kernel, unit)) throw new StatusError(PbuStatus.alreadyMapped);
  if (length <= 0 || (bus === 'vme' && length > LARGEST_VME_MEMORY)) throw new StatusError(PbuStatus.badLen);
  if (!memoryWindows(machine.state.configuration.model, bus).some((window) => holds(window, iova, length))) {
    throw new StatusError(PbuStatus.badIova);
  }
  const pages = { start: iova - offsetInPage(iova), length: roundUp(offsetInPage(iova) + length, PAGE_SIZE) };
  checkFree(kernel, bus, pages);
  const space = global ? GLOBAL_SPACE : process.id;
  const address = pager.allocate(space, pages.length, 'controller memory', 'device');
  for (let offset = 0; offset < pages.length; offset += PAGE_SIZE) {
    const device = deviceAddressOf({ bus, space: 'memory', address: pages.start + offset });
    machine.mmu.setEntry(space, address + offset, { device });
  }
  addRange(kernel, { unit, bus, ...pages, mapping: { space, address, iova, length } });
  return address + offsetInPage(iova);
}

export const controllerMemoryCalls = (form: Form): SystemCall[] => [
  defineCall({
    name: `${form.prefix}map_controller`,
    summary: "Maps the controller's own memory into the process, and returns its address.",
    description:
      'A unit has one such mapping. For a -share device it is in global space. On a MULTIBUS it takes its addresses out of the I/O map.',
    statuses: [
      ...FULL_CHECK,
      PbuStatus.alreadyMapped,
      PbuStatus.badLen,
      PbuStatus.badIova,
      PbuStatus.mapInUse,
      PbuStatus.noRoom,
    ],
    parameters: [unitParameter, input('iova', form.iova), input('length', form.length), statusOutput],
    result: univPointer,
    run: ({ unit, iova, length }, call) => mapController(call, unit, iova, length),
  }),
  defineCall({
    name: `${form.prefix}unmap_controller`,
    summary: "Removes the mapping of the controller's memory. Only the unit matters.",
    statuses: [...FULL_CHECK, PbuStatus.notMapped],
    parameters: [unitParameter, input('address', univPointer), input('length', form.length), statusOutput],
    run({ unit }, call) {
      ownedUnit(call, unit);
      const range = controllerMemoryOf(call.kernel, unit);
      if (!range) throw new StatusError(PbuStatus.notMapped);
      freeRange(call.kernel, range);
    },
  }),
];

export const memoryPointer = defineCall({
  name: 'pbu_$mem_ptr',
  summary: "Gives any process the address and length of a -share controller's memory, which its driver has mapped.",
  statuses: [
    NamingStatus.notFound,
    PbuStatus.badDdfType,
    PbuStatus.deviceNotShared,
    PbuStatus.notAcquired,
    PbuStatus.deviceNotMapped,
  ],
  parameters: [...pathnameParameters, output('mem_len', integer32), statusOutput],
  result: univPointer,
  run({ pathname, namelen, mem_len }, call) {
    const { ddf, unit } = readLocalDdf(call.kernel, call.files, call.memory.readText(pathname, namelen).trimEnd());
    if (!ddf.share) throw new StatusError(PbuStatus.deviceNotShared);
    acquiredUnit(call, unit);
    const mapping = controllerMemoryOf(call.kernel, unit)?.mapping;
    if (mapping?.space !== GLOBAL_SPACE) throw new StatusError(PbuStatus.deviceNotMapped);
    mem_len.set(mapping.length);
    return mapping.address + offsetInPage(mapping.iova);
  },
});

/** The address by which the machine knows a register. */
function locateRegister(call: ProcessContext, unit: number, address: number): number {
  const { kernel, process } = call;
  const { csr, process: owner } = ownedUnit(call, unit).device;
  const memory = controllerMemoryOf(kernel, unit);
  const covers = (space: number, start: number, length: number) =>
    space === spaceOf(process.id, address) && address >= start && address < start + length;
  const inMemory = memory?.mapping && covers(memory.mapping.space, memory.mapping.address, memory.length);
  const entry = kernel.machine.mmu.entryAt(process.id, address);
  if (!entry || entry.frame !== undefined || !(inMemory || covers(owner, csr.address, PAGE_SIZE))) {
    throw new StatusError(PbuStatus.badCsrAddress);
  }
  return entry.device + offsetInPage(address);
}

const REGISTER_CHECKS = [...FULL_CHECK, PbuStatus.badCsrAddress, PbuStatus.busTimeout];
const registerParameter = univ(reference('csr', char));

export const registerCalls = [
  defineCall({
    name: 'pbu_$read_csr',
    summary: 'Reads a byte or a word of the first CSR page or of controller memory; the way to probe for a controller.',
    description:
      'A plain reference to an absent register faults. On the AT bus nothing times out, and an absent port reads as FF.',
    statuses: REGISTER_CHECKS,
    parameters: [unitParameter, registerParameter, output('value', integer), input('word_flag', boolean), statusOutput],
    run({ unit, csr, value, word_flag }, call) {
      const read = call.kernel.machine.readDevice(locateRegister(call, unit, csr), word_flag ? 2 : 1);
      if (read === BUS_TIMEOUT) throw new StatusError(PbuStatus.busTimeout);
      value.set(read);
    },
  }),
  defineCall({
    name: 'pbu_$write_csr',
    summary: 'Writes a word, or the low byte of value, with a status in place of a fault if nothing answers.',
    statuses: REGISTER_CHECKS,
    parameters: [unitParameter, registerParameter, input('value', integer), input('word_flag', boolean), statusOutput],
    run({ unit, csr, value, word_flag }, call) {
      const address = locateRegister(call, unit, csr);
      const answered = call.kernel.machine.writeDevice(address, word_flag ? 2 : 1, value & (word_flag ? 0xffff : 0xff));
      if (!answered) throw new StatusError(PbuStatus.busTimeout);
    },
  }),
];
