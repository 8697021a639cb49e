// Runs a program one level deeper in the current process, and takes back whatever it acquired when it ends.
import { LIMITS } from '../../support/limits.ts';
import { copyData } from '../../support/plain-data.ts';
import { unloadImage } from '../loader/image.ts';
import { loadProgram } from '../loader/loader.ts';
import { FaultStatus, ProcessManagerStatus, ProgramManagerStatus } from '../status/codes.ts';
import { Severity } from '../status/severity.ts';
import { attempt, type Failure, StatusError } from '../status/status.ts';
import type { ProcessContext } from './context.ts';
import { type Ending, FaultError } from './fault.ts';
import { guestFrame } from './guest-call.ts';
import { createProgram } from './processes.ts';
import { callFrame, defineTask, type Frame, type Suspend } from './task.ts';

export interface ProgramRequest {
  /** The name it is invoked by, then its arguments. */
  arguments: string[];
  /** An object file; or a task, whose result is the severity. */
  run: { pathname: string } | { frame: Frame };
}

export interface ProgramResult {
  severity: number;
  /** The caller reports it, with `describeFault`. */
  fault?: Ending;
}

interface ProgramState extends ProgramRequest {
  phase?: 'running' | 'finalising';
  /** The program's place in `Process.programs`. */
  level?: number;
  fault?: Ending;
  failure?: Failure;
}

/** Fails, with a StatusError, if the program could not be started. */
export const programTask = defineTask<ProgramState, ProgramResult>({
  name: 'program',

  step(state, context) {
    if (state.phase === undefined) return start(state, context);
    const { program, outcome } = context;
    if (state.phase === 'running') {
      state.failure = outcome?.failure;
      if (typeof outcome?.value === 'number') program.severity = outcome.value;
    }
    state.phase = 'finalising';
    const finaliser = program.finalisers.pop();
    return finaliser ? callFrame(finaliser) : finish(state, context);
  },

  intercept(state, ending, { program, process, kernel }) {
    if (state.level === undefined) return false;
    state.phase = 'finalising';
    if (ending.kind === 'exit') {
      program.severity = ending.status;
    } else if (!state.fault || ending.status === FaultStatus.stop) {
      state.fault = ending;
      process.lastFault = { program: state.arguments[0], time: kernel.calendarTime, ending: copyData(ending) };
    }
    return true;
  },
});

function start(state: ProgramState, context: ProcessContext): ProgramResult | Suspend {
  const { process } = context;
  if (process.programs.length > LIMITS.programLevels) {
    throw new StatusError(ProcessManagerStatus.tooManyLevels, {
      subject: state.arguments[0],
      detail: `programs nest at most ${LIMITS.programLevels} deep`,
    });
  }
  state.level = process.programs.length;
  state.phase = 'running';
  process.programs.push(createProgram(process.id, [...state.arguments]));
  const { run } = state;
  const first = attempt(() => ('frame' in run ? copyData(run.frame) : entryFrame(context, run.pathname)));
  if (!first.failure) return callFrame(first.value);
  state.failure = { ...first.failure, subject: state.arguments[0] };
  return finish(state, context);
}

function entryFrame(context: ProcessContext, pathname: string): Frame {
  const image = loadProgram(context, pathname);
  for (const subsystem of context.kernel.subsystems) {
    const frame = subsystem.startProgram?.(context, image);
    if (frame) return frame;
  }
  if (image.entry !== undefined) return guestFrame(context, image.entry, [], { main: true });
  throw new StatusError(ProgramManagerStatus.noEntryPoint, { detail: 'it has no main program' });
}

function finish(state: ProgramState, context: ProcessContext): ProgramResult | Suspend {
  const { kernel, process, program, streams } = context;
  for (const subsystem of kernel.subsystems) {
    const { failure } = attempt(() => subsystem.programEnding?.(context, state.fault));
    state.failure ??= failure;
  }
  for (const id of [...program.openedStreams]) streams.close(id);
  for (const image of process.images.filter(({ level }) => level === state.level)) unloadImage(context, image);
  context.heap.releaseAll();
  if (program.stack) kernel.pager.release(process.id, program.stack.start);
  process.programs.pop();
  state.level = undefined;

  const { fault, failure } = state;
  if (fault?.status === FaultStatus.stop) throw new FaultError(fault);
  if (program.successor) {
    Object.assign(state, { run: { frame: program.successor }, fault: undefined, failure: undefined });
    return start(state, context);
  }
  if (fault) return { severity: Severity.programFaulted, fault };
  if (failure) throw new StatusError(failure.status, failure);
  return { severity: program.severity };
}
