// What the rest of the node sees of the processor. The operating system is TypeScript, so the processor never
// vectors through memory: it stops, says why, and the caller decides what runs next.

export const PAGE_SHIFT = 10;
export const PAGE_SIZE = 1 << PAGE_SHIFT;

export type Access = 'read' | 'write' | 'fetch';
export type AccessSize = 1 | 2 | 4;

/** From `translate`: the access raises a bus error (no such page, not resident, or not allowed). */
export const PAGE_FAULT = -1;
/** From `translate`: every access to the page must go through `read` or `write`. */
export const UNCACHED = -2;
/** Added to an offset from `translate`: it is not remembered, and each load and store goes to `watched` too. */
export const WATCHED = 1;
/** From `read`: nothing answered. */
export const BUS_TIMEOUT = -1;

/** The MMU and everything behind it. Addresses are unsigned virtual addresses. */
export interface MemorySystem {
  /**
   * The offset in `ram` of the page that holds `address`, or PAGE_FAULT, or UNCACHED (never for a fetch).
   * The processor may remember an offset, for that kind of access, until the page is flushed.
   */
  translate(address: number, access: Access): number;
  /** One bus cycle on an UNCACHED page; it never crosses a page. Returns an unsigned value or BUS_TIMEOUT. */
  read(address: number, size: AccessSize): number;
  /** Returns false when nothing answered. */
  write(address: number, size: AccessSize, value: number): boolean;
  /** After a load from a WATCHED page, or before a store. A restarted instruction repeats its loads. */
  watched?(address: number, size: AccessSize, access: 'read' | 'write', value: number): void;
}

export const Vector = {
  busError: 2,
  addressError: 3,
  illegalInstruction: 4,
  zeroDivide: 5,
  chk: 6,
  trapV: 7,
  privilegeViolation: 8,
  trace: 9,
  lineA: 10,
  lineF: 11,
  formatError: 14,
  /** TRAP #n is `trap + n`. */
  trap: 32,
} as const;

export type Stop =
  /** The instruction count reached the limit, or `yieldAfterInstruction` was called. */
  | { kind: 'limit' }
  /** The next instruction is at a breakpoint. */
  | { kind: 'breakpoint' }
  /**
   * Registers are as before the instruction and it is not counted, so running on restarts it. A restart after a
   * page fault gives the right result, and never repeats a cycle on an UNCACHED page.
   */
  | { kind: 'page-fault' | 'bus-timeout'; address: number; access: Access }
  /**
   * `instructionAddress` is the instruction that raised it. The program counter is as the 68020 would stack it:
   * past the instruction for TRAP, CHK, TRAPV and a zero divide (which are counted), at it for the rest.
   */
  | { kind: 'exception'; vector: number; instructionAddress: number };

/** Every programmer-visible register, as plain data. */
export interface Registers {
  /** D0-D7, then A0-A7; A7 is the active stack pointer. */
  general: Int32Array;
  pc: number;
  sr: number;
  /** Inactive stack pointers, 68020 control registers and 68881 control registers. */
  control: Int32Array;
  /** FP0-FP7. */
  float: Float64Array;
}

export const D0 = 0;
export const D1 = 1;
export const A0 = 8;
export const A1 = 9;
export const A6 = 14;
export const A7 = 15;

export interface FrameChanges {
  frames: number[];
  /** Stands for the present, in the next question. */
  mark: number;
}

export interface Processor {
  /** Physical memory. Whoever writes it from outside then calls `noteWrite`. */
  readonly ram: Uint8Array;
  /** The live registers. Valid between runs; `pc` (the current instruction) is valid in a bus cycle too. */
  readonly general: Int32Array;
  readonly float: Float64Array;
  pc: number;
  sr: number;
  /** Instructions completed so far. Exact inside `MemorySystem.read` and `write` as well. */
  instructionCount: number;

  /** Runs until `instructionCount` is `limit`, or something stops it first. */
  run(limit: number): Stop;
  /** From inside a bus cycle: ends the run once the current instruction is complete. */
  yieldAfterInstruction(): void;

  /** Into a new record, unless one is given. */
  saveRegisters(into?: Registers): Registers;
  loadRegisters(registers: Registers): void;

  /** Forgets what `translate` said about one virtual page, or about all. Caches never change behaviour. */
  flushPage(address: number): void;
  flushAllPages(): void;
  /** Physical memory changed behind the processor's back (DMA, the pager, a system call): it may have held code. */
  noteWrite(physicalAddress: number, length: number): void;
  /** Every frame that has been written since a mark, and perhaps others. At mark 0 all memory was zeros. */
  framesWrittenSince(mark: number): FrameChanges;

  /** Virtual addresses to stop before. A run that starts at one executes it only if `stepOver` is set. */
  setBreakpoints(addresses: readonly number[]): void;
  /** Cleared by the next run. */
  stepOver: boolean;
}
