// The buffers that drivers have named. The node itself remembers only frames and map entries, not whose they were.
import { PAGE_SIZE } from '../../cpu/processor.ts';
import { offsetInPage } from '../../machine/mmu.ts';
import { gpioEvents } from '../../os/gpio/gpio-events.ts';
import type { Kernel } from '../../os/kernel.ts';
import { roundUp } from '../../support/bytes.ts';
import type { Origin } from '../timeline/event-log.ts';
import { Origins } from '../timeline/origins.ts';
import type { Instrument, Workbench } from '../workbench.ts';

/** For each unit. A driver that never gives anything back must not make the list grow for ever. */
const MOST_BUFFERS = 128;

export interface NamedBuffer {
  unit: number;
  space: number;
  address: number;
  length: number;
  /** As they were when the call was made. */
  frames: readonly number[];
  /** Of a mapping: the bus address of its first byte. */
  iova?: number;
  origin?: Origin;
}

interface Buffers {
  held: readonly NamedBuffer[];
  /** By unit: when it last wired, mapped or undid either. */
  changedAt: Readonly<Record<number, number>>;
}

export const firstPageOf = ({ address }: NamedBuffer): number => address - offsetInPage(address);

/** Whether all of the buffer's bus pages lie among those of a range. */
function isWithinPages(buffer: NamedBuffer, iova: number, length: number): boolean {
  const start = iova - offsetInPage(iova);
  const end = roundUp(iova + length, PAGE_SIZE);
  return buffer.iova !== undefined && buffer.iova >= start && buffer.iova + buffer.length <= end;
}

export class BufferWatch implements Instrument<Buffers> {
  private buffers: Buffers = { held: [], changedAt: {} };
  private readonly kernel: Kernel;
  private readonly origins: Origins;

  constructor(bench: Workbench) {
    this.kernel = bench.kernel;
    this.origins = bench.use(Origins);
    const events = gpioEvents(bench.kernel);
    const { pager } = bench.kernel;
    events.on('wired', (buffer) => this.change(buffer.unit, () => false, buffer));
    events.on('unwiring', ({ unit, frames }) => {
      const letGo = new Set(frames);
      const isFree = (frame: number) => letGo.has(frame) || !(pager.state.wiring[frame] & (1 << unit));
      this.change(unit, (other) => other.iova === undefined && other.frames.every(isFree));
    });
    events.on('mapping', (buffer) => {
      this.change(buffer.unit, (other) => isWithinPages(other, buffer.iova, buffer.length), buffer);
    });
    events.on('unmapping', ({ unit, iova, length }) =>
      this.change(unit, (other) => isWithinPages(other, iova, length)),
    );
    events.on('rangeFreed', ({ range }) => {
      this.change(range.unit, (other) => !range.mapping && isWithinPages(other, range.start, range.length));
    });
    events.on('released', ({ device }) => this.change(device.unit, () => true));
  }

  save(): Buffers {
    return this.buffers;
  }

  restore(saved: Buffers | undefined): void {
    this.buffers = saved ?? { held: [], changedAt: {} };
  }

  /** Oldest first. */
  heldBy(unit: number): NamedBuffer[] {
    return this.buffers.held.filter((buffer) => buffer.unit === unit);
  }

  changedAt(unit: number): number {
    return this.buffers.changedAt[unit] ?? 0;
  }

  private change(unit: number, isGone: (buffer: NamedBuffer) => boolean, added?: NamedBuffer): void {
    const own = this.heldBy(unit).filter((buffer) => !isGone(buffer));
    if (added) own.push({ ...added, frames: [...added.frames], origin: this.origins.current() });
    this.buffers = {
      held: [...this.buffers.held.filter((buffer) => buffer.unit !== unit), ...own.slice(-MOST_BUFFERS)],
      changedAt: { ...this.buffers.changedAt, [unit]: this.kernel.now },
    };
  }
}
