// Running one program from another, in the same process or in a new one.
import { copyData } from '../../../support/plain-data.ts';
import { isObjectFile } from '../../../toolchain/elf/read-object.ts';
import type { ProcessContext } from '../../process/context.ts';
import { FaultError } from '../../process/fault.ts';
import { defineData } from '../../process/process.ts';
import { type ProgramRequest, programTask } from '../../process/program.ts';
import { defineTask } from '../../process/task.ts';
import { ProgramManagerStatus } from '../../status/codes.ts';
import { StatusError } from '../../status/status.ts';

/** By process id: the result of each child that may be waited for, null until it has ended. */
export const children = defineData<Record<number, number | null>>('children', () => ({}));

export function requestFor(context: ProcessContext, pathname: string, programArguments: string[]): ProgramRequest {
  const { kernel, files } = context;
  const { path } = files.locate(pathname);
  const words = programArguments.length > 0 ? programArguments : [pathname];
  if (isObjectFile(files.read(path))) return { arguments: words, run: { pathname: path } };
  const frame = kernel.subsystems.find(({ commandFrame }) => commandFrame)?.commandFrame?.([path, ...words.slice(1)]);
  if (!frame) throw new StatusError(ProgramManagerStatus.notProgram);
  return { arguments: words, run: { frame } };
}

interface InvokeState {
  request: ProgramRequest;
  /** The caller's streams that become 0, 1, 2... while the program runs. */
  streams: (number | null)[];
  saved?: (number | null)[];
}

/** Its result is the program's severity, or the status of its fault. */
export const invokeTask = defineTask<InvokeState, number>({
  name: 'invoke',
  step(state, context) {
    if (!state.saved) {
      state.saved = context.streams.lend(state.streams);
      return programTask.call(copyData(state.request));
    }
    context.streams.takeBack(state.saved);
    state.saved = [];
    const { severity, fault } = programTask.resultIn(context);
    // A person who quits means the whole job, not only the program that happened to be running.
    if (fault?.asynchronous) throw new FaultError({ ...fault, announced: false });
    return fault?.status ?? severity;
  },
  intercept({ saved = [] }, _ending, { streams }) {
    streams.takeBack(saved);
    return false;
  },
});

export function recordChildResult({ kernel, process }: ProcessContext, result: number): void {
  const parent = kernel.findProcess(process.parent);
  const results = parent && children.peek(parent);
  if (results?.[process.id] === null) results[process.id] = result;
}
