// Processes and the programs in them. As in Aegis, a program runs inside the process that invoked it, one level
// deeper, which is how `aqdev` hands its device and its driver to the commands of its inner shell.
import type { NamingContext } from '../files/pathname.ts';
import type { LoadedImage } from '../loader/image.ts';
import type { HeapState } from '../memory/heap.ts';
import type { Failure } from '../status/status.ts';
import type { Ending } from './fault.ts';
import type { Frame, Wait } from './task.ts';

/** Where a subsystem keeps its own records; see `defineData`. */
export interface DataOwner {
  data: Record<string, unknown>;
}

export interface Program extends DataOwner {
  /** The name it was invoked by, then its arguments. */
  arguments: string[];
  severity: number;
  /** Allocated when guest code first runs. */
  stack?: { start: number; end: number };
  heap: HeapState;
  /** Run when the program ends, however it ends, last first. */
  finalisers: Frame[];
  /** Run once the program has gone and given back all that it held. Its result is the severity. */
  successor?: Frame;
  /** Streams to close when it ends. */
  openedStreams: number[];
  /** While above zero, asynchronous faults wait. */
  inhibitCount: number;
}

export interface Process extends NamingContext, DataOwner {
  /** Also the number of its address space. */
  id: number;
  name: string;
  parent?: number;
  /** The terminal that it was started from. */
  terminal?: number;
  /** Whether a quit typed at that terminal reaches it. */
  foreground: boolean;
  frames: Frame[];
  /** Outermost first. The first stands for the process itself, and never ends. */
  programs: Program[];
  images: LoadedImage[];
  /** By stream id: the key of an open stream. */
  streams: (number | null)[];
  /** Where the system's variables, such as `errno`, lie in this process. */
  variables: Record<string, number>;
  wait?: Wait;
  /** The top frame last waited with `holdsFaults`, and has not been stepped since. */
  holdsFaults?: boolean;
  pendingFault?: Ending & { insistent?: boolean };
  /** The newest fault that ended a program, for `tb`. */
  lastFault?: { program: string; time: number; ending: Ending };
  /** Frames to run before the process goes on: work that a synchronous call could only queue. See `settle`. */
  chores: Frame[];
  choreFailure?: Failure;
  ticksUsed: number;
}

/** Declares a record that a subsystem keeps in the node, in a process or in a program. The key never changes. */
export function defineData<Data>(key: string, initial: () => Data) {
  return {
    of(owner: DataOwner): Data {
      owner.data[key] ??= initial();
      return owner.data[key] as Data;
    },
    /** Looks without creating it. */
    peek: (owner: DataOwner) => owner.data[key] as Data | undefined,
  };
}

export const currentProgram = (process: Process): Program => process.programs[process.programs.length - 1];
