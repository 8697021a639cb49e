// The memory management unit: a page table for each address space, and a referenced and a modified bit for each frame.
// DMA does not pass through it, which is why a driver must say that a controller has modified a page.
import {
  type Access,
  type AccessSize,
  type MemorySystem,
  PAGE_FAULT,
  PAGE_SHIFT,
  PAGE_SIZE,
  type Processor,
  UNCACHED,
  WATCHED,
} from '../cpu/processor.ts';
import type { Events } from '../support/events.ts';
import { type Clock, TICKS_PER_MICROSECOND } from './clock.ts';
import type { MachineEvents } from './machine-events.ts';
import { PageWatches } from './page-watches.ts';

/** Addresses below PRIVATE_BASE mean the same in every process, and are looked up in this space. */
export const GLOBAL_SPACE = 0;
export const PRIVATE_BASE = 0x200000;

export const BUS_CYCLE_TICKS = TICKS_PER_MICROSECOND;

export const REFERENCED = 1;
export const MODIFIED = 2;

export type PageEntry =
  | { frame: number; writable: boolean }
  /** A page of a bus: the address that `DeviceSpace` knows it by. */
  | { frame?: undefined; device: number };

export interface MmuState {
  tables: Record<number, Record<number, PageEntry>>;
  frameFlags: Uint8Array;
}

/** Whatever is not main memory. Results are as for `MemorySystem`. */
export interface DeviceSpace {
  readDevice(address: number, size: AccessSize): number;
  writeDevice(address: number, size: AccessSize, value: number): boolean;
}

export const pageOf = (address: number): number => address >>> PAGE_SHIFT;
export const offsetInPage = (address: number): number => address & (PAGE_SIZE - 1);
/** The space that really holds an address which a process in `space` uses. */
export const spaceOf = (space: number, address: number): number => (address < PRIVATE_BASE ? GLOBAL_SPACE : space);

export function createMmuState(frameCount: number): MmuState {
  return { tables: { [GLOBAL_SPACE]: {} }, frameFlags: new Uint8Array(frameCount) };
}

export class Mmu implements MemorySystem {
  private activeSpace = GLOBAL_SPACE;
  private readonly watches = new PageWatches();
  private readonly storeWatches = new PageWatches();

  constructor(
    private readonly machine: DeviceSpace & {
      state: { mmu: MmuState };
      processor: Processor;
      clock: Clock;
      events: Events<MachineEvents>;
    },
  ) {}

  private get state(): MmuState {
    return this.machine.state.mmu;
  }

  activate(space: number): void {
    if (space === this.activeSpace) return;
    this.activeSpace = space;
    this.machine.processor.flushAllPages();
  }

  createSpace(space: number): void {
    this.state.tables[space] = {};
  }

  deleteSpace(space: number): void {
    if (space === this.activeSpace) this.activate(GLOBAL_SPACE);
    delete this.state.tables[space];
  }

  /** Looks without touching. */
  entryAt(space: number, address: number): PageEntry | undefined {
    return this.state.tables[spaceOf(space, address)]?.[pageOf(address)];
  }

  setEntry(space: number, address: number, entry: PageEntry | undefined): void {
    const table = this.state.tables[spaceOf(space, address)];
    if (entry) table[pageOf(address)] = entry;
    else delete table[pageOf(address)];
    this.flush(space, address);
  }

  /** Makes the next access to the page set its frame's flags again. */
  flush(space: number, address: number): void {
    if (space === this.activeSpace || address < PRIVATE_BASE) this.machine.processor.flushPage(address);
  }

  /**
   * Until the result is called, the processor's loads and stores on these pages, neighbouring bytes included, are
   * published as `memoryAccess`. It changes nothing but speed, which `storesOnly` keeps for code that only reads.
   */
  watch(space: number, address: number, length: number, storesOnly = false): () => void {
    const [first, last] = [pageOf(address), pageOf(address + length - 1)];
    for (let page = first; page <= last; page++) this.flush(space, page * PAGE_SIZE);
    return (storesOnly ? this.storeWatches : this.watches).add(spaceOf(space, address), first, last);
  }

  watchEverything(): () => void {
    this.machine.processor.flushAllPages();
    return this.watches.addEverything();
  }

  watched(address: number, size: AccessSize, access: 'read' | 'write', value: number): void {
    this.machine.events.emit('memoryAccess', { space: this.activeSpace, address, size, access, value });
  }

  translate(address: number, access: Access): number {
    const entry = this.entryAt(this.activeSpace, address);
    if (!entry) return PAGE_FAULT;
    if (entry.frame === undefined) return access === 'fetch' ? PAGE_FAULT : UNCACHED;
    if (access === 'write' && !entry.writable) return PAGE_FAULT;
    this.state.frameFlags[entry.frame] |= access === 'write' ? REFERENCED | MODIFIED : REFERENCED;
    const [space, page] = [spaceOf(this.activeSpace, address), pageOf(address)];
    const watched =
      (access !== 'fetch' && this.watches.has(space, page)) ||
      (access === 'write' && this.storeWatches.has(space, page));
    return (entry.frame << PAGE_SHIFT) | (watched ? WATCHED : 0);
  }

  read(address: number, size: AccessSize): number {
    return this.machine.readDevice(this.deviceAddress(address), size);
  }

  write(address: number, size: AccessSize, value: number): boolean {
    return this.machine.writeDevice(this.deviceAddress(address), size, value);
  }

  /** What `DeviceSpace` calls an address on a page of a bus. */
  deviceAddressOf(space: number, address: number): number {
    const entry = this.entryAt(space, address);
    if (!entry || entry.frame !== undefined) throw new Error('A bus cycle reached a page that is not a device.');
    return entry.device + offsetInPage(address);
  }

  private deviceAddress(address: number): number {
    // The cycle may raise an interrupt or start a timer, which the kernel must see before the next instruction.
    this.machine.processor.yieldAfterInstruction();
    this.machine.clock.skip(BUS_CYCLE_TICKS);
    return this.deviceAddressOf(this.activeSpace, address);
  }
}
