// Where a routine, at one instruction, keeps what its caller needs back; and the step to that caller.

export const FRAME_POINTER = 14;
export const STACK_POINTER = 15;

export interface FrameLayout {
  /** The frame's address, which is the stack pointer before the call, is this register plus `offset`. */
  base: number;
  offset: number;
  /** By register, D0 to A7: the offset from the frame's address at which the caller's value lies. */
  saved: ReadonlyMap<number, number>;
}

export interface Caller {
  returnAddress: number;
  registers: Int32Array;
}

export type ReadLong = (address: number) => number | undefined;

/** Between `link a6` and `unlk a6`. */
export const LINKED_FRAME: FrameLayout = { base: FRAME_POINTER, offset: 8, saved: new Map([[FRAME_POINTER, -8]]) };

export function callerOf(layout: FrameLayout, current: Int32Array, readLong: ReadLong): Caller | undefined {
  if (layout.base > STACK_POINTER) return undefined;
  const frame = (current[layout.base] + layout.offset) >>> 0;
  // Every call instruction of this processor leaves the return address in the same place.
  const returnAddress = readLong((frame - 4) >>> 0);
  if (returnAddress === undefined) return undefined;
  const registers = current.slice();
  for (const [register, offset] of layout.saved) {
    if (register < STACK_POINTER) registers[register] = readLong((frame + offset) >>> 0) ?? current[register];
  }
  registers[STACK_POINTER] = frame;
  return { returnAddress: returnAddress >>> 0, registers };
}
