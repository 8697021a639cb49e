// What a fault meets on its way out of a program: first its fault handlers, which may resume it, then its
// clean-up handlers, each of which is a `pfm_$cleanup` call returning a second time.
import { A7, D0, type Registers } from '../../../cpu/processor.ts';
import { viewOf } from '../../../support/bytes.ts';
import { copyData } from '../../../support/plain-data.ts';
import type { ProcessContext } from '../../process/context.ts';
import { type Ending, FaultError } from '../../process/fault.ts';
import { callGuest, type GuestState, guestResultIn } from '../../process/guest-call.ts';
import { defineData } from '../../process/process.ts';
import { defineTask } from '../../process/task.ts';
import { FAIL_BIT } from '../../status/status.ts';

export const ALL_FAULTS = 0;
const BACKSTOP = 1;
const MULTI_LEVEL = 2;
const RETURN_TO_FAULTING_CODE = 1;
const FAULT_RECORD_PATTERN = 0xdfdf;

export interface CleanupHandler {
  record: number;
  /** As they were just after `pfm_$cleanup` returned. */
  registers: Registers;
  /** The stack pointer once the routine that set it has returned. */
  frameEnd: number;
}

export interface FaultHandler {
  handle: number;
  target: number;
  options: number;
  routine: number;
}

interface Handlers {
  /** Oldest first. */
  cleanup: CleanupHandler[];
  /** Handlers that have been entered, for `pfm_$reset_cleanup`. */
  entered: CleanupHandler[];
  /** What the newest of those was entered for, so that passing it on keeps its traceback. */
  ending?: Ending;
  fault: FaultHandler[];
  nextHandle: number;
}

export const handlers = defineData<Handlers>('fault-handlers', () => ({
  cleanup: [],
  entered: [],
  fault: [],
  nextHandle: 1,
}));

function matches({ target }: FaultHandler, status: number): boolean {
  const plain = status & ~FAIL_BIT;
  return target === ALL_FAULTS || target === plain || target === (plain & ~0xffff);
}

export const faultHandlersTask = defineTask<{ ending: Ending; routines: number[] }, undefined>({
  name: 'fault-handlers',
  step({ ending, routines }, context) {
    if (context.outcome && (guestResultIn(context).d0 & 0xffff) === RETURN_TO_FAULTING_CODE) return undefined;
    const routine = routines.shift();
    if (routine === undefined) throw new FaultError(ending);
    const faultRecord = new Uint8Array(6);
    viewOf(faultRecord).setUint16(0, FAULT_RECORD_PATTERN);
    viewOf(faultRecord).setUint32(2, ending.status);
    return callGuest(context, routine, [{ byAddress: faultRecord }]);
  },
});

export function startFaultHandlers({ process, program }: ProcessContext, ending: Ending): boolean {
  if (ending.forCleanupOnly) return false;
  // A fault in a fault handler goes straight to the clean-up handlers.
  if (process.frames.some(({ task }) => task === faultHandlersTask.definition.name)) return false;
  const wanted = process.programs
    .flatMap(
      (each) => handlers.peek(each)?.fault.filter(({ options }) => each === program || options & MULTI_LEVEL) ?? [],
    )
    .filter((handler) => matches(handler, ending.status))
    .reverse()
    .sort((first, second) => (first.options & BACKSTOP) - (second.options & BACKSTOP));
  if (wanted.length === 0) return false;
  // As a chore it returns to the interrupted frame without disturbing it.
  process.frames.push({
    ...faultHandlersTask.frame({ ending, routines: wanted.map(({ routine }) => routine) }),
    chore: true,
  });
  return true;
}

/** Whether the routine that set the handler has not returned since. The main program's outlives its own return. */
function isLive({ frameEnd }: CleanupHandler, { registers, main, stackBase }: GuestState): boolean {
  return registers.general[A7] < frameEnd || (main === true && frameEnd === stackBase);
}

export function enterCleanupHandler({ program }: ProcessContext, guest: GuestState, ending: Ending): boolean {
  const state = handlers.peek(program);
  if (!state) return false;
  state.cleanup = state.cleanup.filter((handler) => isLive(handler, guest));
  const handler = state.cleanup.at(-1);
  // One that an outer routine set is entered when the unwinding gets there.
  if (!handler || handler.registers.general[A7] > guest.stackBase) return false;
  state.cleanup.pop();
  state.entered = [...state.entered.filter(({ record }) => record !== handler.record), handler];
  state.ending = ending;
  program.inhibitCount++;
  guest.registers = copyData(handler.registers);
  guest.registers.general[D0] = ending.status;
  return true;
}
