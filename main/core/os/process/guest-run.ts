// Runs guest code on the processor, and deals with whatever stops it: a page fault, a system call, an exception.
import { A0, A7, D0, PAGE_SIZE, type Registers, type Stop, Vector } from '../../cpu/processor.ts';
import { invokeRoutine } from '../calls/routine.ts';
import { findExport } from '../loader/image.ts';
import { linkAt, RETURN_ADDRESS, SYSTEM_CALL_TRAP } from '../loader/linkage.ts';
import { traceStack } from '../loader/traceback.ts';
import { FaultStatus, LoaderStatus, MappingStatus } from '../status/codes.ts';
import type { ProcessContext } from './context.ts';
import { accessFault, FaultError, fault } from './fault.ts';
import { type GuestResult, type GuestState, guestStateOf, guestStates } from './guest-call.ts';
import { finishFrame } from './step.ts';

const TRAP_COUNT = 16;
/** How far below the stack an address may be and still count as an overflow of it. */
const GUARD_SIZE = 16 * PAGE_SIZE;

const STATUS_BY_VECTOR: Record<number, number> = {
  [Vector.addressError]: FaultStatus.oddAddress,
  [Vector.zeroDivide]: FaultStatus.zeroDivide,
  [Vector.chk]: FaultStatus.chk,
  [Vector.trapV]: FaultStatus.overflow,
  [Vector.privilegeViolation]: FaultStatus.privilegeViolation,
  [Vector.lineA]: FaultStatus.unimplementedInstruction,
  [Vector.lineF]: FaultStatus.unimplementedInstruction,
};

/** `holder` is a guest frame's state, or the interrupt in service. Throws a FaultError for a fault. */
export function runGuest(context: ProcessContext, holder: { registers: Registers }, until: number): void {
  const { kernel, process } = context;
  const { processor, mmu, clock } = kernel.machine;
  mmu.activate(process.id);
  processor.loadRegisters(holder.registers);
  const countBefore = processor.instructionCount;
  const stop = processor.run(clock.instructionCountAt(until));
  processor.saveRegisters(holder.registers);
  kernel.events.emit('guestRan', { process, instructions: processor.instructionCount - countBefore });
  if (stop.kind === 'breakpoint') kernel.events.emit('breakpoint', { process, address: holder.registers.pc });
  else if (stop.kind === 'exception') handleException(context, holder.registers, stop);
  else if (stop.kind === 'bus-timeout')
    throw new FaultError(accessFault(stop.address, stop.access, FaultStatus.busTimeout));
  else if (stop.kind === 'page-fault') handlePageFault(context, stop);
}

function handlePageFault(context: ProcessContext, { address, access }: Extract<Stop, { address: number }>): void {
  const { kernel, process, program } = context;
  const { pager } = kernel;
  const region = pager.regionAt(process.id, address);
  if (region?.access === 'write' || (region?.access === 'read' && access !== 'write')) {
    if (kernel.state.interrupt) throw new FaultError(accessFault(address, access, FaultStatus.interruptPageFault));
    pager.frameFor(process.id, address);
    return;
  }
  const belowStack = program.stack ? program.stack.start - address : 0;
  if (belowStack > 0 && belowStack <= GUARD_SIZE && kernel.machine.processor.general[A7] - address < GUARD_SIZE) {
    throw new FaultError({ ...fault(MappingStatus.guardFault, 'the stack overflowed'), address });
  }
  throw new FaultError(accessFault(address, access));
}

function handleException(context: ProcessContext, registers: Registers, stop: Extract<Stop, { vector: number }>): void {
  const trap = stop.vector - Vector.trap;
  if (trap < 0 || trap >= TRAP_COUNT) {
    const ending = fault(STATUS_BY_VECTOR[stop.vector] ?? FaultStatus.illegalInstruction);
    // The program counter may be past the instruction, and on the next line.
    const traceback = traceStack(context, { ...registers, pc: stop.instructionAddress });
    throw new FaultError({ ...ending, traceback });
  }
  if (trap === SYSTEM_CALL_TRAP) {
    handleSystemCall(context, registers, stop.instructionAddress);
    return;
  }
  const handler = context.kernel.subsystems.find(({ traps }) => traps?.[trap])?.traps?.[trap];
  if (!handler) throw new FaultError(fault(FaultStatus.undefinedTrap));
  handler(context, registers);
}

function handleSystemCall(context: ProcessContext, registers: Registers, stub: number): void {
  const { kernel, process } = context;
  const guest = kernel.state.interrupt ? undefined : dropAbandonedFrames(context, registers);
  if (stub === RETURN_ADDRESS && guest) {
    returnToSystem(context, guest);
    return;
  }
  const link = linkAt(kernel, stub);
  if (!link) throw new FaultError(fault(FaultStatus.invalidCall));
  const routine = kernel.catalogue.routines.get(link.name);
  if (routine) {
    invokeRoutine(context, registers, routine, link.gnuConvention);
    return;
  }
  const lateAddress = findExport(process.images, link.name);
  if (lateAddress === undefined)
    throw new FaultError(fault(LoaderStatus.undefinedGlobal, `${link.name} is not defined`));
  registers.pc = lateAddress;
}

/** A `longjmp` or a `goto` may have left a routine that the system called. Its frames go when we next look. */
function dropAbandonedFrames({ process, program }: ProcessContext, registers: Registers): GuestState | undefined {
  const top = guestStateOf(process.frames[process.frames.length - 1]);
  const stackPointer = registers.general[A7];
  if (!top || stackPointer <= top.stackBase || stackPointer > (program.stack?.end ?? 0)) return top;
  const survivor = guestStates(process).findLast(({ stackBase }) => stackPointer <= stackBase) ?? top;
  survivor.registers = registers;
  process.frames.length = process.frames.findIndex(({ state }) => state === survivor) + 1;
  return survivor;
}

function returnToSystem(context: ProcessContext, { registers, copies, main }: GuestState): void {
  if (main) throw new FaultError({ kind: 'exit', status: context.program.severity });
  const value: GuestResult = {
    d0: registers.general[D0],
    a0: registers.general[A0],
    copies: copies.map(({ address, length }) => context.memory.readBytes(address, length)),
  };
  finishFrame(context, { value });
}
