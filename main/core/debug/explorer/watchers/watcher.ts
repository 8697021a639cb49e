// Watchers listen to one run of the rig. Most runs need none, and are quicker for it.
import { A7 } from '../../../cpu/processor.ts';
import type { CallContext } from '../../../os/calls/routine.ts';

export class Watcher {
  private readonly undo: (() => void)[] = [];

  /** Takes what `events.on` and `mmu.watch` return. */
  protected hold(...undo: (() => void)[]): void {
    this.undo.push(...undo);
  }

  stop(): void {
    for (const each of this.undo.splice(0)) each();
  }
}

export function watching<Result>(watchers: Watcher[], run: () => Result): Result {
  try {
    return run();
  } finally {
    for (const watcher of watchers) watcher.stop();
  }
}

/** An address within the instruction that made the call. */
export const callerOf = ({ memory, registers }: CallContext): number =>
  (memory.peekLong(registers.general[A7] >>> 0) ?? 2) - 2;
