// `signal`, `raise` and `abort`. A fault that UNIX would turn into a signal goes to the program's handler for it.
import type { CallContext } from '../../calls/routine.ts';
import type { ProcessContext } from '../../process/context.ts';
import { type Ending, FaultError, fault } from '../../process/fault.ts';
import { callGuest, guestStates } from '../../process/guest-call.ts';
import { defineData } from '../../process/process.ts';
import { defineTask, type Suspend } from '../../process/task.ts';
import { FaultStatus } from '../../status/codes.ts';
import { define, type LibraryPart, takeText } from '../calling.ts';
import { Errno, failWith } from '../errors.ts';
import { SignalStatus } from '../statuses.ts';

const Handler = { error: -1, default: 0, ignore: 1 } as const;
const SIGNAL_LIMIT = 32;
/** A handler that keeps faulting is given up on. */
const MOST_NESTED_HANDLERS = 8;

const signalOf = (status: number) => status & 0xffff;
const statusOf = (signal: number) => SignalStatus.hangUp - 1 + signal;

/** For each fault, the signals that can catch it, by preference. The keyboard sends only quits. */
const SIGNALS_BY_FAULT: Partial<Record<number, number[]>> = {
  [FaultStatus.quit]: [SignalStatus.quit, SignalStatus.interrupt],
  [FaultStatus.interrupt]: [SignalStatus.interrupt],
  [FaultStatus.accessViolation]: [SignalStatus.segmentation],
  [FaultStatus.oddAddress]: [SignalStatus.bus],
  [FaultStatus.busTimeout]: [SignalStatus.bus],
  [FaultStatus.zeroDivide]: [SignalStatus.arithmetic],
  [FaultStatus.overflow]: [SignalStatus.arithmetic],
  [FaultStatus.chk]: [SignalStatus.arithmetic],
  [FaultStatus.illegalInstruction]: [SignalStatus.illegalInstruction],
  [FaultStatus.unimplementedInstruction]: [SignalStatus.illegalInstruction],
  [FaultStatus.privilegeViolation]: [SignalStatus.illegalInstruction],
};

interface SignalState {
  handlers: Partial<Record<number, { address: number; once: boolean }>>;
  /** The next quit is not offered to the program, so that nothing can refuse to stop. */
  quitCaught?: boolean;
}

const signalState = defineData<SignalState>('c-signals', () => ({ handlers: {} }));

/** A program that reads the keyboard is still listening to its user, and may catch another quit. */
export function noteInputRead({ program, streams }: ProcessContext, stream: number): void {
  const state = signalState.peek(program);
  if (state?.quitCaught && streams.isInteractive(stream)) state.quitCaught = false;
}

/** The handler's address, or one of `Handler`. */
function takeHandler({ program }: ProcessContext, signal: number): number {
  const { handlers } = signalState.of(program);
  const handler = handlers[signal];
  if (handler?.once && handler.address !== Handler.ignore) delete handlers[signal];
  return handler?.address ?? Handler.default;
}

/** Runs a handler. If that returns and there is an `ending`, the program cannot go on, and ends with it. */
export const signalTask = defineTask<{ signal: number; handler: number; ending?: Ending; called?: boolean }, undefined>(
  {
    name: 'c-signal',
    step(state, context) {
      if (!state.called && state.handler > Handler.ignore) {
        state.called = true;
        return callGuest(context, state.handler, [{ long: state.signal }]);
      }
      if (state.ending) throw new FaultError(state.ending);
      return undefined;
    },
  },
);

export function deliverAsSignal(context: ProcessContext, ending: Ending): boolean {
  const { process, program } = context;
  const state = signalState.peek(program);
  const signal = SIGNALS_BY_FAULT[ending.status]?.map(signalOf).find((each) => state?.handlers[each]);
  if (!state || signal === undefined || guestStates(process).length === 0) return false;
  const running = process.frames.filter(({ task }) => task === signalTask.definition.name);
  if (running.length >= MOST_NESTED_HANDLERS) return false;
  if (ending.status === FaultStatus.quit) {
    if (state.quitCaught) return false;
    state.quitCaught = true;
  }
  const handler = takeHandler(context, signal);
  const frame = signalTask.frame({ signal, handler, ending: ending.asynchronous ? undefined : ending });
  // As a chore it leaves alone any outcome that the interrupted frame has yet to see.
  process.frames.push({ ...frame, chore: ending.asynchronous });
  return true;
}

function setHandler(call: CallContext, once: boolean): number {
  const [signal, address] = [call.takeLong(), call.takeAddress()];
  if (signal < 1 || signal >= SIGNAL_LIMIT || signal === signalOf(SignalStatus.kill)) {
    return failWith(call, Errno.invalid, Handler.error);
  }
  const { handlers } = signalState.of(call.program);
  const previous = handlers[signal]?.address ?? Handler.default;
  if (address === Handler.default) delete handlers[signal];
  else handlers[signal] = { address, once };
  return previous;
}

function raise(call: CallContext<{ raised: boolean }>): number | Suspend {
  const signal = call.takeLong();
  if (call.memo.raised || signal === 0) return 0;
  if (signal < 0 || signal >= SIGNAL_LIMIT) return failWith(call, Errno.invalid, -1);
  call.memo.raised = true;
  const handler = takeHandler(call, signal);
  if (handler === Handler.default) throw new FaultError(fault(statusOf(signal)));
  return signalTask.call({ signal, handler });
}

function abort(call: CallContext, detail: string): Suspend {
  const signal = signalOf(SignalStatus.abort);
  const ending = fault(SignalStatus.abort, detail);
  const handler = takeHandler(call, signal);
  if (handler === Handler.default) throw new FaultError(ending);
  return signalTask.call({ signal, handler, ending });
}

export const signals: LibraryPart = {
  routines: [
    define('signal', (call) => setHandler(call, false)),
    // What glibc's header calls `signal` in strict C: the handler serves once.
    define('__sysv_signal', (call) => setHandler(call, true)),
    define('raise', raise),
    define('abort', (call) => abort(call, 'the program called abort')),
    define('__assert_fail', (call) => {
      const [condition, file, line] = [takeText(call), takeText(call), call.takeLong()];
      return abort(call, `assertion failed: ${condition}, file ${file}, line ${line}`);
    }),
  ],
};
