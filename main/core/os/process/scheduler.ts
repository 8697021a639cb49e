// Decides what runs next: an interrupt routine, then processes in turn, and otherwise time skips ahead.
// Nothing here depends on where a caller's `until` falls, so a run in pieces equals a run in one.
import type { Registers } from '../../cpu/processor.ts';
import { TICKS_PER_MILLISECOND } from '../../machine/clock.ts';
import type { Kernel } from '../kernel.ts';
import { traceStack } from '../loader/traceback.ts';
import { ProcessContext } from './context.ts';
import type { Ending } from './fault.ts';
import { runGuest } from './guest-run.ts';
import { isFrozen } from './halt.ts';
import type { Process } from './process.ts';
import { endingFor, STEP_TICKS, stepProcess } from './step.ts';

const TIME_SLICE = 10 * TICKS_PER_MILLISECOND;
/** A long interrupt routine is run in such pieces, so that listeners see where it is at moments that never vary. */
const INTERRUPT_PIECE = TICKS_PER_MILLISECOND;

/** An interrupt routine in service. It runs to its end before anything else does. */
export interface Interrupt {
  /** The process whose address space it runs in. */
  process: number;
  unit: number;
  registers: Registers;
  startedAt: number;
}

export interface SchedulerState {
  running?: number;
  sliceEnd: number;
  /** After an interrupt a process gets one step, so that even in an interrupt storm a quit arrives. */
  interruptsHeldUntil: number;
}

/** Does the next thing, and returns false if there is nothing to do until some input comes. */
export function stepKernel(kernel: Kernel, until: number): boolean {
  const { machine, state } = kernel;
  if (state.halt) return runProcess(kernel, until) || idle(kernel, until, Infinity);
  const start = kernel.now;
  const held = start < state.scheduler.interruptsHeldUntil;
  if (!state.interrupt && !held) for (const service of kernel.catalogue.interruptServices) service(kernel);
  if (kernel.now === start) {
    const nextEvent = Math.min(machine.nextEventTime, held ? state.scheduler.interruptsHeldUntil : Infinity);
    if (state.interrupt) runInterrupt(kernel, state.interrupt, Math.min(until, nextEvent));
    else if (!runProcess(kernel, Math.min(until, nextEvent)) && !idle(kernel, until, nextEvent)) return false;
  }
  machine.fireDueEvents();
  return true;
}

export const isRunnable = (kernel: Kernel, process: Process): boolean => wakeTimeOf(kernel, process) <= kernel.now;

function wakeTimeOf(kernel: Kernel, process: Process): number {
  if (isFrozen(kernel, process)) return Infinity;
  return process.wait ? (process.wait.until ?? Infinity) : kernel.now;
}

/** When some process can next run, unless an event wakes one sooner. */
function nextWakeTime(kernel: Kernel): number {
  let time = Infinity;
  for (const process of kernel.state.processes) time = Math.min(time, wakeTimeOf(kernel, process));
  return time;
}

/** The earliest time at which anything can run: now, unless all is waiting. */
export function nextActivity(kernel: Kernel): number {
  const { halt, interrupt } = kernel.state;
  if (halt) return nextWakeTime(kernel);
  return interrupt ? kernel.now : Math.min(kernel.machine.nextEventTime, nextWakeTime(kernel));
}

function runProcess(kernel: Kernel, until: number): boolean {
  const process = chooseProcess(kernel);
  if (!process) return false;
  const start = kernel.now;
  stepProcess(kernel, process, Math.min(until, kernel.state.scheduler.sliceEnd));
  process.ticksUsed += kernel.now - start;
  return true;
}

function chooseProcess(kernel: Kernel): Process | undefined {
  const { scheduler, processes } = kernel.state;
  const current = kernel.findProcess(scheduler.running);
  if (current && isRunnable(kernel, current) && kernel.now < scheduler.sliceEnd) return current;
  if (nextWakeTime(kernel) > kernel.now) return undefined;
  const runnable = processes.filter((process) => isRunnable(kernel, process));
  const next = runnable.find(({ id }) => id > (scheduler.running ?? 0)) ?? runnable.at(0);
  if (!next) return undefined;
  scheduler.running = next.id;
  scheduler.sliceEnd = kernel.now + TIME_SLICE;
  if (next !== current) kernel.events.emit('dispatched', { process: next });
  return next;
}

function idle(kernel: Kernel, until: number, nextEvent: number): boolean {
  const wakeTime = Math.min(nextEvent, nextWakeTime(kernel));
  if (wakeTime === Infinity) return false;
  kernel.machine.clock.skip(Math.max(0, Math.min(wakeTime, until) - kernel.now));
  return true;
}

function runInterrupt(kernel: Kernel, interrupt: Interrupt, until: number): void {
  const pieceEnd = kernel.now + INTERRUPT_PIECE - ((kernel.now - interrupt.startedAt) % INTERRUPT_PIECE);
  try {
    runGuest(interruptContext(kernel, interrupt), interrupt, Math.min(until, pieceEnd));
  } catch (error) {
    abandonInterrupt(kernel, interrupt, endingFor(kernel, error));
  }
}

function interruptContext(kernel: Kernel, interrupt: Interrupt): ProcessContext {
  const process = kernel.findProcess(interrupt.process);
  if (!process) throw new Error('An interrupt routine outlived its process.');
  return new ProcessContext(kernel, process);
}

/** Ends an interrupt routine that faulted, or that a user has quit. */
export function abandonInterrupt(kernel: Kernel, interrupt: Interrupt, ending: Ending): void {
  const context = interruptContext(kernel, interrupt);
  kernel.machine.clock.skip(STEP_TICKS);
  ending.traceback ??= traceStack(context, interrupt.registers);
  kernel.events.emit('fault', { process: context.process, ending });
  kernel.endInterrupt();
  for (const subsystem of kernel.subsystems) subsystem.interruptFaulted?.(context, interrupt, ending);
}
