// How an entry of UCSD's run-time library is declared, and how it reaches strings.
import { decodeLatin1, encodeLatin1 } from '../../support/text.ts';
import { LONGEST_SHORT_STRING } from '../../toolchain/pascal/model/ucsd-types.ts';
import type { CallContext, SystemRoutine } from '../calls/routine.ts';
import type { Suspend } from '../process/task.ts';
import { ErrorNumber, raiseError } from './errors.ts';

type Run = (call: CallContext) => number | Suspend | undefined;

/** `run` is called once. A Suspend, such as a run-time error or a change of task, only delays the return. */
export function runOnce(name: string, run: Run): SystemRoutine {
  return {
    name,
    invoke(call) {
      if (call.memo.hasRun) return undefined;
      call.memo.hasRun = true;
      const result = run(call);
      return typeof result === 'number' ? call.setResult(result) : result;
    },
  };
}

export const entry = (name: string, run: Run): SystemRoutine => runOnce(`ucsd_$${name}`, run);

export const takeCharacters = (call: CallContext): string =>
  decodeLatin1(call.memory.readBytes(call.takeAddress(), call.takeLong()));

export interface StringVariable {
  address: number;
  capacity: number;
}

export const takeString = (call: CallContext): StringVariable => ({
  address: call.takeAddress(),
  capacity: call.takeLong(),
});

/** Where a function leaves a string, which is its first argument. */
export const takeResultString = (call: CallContext): StringVariable => ({
  address: call.takeAddress(),
  capacity: LONGEST_SHORT_STRING,
});

export const readString = ({ memory }: CallContext, { address }: StringVariable): string =>
  decodeLatin1(memory.readBytes(address + 1, memory.read(address, 1)));

/** Stores as much as fits, and raises a string overflow if that is not all. */
export function storeString(
  call: CallContext,
  { address, capacity }: StringVariable,
  text: string,
): Suspend | undefined {
  const kept = text.slice(0, capacity);
  call.memory.writeBytes(address, encodeLatin1(String.fromCharCode(kept.length) + kept));
  return text.length > capacity ? raiseError(call, ErrorNumber.stringOverflow) : undefined;
}
