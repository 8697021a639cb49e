// A system routine is TypeScript that guest code calls. This is the raw form, which reads its arguments from the
// stack itself, as the C library and the Pascal run-time do; `defineCall` builds the declared form on it.
import { A0, A7, D0, type Registers } from '../../cpu/processor.ts';
import { ProcessContext } from '../process/context.ts';
import { FaultError, fault } from '../process/fault.ts';
import { guestStates } from '../process/guest-call.ts';
import { STEP_TICKS, suspendProcess } from '../process/step.ts';
import { defineTask, type Suspend } from '../process/task.ts';
import { FaultStatus } from '../status/codes.ts';
import { StatusError } from '../status/status.ts';

export interface SystemRoutine {
  name: string;
  /** Whether an interrupt routine may call it. Such a routine never waits. */
  interruptSide?: boolean;
  /**
   * To wait, or to call a task or guest code, return a Suspend: the routine is then invoked again from its start,
   * with `call.memo` as it left it. A StatusError that it lets out faults the caller.
   */
  invoke(call: CallContext): Suspend | undefined;
}

/** Each process has its own copy, at `variableAddress`. */
export interface SystemVariable {
  name: string;
  size: number;
  initial?(context: ProcessContext, address: number): Uint8Array;
}

interface CallState {
  name: string;
  gnuConvention: boolean;
  memo: Record<string, unknown>;
}

export class CallContext<Memo = Record<string, unknown>> extends ProcessContext {
  /** The status that a declared call gave, for listeners. */
  status?: number;
  private nextArgument: number;

  constructor(
    { kernel, process, outcome }: ProcessContext,
    /** The caller's, with its return address on top of the stack. Changes take effect. */
    readonly registers: Registers,
    private readonly state: CallState,
  ) {
    super(kernel, process, outcome);
    this.nextArgument = this.argumentsAddress;
  }

  /** Plain data that lasts while the call does; empty at the first invocation. */
  get memo(): Partial<Memo> {
    return this.state.memo as Partial<Memo>;
  }

  /** GCC compiled the caller: every argument takes at least four bytes, and a real result goes in FP0. */
  get gnuConvention(): boolean {
    return this.state.gnuConvention;
  }

  get argumentsAddress(): number {
    return (this.registers.general[A7] + 4) >>> 0;
  }

  /** Passes over the next `size` bytes of arguments, and returns their address. */
  takeSlot(size: number): number {
    this.nextArgument += size;
    return this.nextArgument - size;
  }

  takeLong(): number {
    return this.memory.readSigned(this.takeSlot(4), 4);
  }

  takeAddress(): number {
    return this.takeLong() >>> 0;
  }

  takeDouble(): number {
    return this.memory.readReal(this.takeSlot(8), 8);
  }

  /** An integer or a pointer, which goes in both D0 and A0. */
  setResult(value: number): undefined {
    this.registers.general[D0] = value;
    this.registers.general[A0] = value;
  }
}

/** From a trap handler: the caller's return address and arguments are on the stack. */
export function invokeRoutine(
  context: ProcessContext,
  registers: Registers,
  routine: SystemRoutine,
  gnuConvention = false,
): void {
  const { kernel, process } = context;
  const state: CallState = { name: routine.name, gnuConvention, memo: {} };
  const call = new CallContext(context, registers, state);
  kernel.machine.clock.skip(STEP_TICKS);
  kernel.events.emit('callStarted', { routine, call });
  if (kernel.state.interrupt && !routine.interruptSide) {
    throw new FaultError(fault(FaultStatus.interruptPageFault, `an interrupt routine cannot call ${routine.name}`));
  }
  const suspend = invoke(routine, call);
  if (!suspend) return;
  process.frames.push(systemCallTask.frame(state));
  suspendProcess(process, suspend);
}

function invoke(routine: SystemRoutine, call: CallContext): Suspend | undefined {
  try {
    const suspend = routine.invoke(call);
    if (!suspend) call.kernel.events.emit('callFinished', { routine, call });
    return suspend;
  } catch (error) {
    if (!(error instanceof StatusError)) throw error;
    const { status, subject, detail } = error.failure;
    throw new FaultError(fault(status, detail ?? (subject && `${routine.name} failed on "${subject}"`)));
  }
}

/** A system call that could not finish at once. */
export const systemCallTask = defineTask<CallState, undefined>({
  name: 'system-call',
  step(state, context) {
    const routine = context.kernel.catalogue.routines.get(state.name);
    const caller = guestStates(context.process).at(-1);
    if (!routine || !caller) throw new FaultError(fault(FaultStatus.invalidCall));
    return invoke(routine, new CallContext(context, caller.registers, state));
  },
});
