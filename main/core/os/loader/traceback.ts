// Walks a guest stack, naming each routine and line. It only looks: nothing is paged in.
import { A7, type Registers } from '../../cpu/processor.ts';
import type { ProcessContext } from '../process/context.ts';
import type { CodeLocation } from '../process/fault.ts';
import { guestStates } from '../process/guest-call.ts';
import type { Process } from '../process/process.ts';
import { debugInfoOf, imageAt } from './image.ts';
import { isStub, RETURN_ADDRESS } from './linkage.ts';

/** Of a deeper stack, the innermost and the outermost half of this many levels are kept. */
const MOST_TRACEBACK_LEVELS = 32;
const DEEPEST_WALK = 1 << 20;

export function locateCode(process: Process, address: number): CodeLocation {
  const image = imageAt(process, address);
  return { address, ...(image && debugInfoOf(image).locate(address)) };
}

/** Each active routine, innermost first: an address inside its current instruction, and its registers. */
export function* walkStack(
  { process, memory }: ProcessContext,
  { pc, general }: Pick<Registers, 'pc' | 'general'>,
): Generator<{ address: number; registers: Int32Array }> {
  const readLong = (address: number) => memory.peekLong(address >>> 0);
  let [address, registers] = [pc >>> 0, general];
  if (!imageAt(process, address)) {
    // A system stub, or a call through a bad pointer: either way the return address is on top of the stack.
    if (!isStub(address)) yield { address, registers };
    const returnAddress = readLong(registers[A7]);
    if (returnAddress === undefined || returnAddress === RETURN_ADDRESS) return;
    registers = registers.slice();
    registers[A7] += 4;
    address = returnAddress - 2;
  }
  for (let depth = 0; depth < DEEPEST_WALK; depth++) {
    const image = imageAt(process, address);
    if (!image) return;
    yield { address, registers };
    const caller = debugInfoOf(image).unwind(address, registers, readLong);
    if (!caller || caller.registers[A7] <= registers[A7]) return;
    // The return address itself may belong to the next line.
    [address, registers] = [caller.returnAddress - 2, caller.registers];
  }
}

/** Calls that the compiler expanded in place have no frame, but belong in a traceback. */
function inlinedCallsAt(process: Process, address: number): CodeLocation[] {
  const image = imageAt(process, address);
  return image
    ? debugInfoOf(image)
        .inlinedCalls(address)
        .map((call) => ({ address, ...call }))
    : [];
}

function shorten(process: Process, addresses: number[]): CodeLocation[] {
  const half = MOST_TRACEBACK_LEVELS / 2;
  const omitted = addresses.length - MOST_TRACEBACK_LEVELS;
  const kept = omitted > 0 ? [...addresses.slice(0, half), ...addresses.slice(-half)] : addresses;
  const levels = kept.map((address) => [locateCode(process, address), ...inlinedCallsAt(process, address)]);
  if (omitted > 0) levels[half][0].omittedBefore = omitted;
  return levels.flat();
}

const addressesOn = (context: ProcessContext, registers: Registers) =>
  Array.from(walkStack(context, registers), ({ address }) => address);

export function traceStack(context: ProcessContext, registers: Registers): CodeLocation[] {
  return shorten(context.process, addressesOn(context, registers));
}

/** All the guest code of the running program, through the places where the system called it back. */
export function traceProcess(context: ProcessContext): CodeLocation[] {
  const guests = guestStates(context.process).reverse();
  return shorten(
    context.process,
    guests.flatMap(({ registers }) => addressesOn(context, registers)),
  );
}
