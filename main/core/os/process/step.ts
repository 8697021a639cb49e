// One step of one process: deliver a waiting fault, start a chore, run guest code or step a task. And unwinding.
import { TICKS_PER_MICROSECOND } from '../../machine/clock.ts';
import type { Kernel } from '../kernel.ts';
import { traceProcess } from '../loader/traceback.ts';
import { ProcessManagerStatus } from '../status/codes.ts';
import { Severity } from '../status/severity.ts';
import { StatusError } from '../status/status.ts';
import { ProcessContext } from './context.ts';
import { type Ending, FaultError, fault } from './fault.ts';
import { guestStateOf } from './guest-call.ts';
import { runGuest } from './guest-run.ts';
import { currentProgram, type Process } from './process.ts';
import { endProcess } from './processes.ts';
import { type Frame, type Outcome, Suspend } from './task.ts';

/** What the system's own work costs. Never zero, so that the time alone names a moment of the run. */
export const STEP_TICKS = 10 * TICKS_PER_MICROSECOND;

export function stepProcess(kernel: Kernel, process: Process, until: number): void {
  process.wait = undefined;
  if (deliverPendingFault(kernel, process)) return;
  process.holdsFaults = undefined;
  const chore = process.chores.length > 0 && !process.frames.some((frame) => frame.chore) && process.chores.shift();
  if (chore) process.frames.push({ ...chore, chore: true });

  const frame = process.frames[process.frames.length - 1];
  const context = new ProcessContext(kernel, process, frame.outcome);
  frame.outcome = undefined;
  try {
    const guest = guestStateOf(frame);
    if (guest) runGuest(context, guest, until);
    else stepTask(context, frame);
  } catch (error) {
    raiseFault(new ProcessContext(kernel, process), endingFor(kernel, error));
  }
}

/** Whatever was thrown, as a fault. A mistake in Backplane itself ends the program and leaves the node running. */
export function endingFor(kernel: Kernel, error: unknown): Ending {
  if (error instanceof FaultError) return error.ending;
  if (error instanceof StatusError) return { kind: 'fault', ...error.failure };
  kernel.events.emit('internalError', { error });
  return fault(ProcessManagerStatus.fatalError, `internal error in Backplane: ${String(error)}`);
}

function deliverPendingFault(kernel: Kernel, process: Process): boolean {
  if (!process.pendingFault) return false;
  const { insistent, ...ending } = process.pendingFault;
  if (!insistent && (process.holdsFaults || currentProgram(process).inhibitCount > 0)) return false;
  process.pendingFault = undefined;
  process.holdsFaults = undefined;
  raiseFault(new ProcessContext(kernel, process), ending);
  return true;
}

function stepTask(context: ProcessContext, frame: Frame): void {
  const { kernel, process } = context;
  kernel.machine.clock.skip(STEP_TICKS);
  let outcome: Outcome;
  try {
    const result = kernel.catalogue.task(frame.task).step(frame.state, context);
    if (result instanceof Suspend) {
      suspendProcess(process, result);
      return;
    }
    outcome = { value: result };
  } catch (error) {
    if (!(error instanceof StatusError)) throw error;
    outcome = { failure: error.failure };
  }
  finishFrame(context, outcome);
}

export function suspendProcess(process: Process, { reason: { wait, frame } }: Suspend): void {
  // A step may have ended its own process.
  if (process.frames.length === 0) return;
  if (frame) process.frames.push(frame);
  process.holdsFaults = wait?.holdsFaults;
  const faultIsDue = process.pendingFault && !wait?.holdsFaults && currentProgram(process).inhibitCount === 0;
  process.wait = faultIsDue ? undefined : wait;
}

/** Pops the top frame and hands its outcome to the one below, or ends the process if there is none. */
export function finishFrame({ kernel, process }: ProcessContext, outcome: Outcome): void {
  const finished = process.frames.pop();
  if (!finished) return;
  kernel.machine.clock.skip(1);
  const caller = process.frames.at(-1);
  if (!caller) {
    const severity = typeof outcome.value === 'number' ? outcome.value : Severity.ok;
    endProcess(kernel, process, outcome.failure?.status ?? severity);
  } else if (finished.chore) {
    process.choreFailure ??= outcome.failure;
  } else if (!guestStateOf(caller)) {
    // Guest code has its result in its registers, and its next system call must not take this for its own.
    caller.outcome = outcome;
  }
}

/** Offers a new fault to the program's fault handlers, then unwinds the frames until one intercepts it. */
function raiseFault(context: ProcessContext, ending: Ending): void {
  const { kernel, process } = context;
  kernel.machine.clock.skip(STEP_TICKS);
  if (ending.kind === 'fault' && !ending.announced) {
    ending.announced = true;
    ending.traceback ??= traceProcess(context);
    kernel.events.emit('fault', { process, ending });
    if (kernel.subsystems.some((subsystem) => subsystem.handleFault?.(context, ending))) return;
  }
  for (let frame = process.frames.at(-1); frame; frame = process.frames.at(-1)) {
    frame.outcome = undefined;
    if (intercepts(context, frame, ending)) return;
    process.frames.pop();
  }
  if (kernel.state.processes.includes(process)) endProcess(kernel, process, ending.status);
}

function intercepts(context: ProcessContext, frame: Frame, ending: Ending): boolean {
  const { kernel } = context;
  const guest = guestStateOf(frame);
  try {
    if (guest) return kernel.subsystems.some((subsystem) => subsystem.interceptInGuest?.(context, guest, ending));
    return kernel.catalogue.task(frame.task).intercept?.(frame.state, ending, context) ?? false;
  } catch (error) {
    // The first fault is the one to report; a frame that fails while tidying up just goes.
    endingFor(kernel, error);
    return false;
  }
}
