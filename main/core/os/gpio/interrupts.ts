// The System Interrupt Handler: it masks the level, runs the driver's routine in its owner's address space and on its
// own stack, and then does what the routine's result asks.
import { levelOfUnit } from '../../machine/bus/buses.ts';
import { TICKS_PER_MICROSECOND } from '../../machine/clock.ts';
import { GLOBAL_SPACE } from '../../machine/mmu.ts';
import { viewOf } from '../../support/bytes.ts';
import { advanceEventcount } from '../calls/families/eventcounts.ts';
import type { Kernel } from '../kernel.ts';
import { GuestMemory } from '../memory/guest-memory.ts';
import type { ProcessContext } from '../process/context.ts';
import { type Ending, fault } from '../process/fault.ts';
import { prepareCall } from '../process/guest-call.ts';
import { signalProcess } from '../process/processes.ts';
import type { Interrupt } from '../process/scheduler.ts';
import { FaultStatus } from '../status/codes.ts';
import { describeFailure } from '../status/status.ts';
import { InterruptFlag } from './calls/types.ts';
import { wordArgument } from './devices/driver-calls.ts';
import { gpioEvents } from './gpio-events.ts';
import { type Device, gpioState, type Unit, unitEventcount } from './state.ts';

/** The unit number, its address and the return address, which are not charged to the DDF's stack size. */
export const ENTRY_FRAME_SIZE = 12;
const ENTRY_TICKS = 20 * TICKS_PER_MICROSECOND;
/** moveq #0,d1; trap #6 */
const RETURN_INSTRUCTIONS = [0x72, 0x00, 0x4e, 0x46];
const PRIORITY_SHIFT = 8;
const DIAGNOSTIC_FRAME = { size: 106, marker: 0xdfdf, status: 2, registers: 6, address: 70, sr: 100, pc: 102 };
/** How far below the stack an address may be and still count as an overflow of it. */
const OVERFLOW_REACH = 0x7000;

function returnAddress(kernel: Kernel): number {
  const state = gpioState(kernel);
  if (state.interruptReturn === undefined) {
    const { pager } = kernel;
    state.interruptReturn = pager.allocate(GLOBAL_SPACE, RETURN_INSTRUCTIONS.length, 'interrupt return', 'read');
    pager.fill(GLOBAL_SPACE, state.interruptReturn, Uint8Array.from(RETURN_INSTRUCTIONS));
    pager.wireForSystem(GLOBAL_SPACE, state.interruptReturn, RETURN_INSTRUCTIONS.length);
  }
  return state.interruptReturn;
}

/** Lower levels go first, and one routine is never interrupted by another. */
export function serviceInterrupts(kernel: Kernel): void {
  const { machine } = kernel;
  const waiting = machine.requestedLevels & machine.state.enabledLevels;
  if (waiting === 0) return;
  // The lowest level that waits.
  const level = 31 - Math.clz32(waiting & -waiting);
  const { units, devices } = gpioState(kernel);
  const unit = Object.values(units).find(({ number, device }) => levelOfUnit(devices[device].bus, number) === level);
  const vmeCards = machine.cards.filter(
    ({ controller, state }) => controller.bus === 'vme' && state.requests & (1 << level),
  );
  for (const card of vmeCards) card.setRequest(level, false);
  if (vmeCards.length === 0) machine.setLevelMasked(level, true);
  if (unit) {
    startInterrupt(kernel, unit);
  } else {
    machine.clock.skip(ENTRY_TICKS);
    gpioEvents(kernel).emit('interruptUnexpected', { level });
  }
}

export function startInterrupt(kernel: Kernel, unit: Unit): void {
  const { machine } = kernel;
  const { number, routine } = unit;
  const { bus, process, stack } = gpioState(kernel).devices[unit.device];
  const level = levelOfUnit(bus, number);
  if (bus !== 'vme') machine.setLevelMasked(level, true);
  machine.clock.skip(ENTRY_TICKS);
  gpioEvents(kernel).emit('interruptStarted', { unit: number, level, routine });
  if (routine === undefined) {
    actOnResult(kernel, unit, InterruptFlag.advance);
    kernel.endInterrupt();
    return;
  }
  const memory = new GuestMemory(kernel, process);
  const { registers } = prepareCall(
    memory,
    stack.start + stack.length,
    routine,
    [wordArgument(number)],
    returnAddress(kernel),
  );
  registers.sr = (machine.model.multibusBits === 20 ? 4 : 5) << PRIORITY_SHIFT;
  kernel.state.interrupt = { process, unit: number, registers, startedAt: kernel.now };
}

function actOnResult(kernel: Kernel, unit: Unit, result: number, ending?: Ending): void {
  const { bus } = gpioState(kernel).devices[unit.device];
  const [enable, advance] = [(result & InterruptFlag.enable) !== 0, (result & InterruptFlag.advance) !== 0];
  if (advance) {
    unit.pending = true;
    advanceEventcount(kernel, unitEventcount(unit.number));
  }
  if (enable && bus !== 'vme') kernel.machine.setLevelMasked(levelOfUnit(bus, unit.number), false);
  gpioEvents(kernel).emit('interruptEnded', { unit: unit.number, enable, advance, fault: ending });
}

export function returnFromInterrupt(kernel: Kernel, { unit }: Interrupt, result: number): void {
  actOnResult(kernel, gpioState(kernel).units[unit], result);
  kernel.endInterrupt();
}

function diagnosticFrame({ registers }: Interrupt, { status, address = 0 }: Ending): Uint8Array {
  const bytes = new Uint8Array(DIAGNOSTIC_FRAME.size);
  const view = viewOf(bytes);
  view.setUint16(0, DIAGNOSTIC_FRAME.marker);
  view.setUint32(DIAGNOSTIC_FRAME.status, status);
  for (const [index, value] of registers.general.entries())
    view.setInt32(DIAGNOSTIC_FRAME.registers + 4 * index, value);
  view.setUint32(DIAGNOSTIC_FRAME.address, address);
  view.setUint16(DIAGNOSTIC_FRAME.sr, registers.sr);
  view.setUint32(DIAGNOSTIC_FRAME.pc, registers.pc);
  return bytes;
}

function describeCause({ stack }: Device, ending: Ending): string {
  const below = stack.start - (ending.address ?? stack.start);
  if (below <= 0 || below > OVERFLOW_REACH) return describeFailure(ending);
  return `the interrupt stack of ${stack.length - ENTRY_FRAME_SIZE} bytes overflowed; give crddf a larger -stack_size`;
}

/** The waiter wakes, the level stays masked, and the owner gets a fault of its own. */
export function interruptFaulted(
  { kernel, process, memory }: ProcessContext,
  interrupt: Interrupt,
  ending: Ending,
): void {
  const { units, devices } = gpioState(kernel);
  const unit = units[interrupt.unit];
  const device = devices[unit.device];
  memory.writeBytes(device.diagnostics, diagnosticFrame(interrupt, ending));
  unit.faulted = true;
  actOnResult(kernel, unit, InterruptFlag.advance, ending);
  const signal = fault(FaultStatus.interruptHandler, describeCause(device, ending));
  signalProcess(kernel, process, { ...signal, traceback: ending.traceback });
}
