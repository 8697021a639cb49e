// The registers as numbered slots, and where everything lies in the one buffer that the interpreter and translated
// code share.
import type { Registers } from './processor.ts';

/** Slots 0-15 are D0-D7 and A0-A7. */
export const Slot = {
  /** N, Z, V and C are kept as the operation that last set them: see instructions/flags.ts. */
  flagKind: 16,
  flagLeft: 17,
  flagRight: 18,
  extend: 19,
  /** FP0-FP7 have slot numbers too, but their values are doubles and live apart. */
  fp0: 20,
  /** The condition code nibble of FPSR. `Registers.control` starts here. */
  floatCondition: 28,
  fpcr: 29,
  fpsr: 30,
  fpiar: 31,
  usp: 32,
  isp: 33,
  msp: 34,
  vbr: 35,
  sfc: 36,
  dfc: 37,
  cacr: 38,
  caar: 39,
  /** The bus reads that a faulted instruction has made already: see bus-replay.ts. `control` has them only then. */
  replayPc: 40,
  replayCount: 41,
  replayCycles: 42,
  /** The upper byte of SR, in place. */
  system: 106,
} as const;

export const SLOT_COUNT = Slot.system + 1;

export const isFloatSlot = (slot: number): boolean => slot >= Slot.fp0 && slot < Slot.fp0 + 8;

export const StatusBit = { traceAll: 0x8000, traceFlow: 0x4000, supervisor: 0x2000, master: 0x1000 } as const;

/** Byte offsets. The page cache is large but sparse: the host commits only the parts that are touched. */
export const Layout = {
  slots: 0,
  floats: 0x200,
  /** What translated code leaves for the run loop. */
  exitPc: 0x240,
  exitReason: 0x244,
  exitRegion: 0x248,
  /** The computed jump by which it left. */
  exitFrom: 0x24c,
  /** Where translated code assembles an operand that lies across two pages. */
  bounceBuffers: 0x400,
  entryCache: 0x1_0000,
  pageCache: 0x5_0000,
  ram: 0x45_0000,
} as const;

/** All zero, in user mode. */
export function userRegisters(): Registers {
  return {
    general: new Int32Array(16),
    pc: 0,
    sr: 0,
    control: new Int32Array(Slot.replayPc - Slot.floatCondition),
    float: new Float64Array(8),
  };
}
