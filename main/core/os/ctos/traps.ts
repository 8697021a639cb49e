// Trap handlers. CTOS numbers traps as its 80286 does, and each stands for the like faults of the 68020.
import { copyData } from '../../support/plain-data.ts';
import type { ProcessContext } from '../process/context.ts';
import { type Ending, FaultError } from '../process/fault.ts';
import { callGuest } from '../process/guest-call.ts';
import { defineData } from '../process/process.ts';
import { defineTask } from '../process/task.ts';
import { FaultStatus } from '../status/codes.ts';
import { Erc } from './ercs.ts';
import { errorExit, programName } from './exits.ts';

export const PROTECTION_TRAP = 13;

const TRAP_BY_STATUS = new Map([
  [FaultStatus.zeroDivide, 0],
  [FaultStatus.overflow, 4],
  [FaultStatus.chk, 5],
  [FaultStatus.illegalInstruction, 6],
  [FaultStatus.unimplementedInstruction, 6],
  [FaultStatus.accessViolation, PROTECTION_TRAP],
  [FaultStatus.oddAddress, PROTECTION_TRAP],
  [FaultStatus.busTimeout, PROTECTION_TRAP],
  [FaultStatus.privilegeViolation, PROTECTION_TRAP],
]);

/** Of a program: the handler of each trap, or 0. */
const trapHandlers = defineData<Record<number, number>>('ctos-traps', () => ({}));

export function setTrapHandler({ program }: ProcessContext, trap: number, routine: number): number {
  if (![...TRAP_BY_STATUS.values()].includes(trap)) return Erc.notImplemented;
  trapHandlers.of(program)[trap] = routine;
  return Erc.ok;
}

/** The faulting code never goes on. */
export const trapTask = defineTask<{ trap: number; routine: number; ending: Ending }, never>({
  name: 'ctos-trap',
  step({ trap, routine, ending }, context) {
    if (!context.outcome) return callGuest(context, routine, []);
    if (trap === PROTECTION_TRAP) errorExit(context, Erc.protectionFault);
    throw new FaultError(ending);
  },
});

/** A fault in a handler is not trapped again. */
export function enterTrapHandler(context: ProcessContext, ending: Ending): boolean {
  const { kernel, process, program } = context;
  const trap = TRAP_BY_STATUS.get(ending.status);
  const routine = trap === undefined ? undefined : trapHandlers.peek(program)?.[trap];
  if (trap === undefined || !routine || ending.asynchronous || ending.forCleanupOnly) return false;
  if (process.frames.some(({ task }) => task === trapTask.definition.name)) return false;
  // The program will end by its own will, and `tb` should still tell where the trouble began.
  process.lastFault = { program: programName(context), time: kernel.calendarTime, ending: copyData(ending) };
  process.frames.push(trapTask.frame({ trap, routine, ending }));
  return true;
}
