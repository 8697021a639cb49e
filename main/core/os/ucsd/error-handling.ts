// The routines of the unit `error_handling`. As a unit's do, they take their arguments by address.
import { decodeLatin1 } from '../../support/text.ts';
import { memberSymbol } from '../../toolchain/elf/ucsd-facts.ts';
import { CLOSURE_SIZE } from '../../toolchain/ir/ir.ts';
import type { CallContext } from '../calls/routine.ts';
import { imageAt } from '../loader/image.ts';
import { isStub } from '../loader/linkage.ts';
import { openFiles } from '../pascal-library/file-table.ts';
import { stepAgain } from '../process/task.ts';
import type { FinderInfo } from './documents.ts';
import { ErrorNumber, errorHandlers, errorText, ioText } from './errors.ts';
import { cancelTask } from './processes.ts';
import { runOnce, storeString, takeString } from './routine.ts';
import { LEAST_SLOP_WORDS, runningTask, runOptions } from './state.ts';

const member = (name: string, run: Parameters<typeof runOnce>[1]) => runOnce(memberSymbol('error_handling', name), run);

const takeInteger = (call: CallContext): number => call.memory.readSigned(call.takeAddress(), 2);

/** A nested routine is passed as a few instructions in its passer's frame, which may return before they are needed. */
function takeRoutine(call: CallContext): number {
  const { memory, heap, process } = call;
  const routine = call.takeAddress();
  const copy = imageAt(process, routine) || isStub(routine) ? 0 : heap.allocate(CLOSURE_SIZE);
  if (copy !== 0) memory.writeBytes(copy, memory.readBytes(routine, CLOSURE_SIZE));
  return copy || routine;
}

function clearHandler({ program, heap }: CallContext, info: number): undefined {
  const handlers = errorHandlers.of(program);
  const index = handlers.findIndex((handler) => handler.info === info);
  if (index >= 0) heap.release(handlers.splice(index, 1)[0].routine);
}

const finderSetting = (key: keyof FinderInfo) => (call: CallContext) => {
  const file = call.memory.read(call.takeAddress(), 4);
  const unborn = openFiles.of(call.program)[file]?.unborn;
  if (unborn) unborn[key] = decodeLatin1(call.memory.readBytes(call.takeAddress(), 4));
  return undefined;
};

export const ERROR_HANDLING_ROUTINES = [
  member('set_err_handler', (call) => {
    const info = call.takeAddress();
    clearHandler(call, info);
    errorHandlers.of(call.program).push({ info, routine: takeRoutine(call) });
    return undefined;
  }),
  member('clr_err_handler', (call) => clearHandler(call, call.takeAddress())),
  member('err_to_message', (call) => {
    const text = errorText(takeInteger(call), runningTask(call.program).ioResult);
    return storeString(call, takeString(call), text);
  }),
  member('ior_to_message', (call) => {
    const text = ioText(takeInteger(call));
    return storeString(call, takeString(call), text);
  }),
  member('debugger', ({ kernel, process }) => {
    kernel.events.emit('debuggerWanted', { process, message: errorText(ErrorNumber.breakPoint, 0) });
    return stepAgain();
  }),
  member('cancel', (call) => cancelTask(call, takeInteger(call) & 0xffff)),
  member('set_pm_interaction', (call) => {
    const options = runOptions.peek(call.program);
    if (options) options.interaction = takeRoutine(call);
    return undefined;
  }),
  member('pm_start_stop', (call) => {
    const options = runOptions.peek(call.program);
    if (options) options.isMonitorQuiet = call.memory.readSigned(call.takeAddress(), 1) >= 0;
    return undefined;
  }),
  member('set_stack_slop', (call) => {
    runningTask(call.program).slopWords = Math.max(LEAST_SLOP_WORDS, takeInteger(call));
    return undefined;
  }),
  member('get_stack_slop', ({ program }) => runningTask(program).slopWords),
  member('set_file_type', finderSetting('type')),
  member('set_file_signature', finderSetting('signature')),
];
