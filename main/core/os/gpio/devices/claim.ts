// The kernel's part of acquiring and releasing: a device's addresses in its process, and its units in the node.
import { PAGE_SIZE } from '../../../cpu/processor.ts';
import { AT_SYSTEM_LEVELS } from '../../../machine/bus/at-system.ts';
import { type AddressRange, BUSES, deviceAddressOf, levelOfUnit, overlap } from '../../../machine/bus/buses.ts';
import { roundUp } from '../../../support/bytes.ts';
import { allocateEventcount, releaseEventcount } from '../../calls/families/eventcounts.ts';
import type { Kernel } from '../../kernel.ts';
import type { ProcessContext } from '../../process/context.ts';
import { StatusError } from '../../status/status.ts';
import { DEFAULT_CONTROL } from '../calls/types.ts';
import { DDF_LENGTH, type Ddf } from '../ddf/ddf.ts';
import { csrProblem } from '../ddf/rules.ts';
import { gpioEvents, type ReleaseCause } from '../gpio-events.ts';
import { ENTRY_FRAME_SIZE } from '../interrupts.ts';
import { freeRange } from '../ranges.ts';
import { controllerMemoryOf, type Device, gpioState, unitEventcount } from '../state.ts';
import { PbuStatus } from '../statuses.ts';
import { removeLibraries } from './libraries.ts';

/** Of the MULTIBUS and the VMEbus together. */
const MOST_LEVELS = 8;
const MOST_CSR_PAGES = 128;

const diagnosticAddress = ({ csr }: Device): number => csr.address + (csr.pages + 1) * PAGE_SIZE;

/** The DDF, the CSR pages, the interrupt stack and the diagnostic frame get their places in the process. */
export function setAsideAddresses(
  { kernel: { pager, machine } }: ProcessContext,
  device: Device,
  ddf: Ddf,
  bytes: Uint8Array,
): void {
  const space = device.process;
  const { csrPage = 0, csrHigh = csrPage } = ddf;
  const span = Math.ceil((csrHigh - csrPage + 1) / BUSES[device.bus].csrPageSize);
  device.csr.pages = ddf.csrPage === undefined ? 0 : Math.min(Math.max(span, 1), MOST_CSR_PAGES);
  device.ddfAddress = pager.allocate(space, DDF_LENGTH, device.path, 'read');
  pager.fill(space, device.ddfAddress, bytes);
  device.csr.address = pager.allocate(space, (device.csr.pages + 2) * PAGE_SIZE, 'CSR page', 'device');

  // The stack starts its region, so that a routine that outgrows it faults.
  device.stack.length = roundUp(ddf.stackSize, 4) + ENTRY_FRAME_SIZE;
  device.stack.start = pager.allocate(space, device.stack.length, 'interrupt stack', 'write');
  pager.wireForSystem(space, device.stack.start, device.stack.length);
  device.diagnostics = pager.allocate(space, PAGE_SIZE, 'diagnostic frame', 'write');
  pager.wireForSystem(space, device.diagnostics, PAGE_SIZE);
  const frame = pager.residentFrame(space, device.diagnostics);
  if (frame !== undefined) machine.mmu.setEntry(space, diagnosticAddress(device), { frame, writable: false });
}

export function giveBackAddresses(context: ProcessContext, device: Device): void {
  const { pager, machine } = context.kernel;
  removeLibraries(context, device);
  // That page only borrows its frame.
  if (device.diagnostics) machine.mmu.setEntry(device.process, diagnosticAddress(device), undefined);
  for (const start of [device.ddfAddress, device.csr.address, device.stack.start, device.diagnostics]) {
    if (start) pager.release(device.process, start);
  }
}

function csrRange({ csr: { iova, pages }, bus }: Device): AddressRange | undefined {
  return iova === undefined ? undefined : [iova, iova + pages * BUSES[bus].csrPageSize - 1];
}

function describeHolder(kernel: Kernel, unit: number, { path, process }: Device): string {
  return `${kernel.findProcess(process)?.name} holds unit ${unit} through ${path}`;
}

function checkUnit(kernel: Kernel, device: Device): void {
  const { units, devices } = gpioState(kernel);
  const holder = units[device.unit] && devices[units[device.unit].device];
  if (!holder) return;
  const detail = describeHolder(kernel, device.unit, holder);
  if (holder.global) throw new StatusError(PbuStatus.unitIsGlobal, { detail });
  throw new StatusError(holder.process === device.process ? PbuStatus.alreadyAcquired : PbuStatus.unitInUse, {
    detail,
  });
}

function checkLevels(kernel: Kernel, device: Device, numbers: number[]): void {
  const { units, devices } = gpioState(kernel);
  const { bus } = device;
  const taken = Object.values(units).map(({ number }) => number);
  for (const number of numbers) {
    if (units[number]) {
      throw new StatusError(PbuStatus.unitInUse, {
        detail: describeHolder(kernel, number, devices[units[number].device]),
      });
    }
    if (bus !== 'at' && taken.length >= MOST_LEVELS) {
      throw new StatusError(PbuStatus.allInUse, { detail: `a node holds at most ${MOST_LEVELS} levels` });
    }
    const level = levelOfUnit(bus, number);
    const twin = taken.find((other) => levelOfUnit(bus, other) === level);
    const user = twin === undefined ? bus === 'at' && AT_SYSTEM_LEVELS[level] : `unit ${twin}`;
    if (user) throw new StatusError(PbuStatus.levelInUse, { detail: `level ${level} is used by ${user}` });
    taken.push(number);
  }
}

function checkCsrPages(kernel: Kernel, device: Device): void {
  const wanted = csrRange(device);
  for (const other of Object.values(gpioState(kernel).devices)) {
    const held = csrRange(other);
    if (other.bus === device.bus && wanted && held && overlap(wanted, held)) {
      throw new StatusError(PbuStatus.csrPageInUse, { detail: describeHolder(kernel, other.unit, other) });
    }
  }
}

/** Takes the unit and every level that the DDF lists, or else nothing. No level is unmasked. */
export function claimUnits(kernel: Kernel, device: Device, ddf: Ddf, routines: (number | undefined)[]): void {
  const { bus, csr } = device;
  const numbers = ddf.levels.flatMap((routine, level) => (routine !== null || level === device.unit ? level : []));
  checkUnit(kernel, device);
  const problem = csrProblem(ddf, BUSES[bus].csrRanges);
  if (problem) throw new StatusError(PbuStatus.badCsrAddrInDdf, { detail: problem });
  checkLevels(kernel, device, numbers);
  checkCsrPages(kernel, device);

  const state = gpioState(kernel);
  state.devices[device.unit] = device;
  for (const number of numbers) {
    const routine = routines[number];
    state.units[number] = {
      number,
      device: device.unit,
      routine,
      pending: false,
      faulted: false,
      control: DEFAULT_CONTROL,
    };
    allocateEventcount(kernel, unitEventcount(number));
    if (bus !== 'vme') kernel.machine.setLevelMasked(levelOfUnit(bus, number), true);
    // Shared memory that outlived its driver passes to the next shared driver of the unit, and to no other.
    const leftOver = controllerMemoryOf(kernel, number);
    if (leftOver && !device.global) freeRange(kernel, leftOver);
  }
  for (let page = 0; page < csr.pages; page++) {
    const address = (csr.iova ?? 0) + page * BUSES[bus].csrPageSize;
    const entry = { device: deviceAddressOf({ bus, space: 'registers', address }) };
    kernel.machine.mmu.setEntry(device.process, csr.address + page * PAGE_SIZE, entry);
  }
  gpioEvents(kernel).emit('acquired', { device });
}

export function freeChannel(kernel: Kernel, channel: number): void {
  const { channels } = gpioState(kernel);
  gpioEvents(kernel).emit('channelFreed', { unit: channels[channel], channel });
  kernel.machine.channels.mask(channel);
  delete channels[channel];
}

export function freeEventcount(kernel: Kernel, handle: number): void {
  const { eventcounts } = gpioState(kernel);
  gpioEvents(kernel).emit('eventcountFreed', { unit: eventcounts[handle], handle });
  releaseEventcount(kernel, handle);
  delete eventcounts[handle];
}

const heldBy = (holders: Record<number, number>, unit: number): number[] =>
  Object.keys(holders)
    .map(Number)
    .filter((key) => holders[key] === unit);

function freeUnit(kernel: Kernel, device: Device, number: number, cause: ReleaseCause): void {
  const { pager, machine } = kernel;
  const state = gpioState(kernel);
  if (device.bus !== 'vme') machine.setLevelMasked(levelOfUnit(device.bus, number), true);
  for (const channel of heldBy(state.channels, number)) freeChannel(kernel, channel);
  for (const handle of heldBy(state.eventcounts, number)) freeEventcount(kernel, handle);
  for (const range of state.ranges.filter(({ unit }) => unit === number)) {
    if (!(range.mapping && device.global && cause === 'process-ended')) freeRange(kernel, range);
  }
  pager.state.wiring.forEach((holders, frame) => {
    if (holders & (1 << number)) pager.unwire(frame, 1 << number);
  });
  releaseEventcount(kernel, unitEventcount(number));
  delete state.units[number];
}

/** Takes back everything. No guest code runs, so the controller is not reset. */
export function dismantle(context: ProcessContext, device: Device, cause: ReleaseCause): void {
  const { kernel } = context;
  const state = gpioState(kernel);
  gpioEvents(kernel).emit('releasing', { device, cause });
  for (const unit of Object.values(state.units))
    if (unit.device === device.unit) freeUnit(kernel, device, unit.number, cause);
  giveBackAddresses(context, device);
  delete state.devices[device.unit];
  gpioEvents(kernel).emit('released', { device, cause });
}
