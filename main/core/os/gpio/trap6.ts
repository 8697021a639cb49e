// Trap 6, by which the interrupt side reaches the system, and /lib/pbu_int_lib, the stubs that execute it.
import { A7, D0, D1, type Registers } from '../../cpu/processor.ts';
import { viewOf } from '../../support/bytes.ts';
import { hex } from '../../support/text.ts';
import { writeObject } from '../../toolchain/elf/write-object.ts';
import type { SystemCall } from '../calls/define-call.ts';
import { invokeRoutine } from '../calls/routine.ts';
import { stubFor } from '../loader/linkage.ts';
import type { ProcessContext } from '../process/context.ts';
import { accessFault, FaultError, fault } from '../process/fault.ts';
import { FaultStatus } from '../status/codes.ts';
import { pbuFamily } from './calls/pbu-family.ts';
import { HIGHEST_USER_ADDRESS } from './calls/types.ts';
import { returnFromInterrupt, startInterrupt } from './interrupts.ts';
import { acquiredUnit } from './state.ts';
import { PbuStatus } from './statuses.ts';

export const GPIO_TRAP = 6;
const RETURN_CODE = 0;
/** Runs a unit's handler as though it had interrupted. The unit is the first argument. */
const SIMULATE_CODE = 99;

/** By the value in D1. Codes above 8 are Backplane's own: Apollo's library did without the kernel for those. */
const ROUTINES: Record<number, string> = {
  1: 'pbu2_$map',
  2: 'pbu2_$unmap',
  3: 'pbu_$device_interrupting',
  4: 'pbu_$dma_start',
  5: 'pbu_$dma_stop',
  6: 'pbu_$advance_ec',
  7: 'pbu2_$dma_start',
  8: 'pbu2_$dma_stop',
  257: 'pbu_$map',
  258: 'pbu_$unmap',
  259: 'pbu_$enable_device',
  260: 'pbu_$disable_device',
};

const Opcode = { moveLongToD1: 0x223c, trap6: 0x4e46, rts: 0x4e75 };
const STUB_SIZE = 10;

export function interruptLibrary(): Uint8Array {
  const routines = Object.entries(ROUTINES);
  const bytes = new Uint8Array(routines.length * STUB_SIZE);
  for (const [index, [code]] of routines.entries()) {
    const stub = viewOf(bytes.subarray(index * STUB_SIZE));
    stub.setUint16(0, Opcode.moveLongToD1);
    stub.setUint32(2, Number(code));
    stub.setUint16(6, Opcode.trap6);
    stub.setUint16(8, Opcode.rts);
  }
  return writeObject({
    moduleName: 'pbu_int_lib',
    sections: [{ name: '.text', kind: 'code', size: bytes.length, alignment: 4, bytes, relocations: [] }],
    symbols: routines.map(([, name], index) => ({
      name,
      section: 0,
      value: index * STUB_SIZE,
      size: STUB_SIZE,
      binding: 'global',
      kind: 'routine',
    })),
    absoluteModules: [],
    inlibs: [],
  });
}

/** Nothing can be paged in during an interrupt. A buffer is only named, not touched. */
function checkArguments({ kernel, memory }: ProcessContext, stackPointer: number, { parameters }: SystemCall): void {
  for (const [index, { name }] of parameters.entries()) {
    const address = memory.read(stackPointer + 4 * (index + 1), 4);
    if (address > HIGHEST_USER_ADDRESS) {
      throw new FaultError(fault(PbuStatus.protectionViolation, `${name} is at ${hex(address)}, above user space`));
    }
    const isAbsent = !kernel.machine.mmu.entryAt(memory.space, address) && kernel.pager.regionAt(memory.space, address);
    if (kernel.state.interrupt && name !== 'buffer' && isAbsent) {
      throw new FaultError(accessFault(address, 'read', FaultStatus.interruptPageFault));
    }
  }
}

export function handleTrap6(context: ProcessContext, registers: Registers): void {
  const { kernel, memory } = context;
  const { interrupt } = kernel.state;
  const code = registers.general[D1];
  if (code === RETURN_CODE && interrupt) {
    returnFromInterrupt(kernel, interrupt, registers.general[D0]);
    return;
  }
  const routine = pbuFamily.calls.find(({ name }) => name === ROUTINES[code]);
  if (!routine && (code !== SIMULATE_CODE || interrupt)) {
    throw new FaultError(fault(PbuStatus.illegalTrapCode, `D1 is ${code}`));
  }
  const stackPointer = registers.general[A7] >>> 0;
  if (stackPointer > HIGHEST_USER_ADDRESS) throw new FaultError(fault(PbuStatus.illegalUsp));
  if (!routine) {
    startInterrupt(kernel, acquiredUnit(context, memory.read(memory.read(stackPointer + 4, 4), 2)).unit);
    return;
  }
  // A stub has no frame. Returning through the system's own stub instead lets a traceback find the caller.
  if (memory.peekNumber(registers.pc, 2) === Opcode.rts) registers.pc = stubFor(kernel, routine.name) + 2;
  checkArguments(context, stackPointer, routine);
  invokeRoutine(context, registers, routine);
}
