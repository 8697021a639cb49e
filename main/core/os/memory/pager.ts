// Demand paging. An address space is a list of regions; a page gets a frame when it is first touched, and loses it
// to the clock hand when frames run out. An unmodified page is dropped without being written back.
import { PAGE_SHIFT, PAGE_SIZE } from '../../cpu/processor.ts';
import { TICKS_PER_MICROSECOND } from '../../machine/clock.ts';
import { GLOBAL_SPACE, MODIFIED, PRIVATE_BASE, pageOf, REFERENCED, spaceOf } from '../../machine/mmu.ts';
import { roundUp } from '../../support/bytes.ts';
import { describeLimit, LIMITS } from '../../support/limits.ts';
import { seal } from '../../support/plain-data.ts';
import type { Kernel } from '../kernel.ts';
import { MappingStatus } from '../status/codes.ts';
import { StatusError } from '../status/status.ts';

/** Regions start on a segment, with at least a page of nothing between them so that an overrun faults. */
const SEGMENT_SIZE = 0x8000;
const GLOBAL_BASE = 0x10000;
const PRIVATE_END = 0x10000000;
/** The frames that the operating system would itself occupy. */
const SYSTEM_FRAMES = 512;
const ZERO_FILL_TICKS = 50 * TICKS_PER_MICROSECOND;
const PAGE_IN_TICKS = 200 * TICKS_PER_MICROSECOND;
const NO_OWNER = -1;
const LARGE_REGION_PAGES = 1024;

/** In `wiring`, bits 0 to 15 are the GPIO units that hold the frame, and this bit is the system. */
export const WIRED_BY_SYSTEM = 1 << 16;

export interface Region {
  start: number;
  /** Whole pages. */
  length: number;
  /** What `las` shows. */
  name: string;
  /** Device regions have no frames: whoever allocates one sets its page entries. */
  access: 'read' | 'write' | 'device';
}

export interface AddressSpace {
  /** In address order. */
  regions: Region[];
  /** The paging file, by page number. A page that is neither here nor in a frame is zeros. */
  stored: Record<number, Readonly<{ bytes: Uint8Array }>>;
}

export interface PagerState {
  spaces: Record<number, AddressSpace>;
  /** By frame: the space and page that it holds. */
  owner: Int32Array;
  page: Int32Array;
  wiring: Int32Array;
  /** A stack of `freeCount` frames. */
  free: Int32Array;
  freeCount: number;
  hand: number;
}

export function createPagerState(frameCount: number): PagerState {
  const usable = frameCount - SYSTEM_FRAMES;
  // A stride that shares no factor with any possible count visits every frame, and never two neighbours in turn.
  const free = new Int32Array(usable).map((_, index) => SYSTEM_FRAMES + ((index * 389) % usable));
  return {
    spaces: { [GLOBAL_SPACE]: { regions: [], stored: {} } },
    owner: new Int32Array(frameCount).fill(NO_OWNER),
    page: new Int32Array(frameCount),
    wiring: new Int32Array(frameCount).fill(WIRED_BY_SYSTEM, 0, SYSTEM_FRAMES),
    free,
    freeCount: usable,
    hand: 0,
  };
}

/** In address order. Most of a large region, such as a stack, has never been touched, so there the table is shorter. */
function pagesWithin(table: Record<number, unknown>, { start, length }: Region): number[] {
  const [first, count] = [pageOf(start), length / PAGE_SIZE];
  const candidates =
    count < LARGE_REGION_PAGES
      ? Array.from({ length: count }, (_, index) => first + index)
      : Object.keys(table).map(Number);
  return candidates.filter((page) => page >= first && page < first + count && page in table);
}

/** No part of the state: it only saves counting a large paging file again and again. */
const pageCounts = new WeakMap<AddressSpace['stored'], number>();

function pagesIn(stored: AddressSpace['stored']): number {
  const count = pageCounts.get(stored) ?? Object.keys(stored).length;
  pageCounts.set(stored, count);
  return count;
}

export class Pager {
  constructor(private readonly kernel: Kernel) {}

  get state(): PagerState {
    return this.kernel.state.pager;
  }

  createSpace(space: number): void {
    this.state.spaces[space] = { regions: [], stored: {} };
    this.kernel.machine.mmu.createSpace(space);
  }

  deleteSpace(space: number): void {
    for (const { start } of [...this.state.spaces[space].regions]) this.release(space, start);
    delete this.state.spaces[space];
    this.kernel.machine.mmu.deleteSpace(space);
  }

  /** Sets aside addresses, in GLOBAL_SPACE or a process's own, and returns the first. */
  allocate(space: number, size: number, name: string, access: Region['access']): number {
    const length = roundUp(Math.max(size, 1), PAGE_SIZE);
    const { regions } = this.state.spaces[space];
    let [start, end] = space === GLOBAL_SPACE ? [GLOBAL_BASE, PRIVATE_BASE] : [PRIVATE_BASE, PRIVATE_END];
    let index = 0;
    for (; index < regions.length && start + length >= regions[index].start; index++) {
      start = roundUp(regions[index].start + regions[index].length + PAGE_SIZE, SEGMENT_SIZE);
    }
    if (start + length >= end)
      throw new StatusError(MappingStatus.noSpace, { detail: `the address space, of ${end >> 20} MB, is full` });
    regions.splice(index, 0, { start, length, name, access });
    return start;
  }

  /** Frees the region that holds `address`. A frame that a unit has wired stays wired, and ownerless, until unwired. */
  release(space: number, address: number): void {
    const region = this.regionAt(space, address);
    if (!region) return;
    const { regions, stored } = this.state.spaces[spaceOf(space, address)];
    const { mmu } = this.kernel.machine;
    for (const page of pagesWithin(stored, region)) delete stored[page];
    pageCounts.delete(stored);
    for (const page of pagesWithin(this.kernel.machine.state.mmu.tables[spaceOf(space, address)], region)) {
      const at = page * PAGE_SIZE;
      const entry = mmu.entryAt(space, at);
      if (!entry) continue;
      mmu.setEntry(space, at, undefined);
      if (entry.frame === undefined) continue;
      this.state.owner[entry.frame] = NO_OWNER;
      this.unwire(entry.frame, WIRED_BY_SYSTEM);
    }
    regions.splice(regions.indexOf(region), 1);
  }

  regionAt(space: number, address: number): Region | undefined {
    const regions = this.state.spaces[spaceOf(space, address)]?.regions;
    return regions?.find(({ start, length }) => address >= start && address < start + length);
  }

  /** Gives a new region its first contents, which stay on disk until touched. The caller gives up the bytes. */
  fill(space: number, start: number, bytes: Uint8Array): void {
    if (bytes.length >= SEGMENT_SIZE) this.checkPagingFile(bytes.length);
    const { stored } = this.state.spaces[spaceOf(space, start)];
    pageCounts.delete(stored);
    for (let offset = 0; offset < bytes.length; offset += PAGE_SIZE) {
      stored[pageOf(start + offset)] = seal({ bytes: bytes.subarray(offset, offset + PAGE_SIZE) });
    }
  }

  /** The frame that holds the page now, if any. Changes nothing. */
  residentFrame(space: number, address: number): number | undefined {
    return this.kernel.machine.mmu.entryAt(space, address)?.frame;
  }

  /** The page's frame, paging it in if need be; nothing if the address is not memory of this space. */
  frameFor(space: number, address: number): number | undefined {
    const { mmu, processor, clock } = this.kernel.machine;
    const entry = mmu.entryAt(space, address);
    if (entry) return entry.frame;
    const region = this.regionAt(space, address);
    if (!region || region.access === 'device') return undefined;

    const frame = this.takeFrame();
    const holder = spaceOf(space, address);
    const stored = this.state.spaces[holder].stored[pageOf(address)];
    const offset = frame << PAGE_SHIFT;
    processor.ram.fill(0, offset, offset + PAGE_SIZE);
    if (stored) processor.ram.set(stored.bytes, offset);
    processor.noteWrite(offset, PAGE_SIZE);
    this.state.owner[frame] = holder;
    this.state.page[frame] = pageOf(address);
    this.frameFlags[frame] = REFERENCED;
    mmu.setEntry(space, address, { frame, writable: region.access === 'write' });
    clock.skip(stored ? PAGE_IN_TICKS : ZERO_FILL_TICKS);
    this.kernel.events.emit('paged', { direction: 'in', space: holder, page: pageOf(address), frame });
    return frame;
  }

  /** Pages a range in and keeps it there until its region is released. */
  wireForSystem(space: number, start: number, length: number): void {
    for (let page = pageOf(start); page <= pageOf(start + length - 1); page++) {
      const frame = this.frameFor(space, page * PAGE_SIZE);
      if (frame !== undefined) this.state.wiring[frame] |= WIRED_BY_SYSTEM;
    }
  }

  /** Drops `holders` (bits of `wiring`) from a frame. */
  unwire(frame: number, holders: number): void {
    const { state } = this;
    state.wiring[frame] &= ~holders;
    if (state.wiring[frame] === 0 && state.owner[frame] === NO_OWNER) state.free[state.freeCount++] = frame;
  }

  get pageableFrames(): number {
    const { wiring } = this.state;
    let count = 0;
    for (let frame = 0; frame < wiring.length; frame++) if (wiring[frame] === 0) count++;
    return count;
  }

  /** Takes an unwired frame from its page, and leaves it to the caller. */
  evict(frame: number): void {
    const { mmu, processor } = this.kernel.machine;
    const [space, page] = [this.state.owner[frame], this.state.page[frame]];
    if (this.frameFlags[frame] & MODIFIED) {
      const offset = frame << PAGE_SHIFT;
      const { stored } = this.state.spaces[space];
      if (pageCounts.has(stored) && !(page in stored)) pageCounts.set(stored, pagesIn(stored) + 1);
      stored[page] = seal({ bytes: processor.ram.slice(offset, offset + PAGE_SIZE) });
    }
    mmu.setEntry(space, page * PAGE_SIZE, undefined);
    this.state.owner[frame] = NO_OWNER;
    this.kernel.events.emit('paged', { direction: 'out', space, page, frame });
  }

  private get frameFlags(): Uint8Array {
    return this.kernel.machine.state.mmu.frameFlags;
  }

  /** Counting the stored pages is dear, and needless until the regions together are large enough to fill the file. */
  private checkPagingFile(moreBytes = 0): void {
    const spaces = Object.values(this.state.spaces);
    const reserved = spaces.flatMap(({ regions }) => regions).reduce((total, { length }) => total + length, 0);
    if (reserved <= LIMITS.pagingFile) return;
    const pages = spaces.reduce((total, { stored }) => total + pagesIn(stored), 0);
    if (pages * PAGE_SIZE + moreBytes <= LIMITS.pagingFile) return;
    throw new StatusError(MappingStatus.exhausted, { detail: `the paging file holds ${describeLimit('pagingFile')}` });
  }

  private takeFrame(): number {
    const { state, frameFlags } = this;
    if (state.freeCount > 0) return state.free[--state.freeCount];
    // The first turn of the hand may do no more than clear referenced bits.
    for (let step = 0; step < 2 * state.owner.length; step++) {
      if (state.hand === 0) this.checkPagingFile();
      state.hand = (state.hand + 1) % state.owner.length;
      const frame = state.hand;
      if (state.wiring[frame] !== 0) continue;
      if (!(frameFlags[frame] & REFERENCED)) {
        this.evict(frame);
        return frame;
      }
      frameFlags[frame] &= ~REFERENCED;
      this.kernel.machine.mmu.flush(state.owner[frame], state.page[frame] * PAGE_SIZE);
    }
    throw new StatusError(MappingStatus.exhausted, { detail: 'every page of memory is wired' });
  }
}
