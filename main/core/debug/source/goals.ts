// Steps by line. The same goal serves both directions: forwards it is the first arrival that counts, and backwards
// the start of the last visit to a line.
import { A7 } from '../../cpu/processor.ts';
import type { Kernel } from '../../os/kernel.ts';
import { debugInfoOf, imageAt, type LoadedImage } from '../../os/loader/image.ts';
import { GuestMemory } from '../../os/memory/guest-memory.ts';
import type { Process } from '../../os/process/process.ts';
import { complaint } from '../../os/status/status.ts';
import { Tag } from '../../toolchain/dwarf/entries.ts';
import { firstWithSource, type StackFrame } from './call-stack.ts';
import { sourceOf } from './images.ts';
import type { Goal } from './stop.ts';

export type LineStep = 'into' | 'over' | 'out';

interface Position {
  /** When the interrupt began, in an interrupt routine. */
  interruptAt?: number;
  frameAddress: number;
  /** The line in the routine that holds the code, then in each that is inlined into it. */
  lines: string[];
}

export class LineGoal implements Goal {
  private readonly origin: Position;
  private readonly frame: StackFrame;
  /** The frames from the one that steps, outwards. */
  private readonly frames: StackFrame[];
  private readonly program?: { path: string; start: number };
  private readonly linesByAddress = new Map<string, string[]>();

  constructor(
    private readonly kernel: Kernel,
    stack: readonly StackFrame[],
    selected: number,
    private readonly step: LineStep,
    private readonly backwards: boolean,
  ) {
    this.frames = stack.slice(step === 'into' ? firstWithSource(stack) : selected);
    if (this.frames.length === 0) throw complaint('no program is running, so there is no line to step from');
    if (step === 'out' && this.frames.length === 1) throw complaint('this routine has no caller to step out to');
    this.frame = this.frames[0];
    const { process, address, interrupt, frameAddress = 0, inlineDepth } = this.frame;
    const lines = this.linesAt(process, address).slice(0, inlineDepth + 1);
    this.origin = { interruptAt: interrupt?.startedAt, frameAddress, lines };
    const image = stack.findLast((frame) => frame.image)?.image;
    this.program = image && { path: image.path, start: image.code.start };
  }

  belongsTo(process: Process, { path, code }: LoadedImage): boolean {
    return this.involves(process) && path === this.program?.path && code.start === this.program.start;
  }

  addressesIn(process: Process): number[] {
    const { step, backwards, frame } = this;
    if (!this.involves(process)) return [];
    const own = this.frames.filter((each) => each.process.id === process.id);
    if (step === 'out' && !backwards && frame.inlineDepth === 0) {
      return own.filter((each) => each !== frame && each.image).map(({ resumeAddress }) => resumeAddress);
    }
    const addresses = step === 'into' ? process.images.flatMap(everyStop) : own.flatMap(stopsAround);
    return backwards ? addresses : addresses.filter((address) => !this.staysOnLine(process, address));
  }

  judge(process: Process, address: number): ReturnType<Goal['judge']> {
    const { origin, step } = this;
    const here = this.positionAt(process, address);
    if (here.interruptAt !== undefined && here.interruptAt !== origin.interruptAt) return undefined;
    const leftInterrupt = here.interruptAt !== origin.interruptAt;
    const rise = leftInterrupt ? 1 : here.frameAddress - origin.frameAddress;
    // Inlined code that is stepped over counts as the line of its call.
    const lines = step !== 'into' && rise === 0 ? here.lines.slice(0, origin.lines.length) : here.lines;
    const isOutside = rise > 0 || (rise === 0 && lines.length < origin.lines.length);
    if ((step === 'over' && rise < 0) || (step === 'out' && !isOutside)) return undefined;
    const visit = visitOf({ ...here, lines });
    return this.backwards || visit !== visitOf(origin) ? { visit, inlineDepth: lines.length - 1 } : undefined;
  }

  private involves({ id }: Process): boolean {
    return this.frames.some(({ process }) => process.id === id);
  }

  /** Leaving these out lets a loop on one line run at full speed. A routine's first line may be a new call of it. */
  private staysOnLine(process: Process, address: number): boolean {
    const { image, source } = this.frame;
    if (!image || !source || imageAt(process, address)?.code.start !== image.code.start) return false;
    const info = sourceOf(image);
    if (!source.routine.ranges.some(({ start, end }) => address >= start && address < end)) return false;
    return (
      address !== info.bodyOf(source.routine) && this.linesAt(process, address).join() === this.origin.lines.join()
    );
  }

  private positionAt(process: Process, address: number): Position {
    const { kernel } = this;
    const image = imageAt(process, address);
    const { general } = kernel.machine.processor;
    const memory = new GuestMemory(kernel, process.id);
    const caller = image && debugInfoOf(image).unwind(address, general, (at) => memory.peekLong(at));
    return {
      interruptAt: kernel.state.interrupt?.startedAt,
      frameAddress: (caller?.registers ?? general)[A7] >>> 0,
      lines: this.linesAt(process, address),
    };
  }

  private linesAt(process: Process, address: number): string[] {
    const image = imageAt(process, address);
    if (!image) return [];
    const key = `${address} ${image.path}`;
    const known = this.linesByAddress.get(key);
    if (known) return known;
    const info = debugInfoOf(image);
    const lines = [info.locate(address), ...info.inlinedCalls(address)].map(({ file, line }) => `${file}:${line}`);
    this.linesByAddress.set(key, lines.reverse());
    return lines;
  }
}

const visitOf = ({ interruptAt, frameAddress, lines }: Position) => `${interruptAt} ${frameAddress} ${lines.join()}`;

function everyStop(image: LoadedImage): number[] {
  const source = sourceOf(image);
  return source.routines
    .filter(({ entry }) => entry.tag === Tag.subprogram)
    .flatMap((routine) => source.stopsIn(routine));
}

function stopsAround({ image, address }: StackFrame): number[] {
  const holder = image && sourceOf(image).routinesAt(address).at(-1);
  return image && holder ? sourceOf(image).stopsIn(holder) : [];
}

/** The nearest line of a process, from a moment before its program has begun or after it has ended. */
export function anyLineGoal(processId: number): Goal {
  return {
    addressesIn: ({ id, images }) => (id === processId ? images.flatMap(everyStop) : []),
    judge: (_process, address) => ({ visit: String(address) }),
    belongsTo: () => false,
  };
}
