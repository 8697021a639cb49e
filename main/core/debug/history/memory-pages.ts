// Main memory as a table of pages that checkpoints share. Only the frames that may have changed are compared: those
// whose modified bit is set, and those that the pager has filled or DMA has reached.
import { PAGE_SHIFT, PAGE_SIZE } from '../../cpu/processor.ts';
import { MODIFIED } from '../../machine/mmu.ts';
import type { Kernel } from '../../os/kernel.ts';

const GROUP_SIZE = 64;
const PAGE_WORDS = PAGE_SIZE / 4;

/** By frame, in groups that can be shared whole. Nothing changes a table once it is made. */
export type PageTable = readonly (readonly Int32Array[])[];

const ZERO_PAGE = new Int32Array(PAGE_WORDS);

export class MemoryPages {
  private readonly words: Int32Array;
  /** What memory held when it was last captured or restored. */
  private table: PageTable;
  /** By frame: written since then by something that sets no modified bit. */
  private readonly written: Uint8Array;

  constructor(private readonly kernel: Kernel) {
    const { buffer, byteOffset, length } = kernel.machine.processor.ram;
    const frameCount = length >> PAGE_SHIFT;
    this.words = new Int32Array(buffer, byteOffset, length / 4);
    this.table = new Array(Math.ceil(frameCount / GROUP_SIZE)).fill(new Array(GROUP_SIZE).fill(ZERO_PAGE));
    // Start-up matters, and a new node has written only the frames that it has paged in.
    const isNew = kernel.state.door.inputsTaken === 0;
    this.written = isNew ? kernel.machine.state.mmu.frameFlags.slice() : new Uint8Array(frameCount).fill(1);
    kernel.events.on('paged', ({ frame }) => {
      this.written[frame] = 1;
    });
    kernel.machine.events.on('dmaBurst', ({ physical, direction }) => {
      if (physical !== undefined && direction === 'to-memory') this.written[physical >> PAGE_SHIFT] = 1;
    });
  }

  capture(): PageTable {
    const { table, words } = this;
    const changed = new Map<number, Int32Array[]>();
    for (const frame of this.takeSuspects()) {
      const [group, place] = [Math.floor(frame / GROUP_SIZE), frame % GROUP_SIZE];
      if (this.holds(frame, table[group][place])) continue;
      const pages = changed.get(group) ?? [...table[group]];
      pages[place] = words.slice(frame * PAGE_WORDS, (frame + 1) * PAGE_WORDS);
      changed.set(group, pages);
    }
    if (changed.size > 0) this.table = table.map((pages, group) => changed.get(group) ?? pages);
    return this.table;
  }

  /** Call it before the MMU's state is replaced. Frames that need no change keep their translated code. */
  restore(table: PageTable): void {
    for (const [group, pages] of table.entries()) {
      if (pages === this.table[group]) continue;
      for (const [place, page] of pages.entries()) {
        if (page !== this.table[group][place]) this.written[group * GROUP_SIZE + place] = 1;
      }
    }
    for (const frame of this.takeSuspects()) {
      const page = table[Math.floor(frame / GROUP_SIZE)][frame % GROUP_SIZE];
      if (this.holds(frame, page)) continue;
      this.words.set(page, frame * PAGE_WORDS);
      this.kernel.machine.processor.noteWrite(frame << PAGE_SHIFT, PAGE_SIZE);
    }
    this.table = table;
  }

  private takeSuspects(): number[] {
    const { written } = this;
    const { frameFlags } = this.kernel.machine.state.mmu;
    const frames: number[] = [];
    for (let frame = 0; frame < written.length; frame++) {
      if (written[frame] || frameFlags[frame] & MODIFIED) frames.push(frame);
    }
    written.fill(0);
    return frames;
  }

  private holds(frame: number, page: Int32Array): boolean {
    const { words } = this;
    const start = frame * PAGE_WORDS;
    for (let index = 0; index < PAGE_WORDS; index++) if (words[start + index] !== page[index]) return false;
    return true;
  }
}
