// Main memory as a table of pages that checkpoints share. Only the frames that may have changed are compared.
import { PAGE_SHIFT, PAGE_SIZE } from '../../cpu/processor.ts';
import type { Kernel } from '../../os/kernel.ts';

const GROUP_SIZE = 64;
const PAGE_WORDS = PAGE_SIZE / 4;

/** By frame, in groups that can be shared whole. Nothing changes a table once it is made. */
export type PageTable = readonly (readonly Int32Array[])[];

const ZERO_PAGE = new Int32Array(PAGE_WORDS);

const pageIn = (table: PageTable, frame: number) => table[Math.floor(frame / GROUP_SIZE)][frame % GROUP_SIZE];

export class MemoryPages {
  private readonly words: Int32Array;
  /** What memory held when it was last captured or restored. */
  private table: PageTable;
  /** The processor's name for that moment. */
  private mark = 0;

  constructor(private readonly kernel: Kernel) {
    const { buffer, byteOffset, length } = kernel.machine.processor.ram;
    const frameCount = length >> PAGE_SHIFT;
    this.words = new Int32Array(buffer, byteOffset, length / 4);
    this.table = new Array(Math.ceil(frameCount / GROUP_SIZE)).fill(new Array(GROUP_SIZE).fill(ZERO_PAGE));
  }

  capture(): PageTable {
    const { table, words } = this;
    const isFirst = this.mark === 0;
    const frames = this.takeSuspects().filter((frame) => !this.holds(frame, pageIn(table, frame)));
    // Views of one copy cost a tenth as much as a copy each. They keep all of it alive, so only a first table has them.
    const whole = isFirst && 2 * frames.length * PAGE_WORDS > words.length ? words.slice() : undefined;
    const changed = new Map<number, Int32Array[]>();
    for (const frame of frames) {
      const group = Math.floor(frame / GROUP_SIZE);
      const start = frame * PAGE_WORDS;
      const pages = changed.get(group) ?? [...table[group]];
      pages[frame % GROUP_SIZE] = whole?.subarray(start, start + PAGE_WORDS) ?? words.slice(start, start + PAGE_WORDS);
      changed.set(group, pages);
    }
    if (changed.size > 0) this.table = table.map((pages, group) => changed.get(group) ?? pages);
    return this.table;
  }

  /** Frames that need no change keep their translated code. */
  restore(table: PageTable): void {
    const { processor } = this.kernel.machine;
    processor.flushAllPages();
    const restoreFrame = (frame: number) => {
      const page = pageIn(table, frame);
      if (this.holds(frame, page)) return;
      this.words.set(page, frame * PAGE_WORDS);
      processor.noteWrite(frame << PAGE_SHIFT, PAGE_SIZE);
    };
    for (const frame of this.takeSuspects()) restoreFrame(frame);
    for (let group = 0; group < table.length; group++) {
      if (table[group] === this.table[group]) continue;
      for (let place = 0; place < GROUP_SIZE; place++) {
        if (table[group][place] !== this.table[group][place]) restoreFrame(group * GROUP_SIZE + place);
      }
    }
    // What has just been written is no change from this table.
    this.takeSuspects();
    this.table = table;
  }

  private takeSuspects(): number[] {
    const { frames, mark } = this.kernel.machine.processor.framesWrittenSince(this.mark);
    this.mark = mark;
    return frames;
  }

  private holds(frame: number, page: Int32Array): boolean {
    const { words } = this;
    const start = frame * PAGE_WORDS;
    for (let index = 0; index < PAGE_WORDS; index++) if (words[start + index] !== page[index]) return false;
    return true;
  }
}
