// A failure of input or output is only noted. At the end of its statement it becomes `ioresult`, and perhaps an error.
import type { CallContext, SystemRoutine } from '../../calls/routine.ts';
import { runAndSettle } from '../../pascal-library/file-table.ts';
import { PascalStatus } from '../../pascal-library/statuses.ts';
import type { Suspend } from '../../process/task.ts';
import { NamingStatus, StreamStatus, VolumeStatus } from '../../status/codes.ts';
import { StatusError } from '../../status/status.ts';
import { ErrorNumber, ioText, raiseError } from '../errors.ts';
import { entry } from '../routine.ts';
import { runningTask } from '../state.ts';

export const IoResult = {
  badUnit: 2,
  badRequest: 3,
  badName: 7,
  noRoom: 8,
  noVolume: 9,
  noFile: 10,
  alreadyOpen: 12,
  notOpen: 13,
  badFormat: 14,
  writeProtected: 16,
  badBlock: 17,
} as const;

/** Thrown for a failure that no status of Domain's stands for. */
export class IoFailure extends Error {
  constructor(
    readonly ioResult: number,
    readonly subject?: string,
  ) {
    super(ioText(ioResult));
  }
}

const RESULT_BY_STATUS = new Map<number, number>([
  [NamingStatus.badPathname, IoResult.badName],
  [NamingStatus.badLeaf, IoResult.badName],
  [NamingStatus.notFile, IoResult.badName],
  [VolumeStatus.diskFull, IoResult.noRoom],
  [StreamStatus.tooLarge, IoResult.noRoom],
  [NamingStatus.directoryNotFound, IoResult.noVolume],
  [NamingStatus.notDirectory, IoResult.noVolume],
  [NamingStatus.notFound, IoResult.noFile],
  [PascalStatus.notOpen, IoResult.notOpen],
  [PascalStatus.invalidReadData, IoResult.badFormat],
  [PascalStatus.exponentTooLarge, IoResult.badFormat],
  [NamingStatus.insufficientRights, IoResult.writeProtected],
  [StreamStatus.readOnly, IoResult.writeProtected],
]);

function failureOf(error: unknown): { ioResult: number; subject?: string } {
  if (error instanceof IoFailure) return { ioResult: error.ioResult, subject: error.subject };
  if (!(error instanceof StatusError)) throw error;
  return {
    ioResult: RESULT_BY_STATUS.get(error.failure.status) ?? IoResult.badRequest,
    subject: error.failure.subject,
  };
}

/** As `fileRoutine`, but a failure is noted, and the result is then 0. */
export function ioEntry(name: string, run: (call: CallContext) => number | Suspend | undefined): SystemRoutine {
  return {
    name: `ucsd_$${name}`,
    invoke(call) {
      try {
        return runAndSettle(call, run);
      } catch (error) {
        const failure = failureOf(error);
        runningTask(call.program).ioFailure ??= failure;
        return call.memo.hasResult ? undefined : call.setResult(0);
      }
    },
  };
}

export const IO_RESULT_ROUTINES = [
  entry('end_io', (call) => {
    const task = runningTask(call.program);
    const { ioFailure } = task;
    task.ioResult = ioFailure?.ioResult ?? 0;
    task.ioFailure = undefined;
    return ioFailure && call.takeLong() !== 0 ? raiseError(call, ErrorNumber.io, ioFailure.subject) : undefined;
  }),
  entry('ioresult', ({ program }) => runningTask(program).ioResult),
];
