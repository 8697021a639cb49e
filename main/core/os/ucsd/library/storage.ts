// The heap, with mark and release, and what compiled code calls when one of its checks fails.
import { TICKS_PER_SECOND } from '../../../machine/clock.ts';
import { roundUp } from '../../../support/bytes.ts';
import { LIMITS } from '../../../support/limits.ts';
import { hex } from '../../../support/text.ts';
import type { CallContext } from '../../calls/routine.ts';
import { PascalStatus } from '../../pascal-library/statuses.ts';
import { defineData } from '../../process/process.ts';
import type { Suspend } from '../../process/task.ts';
import { StatusError } from '../../status/status.ts';
import { ErrorNumber, raiseError } from '../errors.ts';
import { entry } from '../routine.ts';

const MOST_WORDS = 32767;
const SPARE_GRAIN = 256;

/** `sinceMark` has the live blocks from the oldest mark on, in order. A mark is itself a block. */
const storage = defineData<{ sinceMark: number[]; spare?: number }>('ucsd-storage', () => ({ sinceMark: [] }));

/** 0 if there is no room. */
function allocate({ heap, program }: CallContext, size: number): number {
  const { sinceMark } = storage.of(program);
  const address = heap.allocate(size);
  if (address !== 0 && sinceMark.length > 0) sinceMark.push(address);
  return address;
}

function dispose(call: CallContext, address: number): Suspend | undefined {
  if (address === 0) return raiseError(call, ErrorNumber.nilPointer);
  const { sinceMark } = storage.of(call.program);
  const index = sinceMark.lastIndexOf(address);
  if (index >= 0) sinceMark.splice(index, 1);
  if (call.releaseStorage(address)) return undefined;
  throw new StatusError(PascalStatus.disposeUnallocated, { detail: `the pointer is ${hex(address)}` });
}

/** Zeros, of at least that size, to stand in for a variable that could not be reached. */
function spareStorage({ heap, memory, program }: CallContext, size: number): number {
  const state = storage.of(program);
  if (state.spare === undefined || (heap.sizeOf(state.spare) ?? 0) < size)
    state.spare = heap.allocate(roundUp(size, SPARE_GRAIN));
  if (state.spare !== 0) memory.writeBytes(state.spare, new Uint8Array(size));
  return state.spare;
}

/** A check may fail in an interrupt routine too, which then faults. */
const CHECK_ROUTINES = [
  entry('error', (call) => raiseError(call, call.takeLong())),
  entry('spare', (call) => {
    const [error, size] = [call.takeLong(), call.takeLong()];
    const handling = raiseError(call, error);
    call.setResult(spareStorage(call, size));
    return handling;
  }),
].map((routine) => ({ ...routine, interruptSide: true }));

export const STORAGE_ROUTINES = [
  ...CHECK_ROUTINES,
  // The p-System's stack and heap grow towards each other, so running out of either is a stack overflow.
  entry('new', (call) => allocate(call, call.takeLong()) || raiseError(call, ErrorNumber.stackOverflow)),
  entry('dispose', (call) => dispose(call, call.takeAddress())),
  entry('varnew', (call) => {
    const [pointer, words] = [call.takeAddress(), call.takeLong()];
    const address = words > 0 ? allocate(call, 2 * words) : 0;
    call.memory.write(pointer, 4, address);
    return address === 0 ? 0 : words;
  }),
  entry('vardispose', (call) => {
    const pointer = call.takeAddress();
    const address = call.memory.read(pointer, 4);
    call.memory.write(pointer, 4, 0);
    return dispose(call, address);
  }),
  entry('mark', (call) => {
    const mark = call.heap.allocate(1);
    if (mark === 0) return raiseError(call, ErrorNumber.stackOverflow);
    storage.of(call.program).sinceMark.push(mark);
    return void call.memory.write(call.takeAddress(), 4, mark);
  }),
  entry('release', (call) => {
    const { sinceMark } = storage.of(call.program);
    const index = sinceMark.lastIndexOf(call.takeAddress());
    // The mark stays, since a program may release to it again.
    for (const address of index < 0 ? [] : sinceMark.splice(index + 1).reverse()) call.heap.release(address);
    return undefined;
  }),
  entry('memavail', ({ program }) => Math.min(MOST_WORDS, (LIMITS.heap - program.heap.reservedBytes) >> 1)),
  entry('halt', (call) => raiseError(call, ErrorNumber.halt)),
  entry('time', (call) => {
    const sixtieths = Math.floor((call.kernel.now * 60) / TICKS_PER_SECOND);
    call.memory.write(call.takeAddress(), 2, sixtieths >>> 16);
    return void call.memory.write(call.takeAddress(), 2, sixtieths & 0xffff);
  }),
];
