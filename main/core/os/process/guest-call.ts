// The system calling guest code: a main program, a driver's initialisation routine, a `qsort` comparison.
import { userRegisters } from '../../cpu/create-processor.ts';
import { A1, A7, type Registers } from '../../cpu/processor.ts';
import { roundUp } from '../../support/bytes.ts';
import { RETURN_ADDRESS } from '../loader/linkage.ts';
import type { GuestMemory } from '../memory/guest-memory.ts';
import type { ProcessContext } from './context.ts';
import type { Process } from './process.ts';
import { callFrame, type Frame, type Suspend } from './task.ts';

/** The one task that the processor runs, rather than a `step`. */
export const GUEST_TASK = 'guest';
export const DEFAULT_STACK_SIZE = 4 << 20;

/** `byAddress` is copied to the stack, and its address passed. */
export type GuestArgument = { long: number } | { word: number } | { byAddress: Uint8Array };

export interface GuestState {
  registers: Registers;
  /** The program that it runs in, as a place in `Process.programs`. */
  level: number;
  /** The stack pointer once the routine has returned. */
  stackBase: number;
  /** Where the `byAddress` arguments are. */
  copies: { address: number; length: number }[];
  /** A main program: returning from it is an exit. */
  main?: boolean;
}

export interface GuestResult {
  d0: number;
  a0: number;
  /** The `byAddress` arguments, in order, as the routine left them. */
  copies: Uint8Array[];
}

export const guestStateOf = (frame: Frame): GuestState | undefined =>
  frame.task === GUEST_TASK ? (frame.state as GuestState) : undefined;

/** The guest code of the running program, outermost first. */
export function guestStates(process: Process): GuestState[] {
  const level = process.programs.length - 1;
  return process.frames.map(guestStateOf).filter((guest): guest is GuestState => guest?.level === level);
}

export function allocateStack(
  { kernel, process, program }: ProcessContext,
  size: number,
): { start: number; end: number } {
  const start = kernel.pager.allocate(process.id, size, 'stack', 'write');
  program.stack = { start, end: start + roundUp(size, 4) };
  return program.stack;
}

/** Builds a call on the stack below `stackTop`, and the registers with which it starts. */
export function prepareCall(
  memory: GuestMemory,
  stackTop: number,
  routine: number,
  routineArguments: readonly GuestArgument[],
  returnAddress = RETURN_ADDRESS,
): Omit<GuestState, 'level'> {
  let top = stackTop & ~3;
  const copies: GuestState['copies'] = [];
  const slots = routineArguments.map((argument): [2 | 4, number] => {
    if ('word' in argument) return [2, argument.word];
    if ('long' in argument) return [4, argument.long];
    top -= roundUp(argument.byAddress.length, 4);
    memory.writeBytes(top, argument.byAddress);
    copies.push({ address: top, length: argument.byAddress.length });
    return [4, top];
  });
  for (const [size, value] of [...slots.reverse(), [4, returnAddress] as const]) {
    top -= size;
    memory.write(top, size, value);
  }
  const registers = userRegisters();
  registers.general[A7] = top;
  registers.pc = routine;
  return { registers, stackBase: top + 4, copies };
}

export function guestFrame(
  context: ProcessContext,
  routine: number,
  routineArguments: readonly GuestArgument[],
  { main, staticLink = 0 }: { main?: boolean; staticLink?: number } = {},
): Frame {
  const { process, program, memory } = context;
  const caller = guestStates(process).at(-1);
  const stackTop = caller?.registers.general[A7] ?? (program.stack ?? allocateStack(context, DEFAULT_STACK_SIZE)).end;
  const call = prepareCall(memory, stackTop, routine, routineArguments);
  call.registers.general[A1] = staticLink;
  const state: GuestState = { ...call, level: process.programs.length - 1, main };
  return { task: GUEST_TASK, state };
}

/** Runs a guest routine in the current program; the caller's next step reads `guestResultIn`. */
export function callGuest(
  context: ProcessContext,
  routine: number,
  routineArguments: readonly GuestArgument[],
): Suspend {
  return callFrame(guestFrame(context, routine, routineArguments));
}

export const guestResultIn = ({ outcome }: ProcessContext): GuestResult => outcome?.value as GuestResult;
