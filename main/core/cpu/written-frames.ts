// Which frames of physical memory may have changed, so that a checkpoint need not compare the others.
import type { PageCache } from './page-cache.ts';
import { type FrameChanges, PAGE_SHIFT } from './processor.ts';
import { Layout } from './state.ts';

export class WrittenFrames {
  /** By frame: the period in which it was last open to writing. Each question ends a period. */
  private readonly periods: Int32Array;
  private period = 1;

  constructor(
    ramBytes: number,
    private readonly pages: PageCache,
  ) {
    this.periods = new Int32Array(ramBytes >> PAGE_SHIFT);
  }

  note(physicalAddress: number, length: number): void {
    const last = (physicalAddress + length - 1) >> PAGE_SHIFT;
    for (let frame = physicalAddress >> PAGE_SHIFT; frame <= last; frame++) this.periods[frame] = this.period;
  }

  since(mark: number): FrameChanges {
    const { periods } = this;
    const frames: number[] = [];
    for (let frame = 0; frame < periods.length; frame++) if (periods[frame] > mark) frames.push(frame);
    const ended = this.period++;
    // Stores through the page cache tell nobody.
    for (const frame of this.pages.writableFrames()) this.note(frame - Layout.ram, 1);
    return { frames, mark: ended };
  }
}
