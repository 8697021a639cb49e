// How C calls the library. Integers and pointers travel alike under both compilers; reals and structs do not:
// our cc passes the address of a double result as a hidden first argument, while GCC expects the result in FP0.
import { D0, D1 } from '../../cpu/processor.ts';
import { decodeBytes, decodeLatin1, encodeLatin1 } from '../../support/text.ts';
import type { CallContext, SystemRoutine, SystemVariable } from '../calls/routine.ts';
import { variableAddress } from '../loader/linkage.ts';
import type { ProcessContext } from '../process/context.ts';
import { Suspend } from '../process/task.ts';

export const NULL = 0;
export const EOF = -1;

/** A routine that gives an integer, a pointer or nothing. `names` are its aliases, separated by blanks. */
export function define<Memo = Record<string, unknown>>(
  names: string,
  run: (call: CallContext<Memo>) => number | Suspend | undefined,
): SystemRoutine[] {
  const invoke = (call: CallContext) => {
    const result = run(call as CallContext<Memo>);
    return result instanceof Suspend ? result : call.setResult(result ?? 0);
  };
  return names.split(' ').map((name) => ({ name, invoke }));
}

/** A routine that gives a double. */
export function defineReal(names: string, run: (call: CallContext) => number): SystemRoutine[] {
  return define(names, (call) => {
    if (call.gnuConvention) {
      call.registers.float[0] = run(call);
      return undefined;
    }
    const result = call.takeAddress();
    call.memory.writeReal(result, 8, run(call));
    return result;
  });
}

/** A routine that gives a float, which our cc expects as bits in D0. */
export function defineFloat(names: string, run: (call: CallContext) => number): SystemRoutine[] {
  return define(names, (call) => {
    const value = Float32Array.of(run(call));
    if (call.gnuConvention) call.registers.float[0] = value[0];
    return new Int32Array(value.buffer)[0];
  });
}

/** A routine that gives GCC's `long long`, in D0 and D1. */
export function defineWide(names: string, run: (call: CallContext) => bigint): SystemRoutine[] {
  return define(names, (call) => {
    const value = run(call);
    call.registers.general[D1] = Number(BigInt.asIntN(32, value));
    call.registers.general[D0] = Number(BigInt.asIntN(32, value >> 32n));
    return call.registers.general[D0];
  });
}

export const takeFloat = (call: CallContext): number => call.memory.readReal(call.takeSlot(4), 4);

export const takeWide = (call: CallContext): bigint => (BigInt(call.takeLong()) << 32n) | BigInt(call.takeAddress());

/** A `size_t`. */
export const takeSize = (call: CallContext): number => call.takeAddress();

/** C's strings are bytes. They are held here one to a character, so that lengths and indexes are C's. */
export const readString = ({ memory }: ProcessContext, address: number, limit?: number): string =>
  decodeLatin1(memory.readCString(address, limit));

export const takeString = (call: CallContext): string => readString(call, call.takeAddress());

/** A string as text of the system's: a pathname, a variable's name, a message. */
export const takeText = (call: CallContext): string => decodeBytes(call.memory.readCString(call.takeAddress()));

/** Adds the NUL, and returns the address. */
export function writeString({ memory }: ProcessContext, address: number, text: string): number {
  memory.writeBytes(address, encodeLatin1(`${text}\0`));
  return address;
}

/** A copy on the running program's heap, or NULL. */
export function allocateString(context: ProcessContext, text: string): number {
  const address = context.heap.allocate(text.length + 1);
  return address && writeString(context, address, text);
}

export function writeLongs({ memory }: ProcessContext, address: number, values: readonly number[]): number {
  for (const [index, value] of values.entries()) memory.write(address + 4 * index, 4, value);
  return address;
}

export const readLongs = ({ memory }: ProcessContext, address: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => memory.readSigned(address + 4 * index, 4));

/** Moving bytes takes emulated time, about an instruction for each longword, as the real loops would. */
export function spendTimeOn({ kernel }: ProcessContext, bytes: number): void {
  kernel.machine.clock.skip(bytes >>> 2);
}

export interface LibraryVariable extends SystemVariable {
  addressIn(context: ProcessContext): number;
}

/** Guest storage of the library's own: `errno`, or the buffer that `ctime` returns. */
export function defineVariable(name: string, size: number, initial?: SystemVariable['initial']): LibraryVariable {
  return { name, size, initial, addressIn: (context) => variableAddress(context, name) };
}

export function bytesOfLongs(values: readonly number[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * values.length));
  for (const [index, value] of values.entries()) view.setUint32(4 * index, value);
  return new Uint8Array(view.buffer);
}

/** One piece of the library. */
export interface LibraryPart {
  routines: SystemRoutine[][];
  variables?: SystemVariable[];
}
