// What every routine that touches a stream has in common: failures become `errno`, and a device's work is waited for.
import type { CallContext, SystemRoutine } from '../../calls/routine.ts';
import { Suspend } from '../../process/task.ts';
import { define } from '../calling.ts';
import { errnoOf, failWith } from '../errors.ts';

export interface IoMemo {
  /** The work is done, and this is its result unless a device now reports a failure. */
  result: number;
  /** The FILE in use, whose error flag a failure sets. */
  file: number;
  /** How many bytes have been read so far. */
  done: number;
  /** What `scanf` took before it had to wait. */
  scanned: string;
}

export type IoCall = CallContext<IoMemo>;

/** Thrown from deep inside a routine that must wait for input. The routine starts again afterwards. */
export class InputAwaited extends Error {
  constructor(readonly suspend: Suspend) {
    super('waiting for input');
  }
}

export function defineIo(
  names: string,
  failure: number,
  run: (call: IoCall) => number | Suspend | undefined,
  onFailure?: (call: IoCall) => void,
): SystemRoutine[] {
  return define<IoMemo>(names, (call) => {
    try {
      const result = call.memo.result ?? run(call) ?? 0;
      if (result instanceof Suspend) return result;
      call.memo.result = result;
      return call.settle() ?? result;
    } catch (error) {
      if (error instanceof InputAwaited) return error.suspend;
      const errno = errnoOf(error);
      if (errno === undefined) throw error;
      onFailure?.(call);
      return failWith(call, errno, failure);
    }
  });
}
