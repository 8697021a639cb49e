// The MULTIBUS I/O map: for each page of bus addresses, the frame of main memory that a controller reaches.

export const IO_MAP_PAGES = 1024;

export const ByteSwap = { off: 0, words: 1, bytes: 2 } as const;

const VALID = 1;
const WRITABLE = 2;
const SWAP_SHIFT = 2;
const FRAME_SHIFT = 4;

export interface IoMapEntry {
  /** Kept when the entry is made invalid, as the hardware keeps it. */
  frame: number;
  valid: boolean;
  writable: boolean;
  /** A `ByteSwap`. */
  swap: number;
}

export class IoMap {
  constructor(private readonly machine: { state: { ioMap: Int32Array } }) {}

  entryAt(page: number): IoMapEntry {
    const bits = this.machine.state.ioMap[page] ?? 0;
    return {
      frame: bits >> FRAME_SHIFT,
      valid: (bits & VALID) !== 0,
      writable: (bits & WRITABLE) !== 0,
      swap: (bits >> SWAP_SHIFT) & 3,
    };
  }

  set(page: number, { frame, writable, swap }: Omit<IoMapEntry, 'valid'>): void {
    this.machine.state.ioMap[page] = (frame << FRAME_SHIFT) | (swap << SWAP_SHIFT) | (writable ? WRITABLE : 0) | VALID;
  }

  invalidate(firstPage: number, count: number): void {
    for (let page = firstPage; page < firstPage + count; page++) this.machine.state.ioMap[page] &= ~VALID;
  }

  clear(firstPage: number, count: number): void {
    this.machine.state.ioMap.fill(0, firstPage, firstPage + count);
  }
}
