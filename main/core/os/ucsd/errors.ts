// Run-time errors: their texts, the chain of handlers that is offered each, and the standard report.
import { UNIT_BODY } from '../../toolchain/elf/ucsd-facts.ts';
import { RunTimeError } from '../../toolchain/pascal/model/ucsd-types.ts';
import type { CallContext } from '../calls/routine.ts';
import { imageAt, isInExtent, routinesOf, segmentAt } from '../loader/image.ts';
import { traceProcess, traceStack } from '../loader/traceback.ts';
import type { ProcessContext } from '../process/context.ts';
import { type Ending, FaultError, fault } from '../process/fault.ts';
import { callGuest, guestResultIn } from '../process/guest-call.ts';
import { defineData, type Process } from '../process/process.ts';
import { defineTask, type Suspend } from '../process/task.ts';
import { FaultStatus, MappingStatus, ProcessManagerStatus } from '../status/codes.ts';
import { Severity } from '../status/severity.ts';
import { runningTask, runOptions } from './state.ts';

export const ErrorNumber = {
  ...RunTimeError,
  uncalledRoutine: 3,
  stackOverflow: 4,
  integerOverflow: 5,
  interrupted: 8,
  io: 10,
  unimplemented: 11,
  halt: 14,
  breakPoint: 15,
} as const;

// biome-ignore format: a table, from 1
const ERROR_TEXTS = [
  'Value range error', 'No proc in seg-table', 'Exit from uncalled proc', 'Stack overflow', 'Integer overflow',
  'Divide by zero', 'NIL pointer reference', 'Program interrupted by user', 'System IO error', 'IO error: ',
  'Unimplemented instruction', 'Floating point error', 'String overflow', 'Programmed HALT', 'Programmed break-point',
];

// biome-ignore format: a table, from 1
const IO_TEXTS = [
  'parity (CRC)', 'illegal unit #', 'illegal IO request', 'data-com timeout', 'vol went off-line', 'file lost in dir',
  'bad file name', 'no room on vol', 'vol not found', 'file not found', 'dup dir entry', 'file already open',
  'file not open', 'bad input format', 'ring buffer overflow', 'disk write protected', 'illegal block #',
  'bad byte count', 'bad init record',
];

export const ioText = (ioResult: number): string => IO_TEXTS[ioResult - 1] ?? 'unknown cause';

export const errorText = (error: number, ioResult: number): string =>
  (ERROR_TEXTS[error - 1] ?? 'Unknown run-time error') + (error === ErrorNumber.io ? ioText(ioResult) : '');

/** The values of `eh_results`. */
const Verdict = { cantHandle: 0, reInitialize: 1, continue: 2 };
/** An access below this is taken to be through NIL. */
const NIL_REACH = 0x8000;

/** Oldest first. `info` is the address of the handler's `eh_info`. */
export const errorHandlers = defineData<{ info: number; routine: number }[]>('ucsd-error-handlers', () => []);

/** As `Segment NAME  Proc# 2  Offset# 57`. A segment's own routine is the first, and the others follow by address. */
function describePlace(process: Process, { traceback = [] }: Ending): string {
  for (const { address } of traceback) {
    const [image, segment] = [imageAt(process, address), segmentAt(process, address)];
    if (!image || !segment) continue;
    const routines = routinesOf(image).filter(({ start }) => isInExtent(segment, start));
    // A segment routine lies before those that are nested in it.
    const own = routines.find(
      ({ name, start }) =>
        start === image.entry || name.endsWith(UNIT_BODY) || (segment.isRoutine && start === segment.start),
    );
    const active = routines.findLast(({ start }) => start <= address);
    if (!active) continue;
    const number = active === own ? 1 : 2 + routines.filter((each) => each !== own).indexOf(active);
    return `.  Segment ${segment.name.toUpperCase()}  Proc# ${number}  Offset# ${address - active.start}`;
  }
  return '';
}

const standardReport = (
  { process, program }: ProcessContext,
  error: number,
  ending: Ending,
  subject?: string,
): string =>
  errorText(error, runningTask(program).ioResult) + (subject ? ` ("${subject}")` : '') + describePlace(process, ending);

interface ErrorState {
  error: number;
  /** The handlers that have yet to see it, newest last. */
  routines: number[];
  /** Raised if none of them deals with it. */
  ending: Ending;
  /** The faulting instruction would only fault again. */
  cannotContinue?: boolean;
}

/** It finishes only if the program is to go on. */
export const errorTask = defineTask<ErrorState, undefined>({
  name: 'ucsd-error',
  step({ error, routines, ending, cannotContinue }, context) {
    const verdict = context.outcome ? guestResultIn(context).d0 & 0xffff : Verdict.cantHandle;
    if (verdict === Verdict.reInitialize) throw new FaultError({ kind: 'exit', status: Severity.error });
    if (verdict === Verdict.continue && !cannotContinue) return undefined;
    const routine = verdict === Verdict.continue ? undefined : routines.pop();
    if (routine === undefined) throw new FaultError(ending);
    return callGuest(context, routine, [{ word: error }, { word: runningTask(context.program).ioResult }]);
  },
});

/** An error inside a handler is offered to none. */
function handlersFor({ process, program }: ProcessContext): number[] {
  if (process.frames.some(({ task }) => task === errorTask.definition.name)) return [];
  return errorHandlers.peek(program)?.map(({ routine }) => routine) ?? [];
}

const STATUS_BY_ERROR = new Map<number, number>([
  [ErrorNumber.divideByZero, FaultStatus.zeroDivide],
  [ErrorNumber.nilPointer, FaultStatus.accessViolation],
  [ErrorNumber.integerOverflow, FaultStatus.overflow],
]);

/** From a library routine, which has already done whatever should happen if the program goes on. */
export function raiseError(call: CallContext<unknown>, error: number, subject?: string): Suspend {
  const { kernel, registers } = call;
  const ending = fault(STATUS_BY_ERROR.get(error) ?? ProcessManagerStatus.fatalError);
  ending.traceback = kernel.state.interrupt ? traceStack(call, registers) : traceProcess(call);
  ending.detail = standardReport(call, error, ending, subject);
  const routines = error === ErrorNumber.stackOverflow || kernel.state.interrupt ? [] : handlersFor(call);
  if (routines.length === 0) throw new FaultError(ending);
  return errorTask.call({ error, routines, ending });
}

/** The error that a fault of the processor or the system stands for, unless it is one that has been reported as such. */
function errorOfFault({ status, address }: Ending): number | undefined {
  if (status === FaultStatus.quit) return ErrorNumber.interrupted;
  if (status === MappingStatus.guardFault) return ErrorNumber.stackOverflow;
  if (status === FaultStatus.accessViolation && address !== undefined && address < NIL_REACH)
    return ErrorNumber.nilPointer;
  const isBadCode = status === FaultStatus.illegalInstruction || status === FaultStatus.unimplementedInstruction;
  return isBadCode ? ErrorNumber.unimplemented : undefined;
}

export function offerFault(context: ProcessContext, ending: Ending): boolean {
  const error = ending.forCleanupOnly ? undefined : errorOfFault(ending);
  if (error === undefined || !runOptions.peek(context.program)) return false;
  ending.detail = standardReport(context, error, ending);
  const routines = error === ErrorNumber.stackOverflow ? [] : handlersFor(context);
  if (routines.length === 0) return false;
  // As a chore it returns to the interrupted frame without disturbing it.
  const frame = errorTask.frame({ error, routines, ending, cannotContinue: error !== ErrorNumber.interrupted });
  context.process.frames.push({ ...frame, chore: true });
  return true;
}
