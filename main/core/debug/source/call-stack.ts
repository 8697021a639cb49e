// The active routines of a process, innermost first. An interrupt routine stands above the code that it interrupted.

import { A7, type Registers } from '../../cpu/processor.ts';
import { leafOf } from '../../os/files/volume.ts';
import type { Kernel } from '../../os/kernel.ts';
import { debugInfoOf, imageAt, type LoadedImage } from '../../os/loader/image.ts';
import { isStub, linkAt } from '../../os/loader/linkage.ts';
import { walkStack } from '../../os/loader/traceback.ts';
import { ProcessContext } from '../../os/process/context.ts';
import { guestStates } from '../../os/process/guest-call.ts';
import type { Process } from '../../os/process/process.ts';
import { type Interrupt, isRunnable } from '../../os/process/scheduler.ts';
import { hex } from '../../support/text.ts';
import type { SourceRoutine } from '../../toolchain/dwarf/routines.ts';
import type { SourceModule } from '../../toolchain/dwarf/source/source-module.ts';
import { sourceOf, sourcePath } from './images.ts';

const MOST_FRAMES = 256;
const SHORTEST_INSTRUCTION = 2;

export interface StackFrame {
  process: Process;
  /** The one in whose service it runs. */
  interrupt?: Interrupt;
  routine: string;
  file?: string;
  line?: number;
  /** Within its current instruction, which in a caller is the call. */
  address: number;
  /** Where it goes on. */
  resumeAddress: number;
  /** D0 to A7, as this routine sees them. */
  general: Int32Array;
  /** Set if no guest routine has been called from it: the registers that the processor will take up again. */
  live?: Registers;
  /** The stack pointer before it was called. */
  frameAddress?: number;
  /** How many routines it is inlined into. */
  inlineDepth: number;
  image?: LoadedImage;
  source?: { routine: SourceRoutine; module: SourceModule };
}

type Activation = Omit<StackFrame, 'routine' | 'inlineDepth'>;

const hasGuestCode = (process: Process) => guestStates(process).length > 0;

/** The process to show at a moment that names none: the one whose code runs next, or else one that has any. */
export function likeliestProcess(kernel: Kernel): number | undefined {
  const { interrupt, scheduler, processes } = kernel.state;
  if (interrupt) return interrupt.process;
  const merit = (process: Process) =>
    2 * Number(isRunnable(kernel, process)) + Number(process.id === scheduler.running);
  const ranked = processes.filter(hasGuestCode).sort((left, right) => merit(right) - merit(left));
  return (ranked.at(0) ?? kernel.findProcess(scheduler.running) ?? processes.at(0))?.id;
}

export function callStack(kernel: Kernel, processId: number | undefined, most = MOST_FRAMES): StackFrame[] {
  const frames: StackFrame[] = [];
  for (const frame of allFrames(kernel, processId)) if (frames.push(frame) >= most) break;
  return frames;
}

/** Where a person would say that the program is: system routines have no source to show. */
export const firstWithSource = (frames: readonly StackFrame[]): number =>
  Math.max(
    0,
    frames.findIndex(({ image }) => image),
  );

/** As `bm_$int at bm_int_lib.pas:45`. */
export function describeFrame({ routine, file, line }: Pick<StackFrame, 'routine' | 'file' | 'line'>): string {
  return file === undefined ? routine : `${routine} at ${leafOf(file)}:${line}`;
}

function* allFrames(kernel: Kernel, processId: number | undefined): Generator<StackFrame> {
  const { interrupt, scheduler } = kernel.state;
  let process = kernel.findProcess(processId);
  if (!process) return;
  if (interrupt?.process === process.id) {
    yield* framesOf(kernel, process, interrupt.registers, interrupt);
    const running = kernel.findProcess(scheduler.running);
    if (running && isRunnable(kernel, running) && hasGuestCode(running)) process = running;
  }
  for (const { registers } of guestStates(process).reverse()) yield* framesOf(kernel, process, registers);
}

function* framesOf(kernel: Kernel, process: Process, registers: Registers, interrupt?: Interrupt) {
  const context = new ProcessContext(kernel, process);
  const { pc } = registers;
  const innermost = { process, interrupt, address: pc, resumeAddress: pc, general: registers.general, live: registers };
  if (isStub(pc)) {
    const routine = linkAt(kernel, pc)?.name ?? '(return to the system)';
    yield { ...innermost, frameAddress: (registers.general[A7] + 4) >>> 0, routine, inlineDepth: 0 };
  }
  let live: Registers | undefined = registers;
  for (const { address, registers: general } of walkStack(context, registers)) {
    const image = imageAt(process, address);
    const caller = image && debugInfoOf(image).unwind(address, general, (at) => context.memory.peekLong(at));
    const resumeAddress = general === registers.general ? pc : address + SHORTEST_INSTRUCTION;
    const frameAddress = caller && caller.registers[A7] >>> 0;
    yield* expandInlined(kernel, { process, interrupt, address, resumeAddress, general, live, frameAddress, image });
    live = undefined;
  }
}

function expandInlined(kernel: Kernel, activation: Activation): StackFrame[] {
  const { image, address } = activation;
  if (!image) return [{ ...activation, routine: `(code at ${hex(address)})`, inlineDepth: 0 }];
  const [info, source] = [debugInfoOf(image), sourceOf(image)];
  const places = [info.locate(address), ...info.inlinedCalls(address)];
  return places.map(({ routine: name = `(code at ${hex(address)})`, file, line }, index) => {
    const routine = source.routinesAt(address).at(index);
    const module = routine ? source.moduleOf(routine) : source.modules.at(0);
    return {
      ...activation,
      routine: name,
      file: module && file !== undefined ? sourcePath(kernel, image, module, file) : file,
      line,
      inlineDepth: places.length - 1 - index,
      source: routine && module && { routine, module },
    };
  });
}
