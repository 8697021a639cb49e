// What the MMU has said about data pages, laid out so that translated code can look an address up inline.
// An entry holds the page's virtual start, once for reading and once for writing. One unsigned comparison of
// `address - start` then tells that the entry is the right one, and that the access ends inside the page.
import { PAGE_SHIFT, PAGE_SIZE } from './processor.ts';
import { Layout } from './state.ts';

/** Addresses share an entry only if they are a multiple of 256 MB apart. */
export const PAGE_ENTRY_COUNT = 1 << 18;

/** The words of an entry. */
export const PageEntry = {
  read: 0,
  write: 1,
  /** Where the frame is in the shared buffer. */
  frame: 2,
  /** The translated code that the page is known to hold, or zero: see translator/code-versions.ts. */
  codeVersion: 3,
} as const;

export const MISS = -1;

export const pageStart = (address: number): number => address & -PAGE_SIZE;

/** The index of the first word of an address's entry. */
const pageEntryOf = (address: number): number => ((address >>> PAGE_SHIFT) & (PAGE_ENTRY_COUNT - 1)) << 2;

/** A start that no address with this entry is near. Zero will do for all but the first, so a new table is empty. */
const noPage = (entry: number): number => (entry === 0 ? PAGE_SIZE : 0);

export class PageCache {
  private readonly words: Int32Array;
  private readonly filled = new Set<number>();

  constructor(buffer: ArrayBuffer) {
    this.words = new Int32Array(buffer, Layout.pageCache, 4 * PAGE_ENTRY_COUNT);
    this.clearData(0);
  }

  /** Where an access lies in the shared buffer, or MISS. `use` is PageEntry.read or PageEntry.write. */
  find(address: number, size: number, use: number): number {
    const entry = pageEntryOf(address);
    const offset = (address - this.words[entry + use]) | 0;
    return offset >= 0 && offset <= PAGE_SIZE - size ? this.words[entry + PageEntry.frame] + offset : MISS;
  }

  remember(address: number, use: number, frame: number): void {
    const entry = pageEntryOf(address);
    if (this.words[entry + PageEntry.frame] !== frame) this.clearData(entry);
    this.words[entry + use] = pageStart(address);
    this.words[entry + PageEntry.frame] = frame;
    this.filled.add(entry);
  }

  codeVersion(address: number): number {
    return this.words[pageEntryOf(address) + PageEntry.codeVersion];
  }

  setCodeVersion(address: number, version: number): void {
    const entry = pageEntryOf(address);
    this.words[entry + PageEntry.codeVersion] = version;
    this.filled.add(entry);
  }

  writableFrames(): number[] {
    const { words } = this;
    const frames: number[] = [];
    for (const entry of this.filled) {
      if (words[entry + PageEntry.write] !== noPage(entry)) frames.push(words[entry + PageEntry.frame]);
    }
    return frames;
  }

  /** Sends writes to a frame down the slow path, under every address that it has. */
  forgetWritesTo(frame: number): void {
    for (const entry of this.filled) {
      if (this.words[entry + PageEntry.frame] === frame) this.words[entry + PageEntry.write] = noPage(entry);
    }
  }

  flush(address: number): void {
    this.clear(pageEntryOf(address));
  }

  flushAll(): void {
    for (const entry of this.filled) this.clear(entry);
    this.filled.clear();
  }

  private clear(entry: number): void {
    this.clearData(entry);
    this.words[entry + PageEntry.codeVersion] = 0;
  }

  private clearData(entry: number): void {
    this.words[entry + PageEntry.read] = noPage(entry);
    this.words[entry + PageEntry.write] = noPage(entry);
  }
}
