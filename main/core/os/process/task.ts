// A process is a stack of frames, and a frame is a record: the name of a task and that task's state. The kernel
// steps the top frame. A step runs to its end, then finishes the task or says why it should be stepped again,
// so nothing that is half done ever lives in a closure, and a node can be copied between any two steps.
import { type Failure, StatusError } from '../status/status.ts';
import type { ProcessContext } from './context.ts';
import type { Ending } from './fault.ts';

export interface Frame {
  task: string;
  state: unknown;
  /** How the task that this one called ended, until the next step has seen it. */
  outcome?: Outcome;
  /** Started from `Process.chores`, not by the frame below, which therefore gets no outcome. */
  chore?: boolean;
}

export type Outcome = { value?: unknown; failure?: Failure };

export interface Wait {
  /** `kernel.wake` of any of these ends the wait. A task must look again when it wakes: it may be for nothing. */
  channels: string[];
  /** The wait also ends at this time, in ticks. */
  until?: number;
  /** A quit wakes the task but does not unwind it: it finds `process.pendingFault` and decides. */
  holdsFaults?: boolean;
}

/** Returned in place of a result: step me again after this wait, or after this frame has run, or just soon. */
export class Suspend {
  constructor(readonly reason: { wait?: Wait; frame?: Frame } = {}) {}
}

export const waitFor = (wait: Wait): Suspend => new Suspend({ wait });
export const callFrame = (frame: Frame): Suspend => new Suspend({ frame });
/** Lets time pass, and a quit arrive, in the middle of long work. */
export const stepAgain = (): Suspend => new Suspend();

export interface TaskDefinition<State, Result> {
  /** Saved images hold it, so it never changes. */
  name: string;
  /** A StatusError ends the task and reaches its caller through `resultIn`. A FaultError starts unwinding. */
  step(state: State, context: ProcessContext): Result | Suspend;
  /**
   * A fault or an exit is unwinding the process and has reached this frame. Returning true stops it here, and the
   * task is stepped again; it can pass the ending on later by throwing a FaultError. Otherwise the frame goes.
   */
  intercept?(state: State, ending: Ending, context: ProcessContext): boolean;
}

export interface Task<State = never, Result = unknown> {
  readonly definition: TaskDefinition<unknown, unknown>;
  frame(state: State): Frame;
  call(state: State): Suspend;
  /** In the caller's next step: the result, or the task's failure thrown again. */
  resultIn(context: ProcessContext): Result;
}

export function defineTask<State, Result>(definition: TaskDefinition<State, Result>): Task<State, Result> {
  const frame = (state: State): Frame => ({ task: definition.name, state });
  return {
    definition,
    frame,
    call: (state) => callFrame(frame(state)),
    resultIn({ outcome }) {
      if (outcome?.failure) throw new StatusError(outcome.failure.status, outcome.failure);
      return outcome?.value as Result;
    },
  };
}
