// What a task, a command or a system call works with: the kernel, seen from one process.
import { Files } from '../files/files.ts';
import type { Kernel } from '../kernel.ts';
import { GuestMemory } from '../memory/guest-memory.ts';
import { Heap } from '../memory/heap.ts';
import { StatusError } from '../status/status.ts';
import { Streams } from '../streams/streams.ts';
import { currentProgram, type Process, type Program } from './process.ts';
import { type Outcome, type Suspend, stepAgain } from './task.ts';

export class ProcessContext {
  readonly memory: GuestMemory;

  constructor(
    readonly kernel: Kernel,
    readonly process: Process,
    /** How the frame that was called last ended; read it with that task's `resultIn`. */
    readonly outcome?: Outcome,
  ) {
    this.memory = new GuestMemory(kernel, process.id);
  }

  get program(): Program {
    return currentProgram(this.process);
  }

  get files(): Files {
    return new Files(this.kernel, this.process);
  }

  get streams(): Streams {
    return new Streams(this);
  }

  /** The running program's heap. */
  get heap(): Heap {
    return new Heap(this.kernel, this.program.heap);
  }

  /** Frees a block from the heap of any program in the process. False if it is none. */
  releaseStorage(address: number): boolean {
    return this.process.programs.some(({ heap }) => new Heap(this.kernel, heap).release(address));
  }

  /**
   * Opening, writing or closing a device stream only queues a chore, since the work is guest code. Whoever needs the
   * result returns this until it gives nothing; it throws the first failure of those chores.
   */
  settle(): Suspend | undefined {
    const { process } = this;
    if (process.frames.some((frame) => frame.chore)) return undefined;
    if (process.chores.length > 0) return stepAgain();
    const failure = process.choreFailure;
    process.choreFailure = undefined;
    if (failure) throw new StatusError(failure.status, failure);
    return undefined;
  }
}
