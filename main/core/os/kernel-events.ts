// What the kernel tells the hosts, the debugger and the verifier. Payloads are live state: look, and keep nothing.
import type { CallContext, SystemRoutine } from './calls/routine.ts';
import type { LoadedImage, Segment } from './loader/image.ts';
import type { Ending } from './process/fault.ts';
import type { Process } from './process/process.ts';

export interface KernelEvents {
  output: { terminal: number; channel: 'output' | 'error'; bytes: Uint8Array };
  /** A process has begun to wait for input that the terminal does not have. */
  inputWanted: { terminal: number };
  /** A process has read typed input, or null for an end of file: the moment when a transcript shows it. */
  inputTaken: { terminal: number; bytes: Uint8Array | null };

  /** The kernel is between two steps, where a node can be copied. */
  stepping: undefined;
  /** The processor has just run this many instructions, perhaps none. What stopped it has not been dealt with yet. */
  guestRan: { process: Process; instructions: number };

  processStarted: { process: Process };
  /** `result` is a severity, or the status of a fault. */
  processEnded: { process: Process; result: number };
  dispatched: { process: Process };
  imageLoaded: { process: Process; image: LoadedImage };
  imageUnloaded: { process: Process; image: LoadedImage };
  callStarted: { routine: SystemRoutine; call: CallContext };
  callFinished: { routine: SystemRoutine; call: CallContext };
  fault: { process: Process; ending: Ending };
  /** The listener must pause the kernel or step over it. */
  breakpoint: { process: Process; address: number };
  /** A program asks to stop in the debugger, at the system call that it is in. It goes on if there is none. */
  debuggerWanted: { process: Process; message: string };

  paged: { direction: 'in' | 'out'; space: number; page: number; frame: number };
  /** A UCSD code segment has been read in, or has left memory. */
  segment: { direction: 'in' | 'out'; process: Process; segment: Segment; cause: string };
  /** The system is about to touch a process's memory, within one page. */
  systemAccess: { space: number; address: number; length: number; access: 'read' | 'write' };
  heap: { action: 'allocate' | 'release'; space: number; address: number; size: number };
  /** A compiler is about to report on this source, so what it said of it before no longer holds. */
  compiling: { path: string; directory: string };
  /** From xdmc. A host that has a display answers in `reply`. */
  dmCommand: { terminal: number; directory: string; text: string; reply: { taken: boolean } };
  /** A mistake in Backplane itself. */
  internalError: { error: unknown };
}
