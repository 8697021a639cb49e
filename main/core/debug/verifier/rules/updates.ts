// lost-update: the call side's reads of data that an interrupt routine can write, and what becomes of them.
import { gpioEvents } from '../../../os/gpio/gpio-events.ts';
import { imageAt, type LoadedImage, objectIn } from '../../../os/loader/image.ts';
import { GuestMemory } from '../../../os/memory/guest-memory.ts';
import type { Process } from '../../../os/process/process.ts';
import { hex } from '../../../support/text.ts';
import type { Site } from '../../sites.ts';
import type { Load } from '../analysis/data-flow.ts';
import { callersKey, Loads } from '../analysis/loads.ts';
import { type CaseFile, overlaps, type Span, type Touch } from '../case-file.ts';
import type { SharedPages } from './shared-pages.ts';

const MOST_READS = 256;
/** A store this soon after a read of a counter, with no call or register access between, is taken to clear it. */
const READ_AND_CLEAR_INSTRUCTIONS = 50;

/** The latest read by one instruction of the call side (in a getter, for one caller), of a variable that the call side has not written since. */
interface Read extends Span, Load {
  value: number;
  /** What `progress` was. */
  progress: number;
  /** The interrupt side has written the variable since. `builds` says that it used the old value, as in a count. */
  overtaken?: { site?: Site; builds: boolean };
}

interface Notes {
  reads: Read[];
  /** Grows with the call side's instructions, and leaps at each of its calls and register accesses. */
  progress: number;
  /** What the routine in service has read. */
  routineReads: Span[];
}

export class Updates {
  private readonly notes: () => Notes;
  private readonly loads: Loads;
  private runStartedAt = 0;

  constructor(
    private readonly file: CaseFile,
    shared: SharedPages,
  ) {
    const { kernel } = file;
    this.loads = new Loads(file);
    this.notes = file.keep('updates', (): Notes => ({ reads: [], progress: 0, routineReads: [] }));
    shared.events.on('changed', () => {
      // A variable that has changed unseen has been written by the call side.
      const notes = this.notes();
      notes.reads = notes.reads.filter((read) => shared.holds(read) && (read.overtaken || !this.hasChanged(read)));
    });
    gpioEvents(kernel).on('interruptStarted', () => {
      this.notes().routineReads = [];
    });
    const advance = (instructions: number) => {
      if (!shared.isEmpty && !kernel.state.interrupt) this.notes().progress += instructions;
    };
    kernel.events.on('stepping', () => {
      this.runStartedAt = kernel.instructionCount;
    });
    kernel.events.on('guestRan', ({ instructions }) => advance(instructions));
    kernel.events.on('callStarted', () => advance(READ_AND_CLEAR_INSTRUCTIONS));
    kernel.machine.events.on('registerAccess', () => advance(READ_AND_CLEAR_INSTRUCTIONS));
    file.onTouch((touch) => {
      if (!shared.holds(touch)) return;
      if (kernel.state.interrupt) this.onInterruptSide(touch);
      else if (touch.access === 'write') this.checkWrite(touch);
      else this.noteRead(touch);
    });
  }

  private get progress(): number {
    return this.notes().progress + this.file.kernel.instructionCount - this.runStartedAt;
  }

  private hasChanged({ space, address, length, value }: Read): boolean {
    const bytes = new GuestMemory(this.file.kernel, space).peek(address, length);
    return bytes?.reduce((total, byte) => total * 256 + byte, 0) !== value;
  }

  private onInterruptSide(touch: Touch): void {
    const { reads, routineReads } = this.notes();
    const affected = reads.filter((read) => overlaps(read, touch));
    if (affected.length === 0) return;
    const { space, address, length } = touch;
    const wasRead = routineReads.some((read) => overlaps(read, touch));
    if (touch.access === 'read') {
      if (!wasRead) routineReads.push({ space, address, length });
      return;
    }
    for (const read of affected) read.overtaken = { site: this.file.sites.current(), builds: wasRead };
  }

  private noteRead({ space, address, length, value }: Touch): void {
    const { process } = this.file.sites;
    if (value === undefined || !process) return;
    const { reads } = this.notes();
    const { instruction, stackPointer, framePointer, surroundings } = this.loads.current(process);
    const { progress } = this;
    const read = { space, address, length, value, instruction, stackPointer, framePointer, surroundings, progress };
    const earlier = reads.findIndex(
      (other) => other.instruction === instruction && other.space === space && callersKey(other) === callersKey(read),
    );
    if (earlier >= 0) reads[earlier] = read;
    else if (reads.push(read) > MOST_READS) reads.shift();
  }

  private checkWrite(touch: Touch): void {
    const { sites } = this.file;
    const notes = this.notes();
    const reads = notes.reads.filter((read) => overlaps(read, touch));
    if (reads.length === 0) return;
    reads.sort((left, right) => left.progress - right.progress);
    notes.reads = notes.reads.filter((read) => !reads.includes(read));
    const { process, instruction } = sites;
    if (!process || instruction === undefined) return;
    const isStale = (read: Read) => read.overtaken && this.hasChanged(read);
    const isCleared = (read: Read) =>
      read === reads.at(-1) && read.overtaken?.builds && this.progress - read.progress < READ_AND_CLEAR_INSTRUCTIONS;
    const feedsStore = (read: Read) => this.loads.feeds(process, read, instruction);
    const lost = reads.findLast((read) => isStale(read) && (isCleared(read) || feedsStore(read)));
    // An older value may well have a part in a sound update, as in `left := left - piece`.
    if (!lost || reads.some((read) => !read.overtaken && read.progress > lost.progress && feedsStore(read))) return;
    this.file.report({
      rule: 'lost-update',
      site: sites.current(),
      message: `The interrupt routine changed ${describeVariable(process, touch.address)} after the call side had read it, and this store wiped that change out.`,
      related: [
        ['the call side read it here', sites.at(process, lost.instruction)],
        ['the interrupt routine wrote it here', lost.overtaken?.site],
      ],
    });
  }
}

/** By the global that holds it, if one does. */
function describeVariable(process: Process, address: number): string {
  const image = imageAt(process, address);
  const holder = image && globalAt(image, address);
  if (!holder) return `the variable at ${hex(address)}`;
  return holder.isWhole ? holder.name : `the field at offset ${holder.offset} of ${holder.name}`;
}

function globalAt({ file, sectionAddresses, globals }: LoadedImage, address: number) {
  for (const { name, section, value, size, kind } of objectIn(file).symbols) {
    const offset = address - (typeof section === 'number' ? sectionAddresses[section] + value : globals[name]);
    if (kind === 'data' && offset >= 0 && offset < size) return { name, offset, isWhole: size <= 4 && offset === 0 };
  }
  return undefined;
}
