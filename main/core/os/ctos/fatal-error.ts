// FatalError, and the two ways in which a program changes it: a routine of its own by that name, and fDevelopement.
import { A7 } from '../../cpu/processor.ts';
import { getEntry } from '../../support/plain-data.ts';
import type { CallContext } from '../calls/routine.ts';
import { findExport, imageAt } from '../loader/image.ts';
import type { ProcessContext } from '../process/context.ts';
import { callGuest } from '../process/guest-call.ts';
import { defineData } from '../process/process.ts';
import { defineTask, type Suspend, stepAgain } from '../process/task.ts';
import { errorExit } from './exits.ts';

export const DEVELOPMENT_FLAG = 'fDevelopement';

/** What the flag held for the program around this one. */
const outerFlag = defineData<{ value: number }>('ctos-outer-flag', () => ({ value: 0 }));

/** The flag belongs to the process, but starts at 0 for each program. */
export function renewDevelopmentFlag({ process, program, memory }: ProcessContext): undefined {
  const address = getEntry(process.variables, DEVELOPMENT_FLAG);
  if (address === undefined) return;
  outerFlag.of(program).value = memory.read(address, 1);
  memory.write(address, 1, 0);
}

export function restoreDevelopmentFlag({ process, program, memory }: ProcessContext): void {
  const [address, outer] = [getEntry(process.variables, DEVELOPMENT_FLAG), outerFlag.peek(program)];
  if (address !== undefined && outer) memory.write(address, 1, outer.value);
}

/** The program's own global of that name; failing that, the calling library's, or one that any library has marked. */
function findOwn({ process, memory, registers }: CallContext<unknown>, name: string): number | undefined {
  const main = process.images.findLast(({ level, globals, entry }) => {
    return level === process.programs.length - 1 && (entry !== undefined || getEntry(globals, 'main') !== undefined);
  });
  const caller = imageAt(process, memory.read(registers.general[A7], 4));
  const defined = [main, caller].flatMap((image) =>
    image ? (getEntry(image.globals, name) ?? getEntry(image.globals, name.toLowerCase()) ?? []) : [],
  );
  return defined.at(0) ?? findExport(process.images, name);
}

/** While its frame is there, FatalError is the standard one, so that the program's can end by checking an erc. */
export const ownFatalErrorTask = defineTask<{ routine: number; erc: number }, undefined>({
  name: 'ctos-own-fatal-error',
  // Twice, since a word takes two bytes for pas and cc, and is the low half of four for GCC.
  step: ({ routine, erc }, context) =>
    context.outcome ? undefined : callGuest(context, routine, [{ word: erc }, { word: erc }]),
});

export interface FatalErrorMemo {
  phase: 'replaced' | 'debugged';
}

/** It returns only if the program's own FatalError does. */
export function fatalError(call: CallContext<FatalErrorMemo>, erc: number): Suspend | undefined {
  const { kernel, process, memory, memo } = call;
  if (memo.phase === 'replaced') return undefined;
  if (memo.phase === 'debugged') return errorExit(call, erc);
  const routine = findOwn(call, 'FatalError');
  if (routine !== undefined && !process.frames.some(({ task }) => task === ownFatalErrorTask.definition.name)) {
    memo.phase = 'replaced';
    return ownFatalErrorTask.call({ routine, erc });
  }
  const flags = [findOwn(call, DEVELOPMENT_FLAG), getEntry(process.variables, DEVELOPMENT_FLAG)];
  if (flags.every((address) => address === undefined || memory.read(address, 1) === 0)) return errorExit(call, erc);
  memo.phase = 'debugged';
  kernel.events.emit('debuggerWanted', { process, message: `FatalError: erc ${erc}` });
  return stepAgain();
}
