// A subsystem is a part of the operating system above the kernel: GPIO, a language's run-time library, the shell.
// It declares what it offers, and the kernel calls its hooks. Its state goes in records made with `defineData`.
import type { Registers } from '../cpu/processor.ts';
import type { Family } from './calls/family.ts';
import type { SystemRoutine, SystemVariable } from './calls/routine.ts';
import type { SystemFile } from './files/system-files.ts';
import type { Kernel } from './kernel.ts';
import type { LoadedImage } from './loader/image.ts';
import type { ProcessContext } from './process/context.ts';
import type { Ending } from './process/fault.ts';
import type { GuestState } from './process/guest-call.ts';
import type { Interrupt } from './process/scheduler.ts';
import type { Frame, Task } from './process/task.ts';
import type { StreamKind } from './streams/stream-kind.ts';

export interface Subsystem {
  /** Declared calls, which also get insert files and help pages. */
  families?: Family[];
  /** Routines that a compiler or a hand-written header declares. */
  routines?: SystemRoutine[];
  variables?: SystemVariable[];
  tasks?: Task[];
  streamKinds?: StreamKind[];
  files?: () => SystemFile[];
  /** By TRAP number; may throw a FaultError. */
  traps?: Record<number, (context: ProcessContext, registers: Registers) => void>;

  /** Once for each kernel: the place to listen to events that the subsystem keeps a record of. */
  attach?(kernel: Kernel): void;
  /**
   * Called between steps while no interrupt routine runs. To serve a request it lets time pass, and may set
   * `kernel.state.interrupt`; otherwise it must change nothing.
   */
  serviceInterrupts?(kernel: Kernel): void;
  /** The interrupt routine has been abandoned. */
  interruptFaulted?(context: ProcessContext, interrupt: Interrupt, ending: Ending): void;

  /** The frame that starts a program, if this subsystem knows how. A number as its result is the severity. */
  startProgram?(context: ProcessContext, image: LoadedImage): Frame | undefined;
  /** The frame that runs a script or a built-in command, given its pathname and arguments. */
  commandFrame?(words: string[]): Frame;
  /** After the finalisers, while the program's memory and streams are still there. No guest code can run. */
  programEnding?(context: ProcessContext, fault?: Ending): void;
  /** While its memory is still there. Programs that were blasted got no `programEnding`. */
  processEnding?(context: ProcessContext, result: number): void;
  /** A new fault, before anything is unwound. True takes it over, usually by pushing a frame. */
  handleFault?(context: ProcessContext, ending: Ending): boolean;
  /** Unwinding has reached guest code. True resumes that code, with the registers as they are left. */
  interceptInGuest?(context: ProcessContext, guest: GuestState, ending: Ending): boolean;
}
