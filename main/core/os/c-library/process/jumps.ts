// `setjmp` and `longjmp`. A jmp_buf holds a seal, the return address and the registers that a call preserves.
import { A7 } from '../../../cpu/processor.ts';
import type { CallContext } from '../../calls/routine.ts';
import { FaultError, fault } from '../../process/fault.ts';
import { FaultStatus } from '../../status/codes.ts';
import { define, type LibraryPart, readLongs, writeLongs } from '../calling.ts';

/** D2-D7, A2-A6 and the stack pointer. */
const GENERAL_REGISTERS = [2, 3, 4, 5, 6, 7, 10, 11, 12, 13, 14, A7];
const FLOAT_REGISTERS = [2, 3, 4, 5, 6, 7];
const FLOATS_OFFSET = 4 * (2 + GENERAL_REGISTERS.length);
/** At `setjmp`, a compiler may not yet have popped the arguments of earlier calls: this many bytes are allowed for. */
const UNPOPPED_ARGUMENTS = 256;

/** Tells a buffer that `setjmp` filled from one that it did not, or that has been overwritten since. */
const sealOf = (values: number[]) => values.reduce((seal, value) => (Math.imul(seal, 31) + value) | 0, 0x4a4d50);

function setJump(call: CallContext): number {
  const { memory, registers } = call;
  const buffer = call.takeAddress();
  const returnAddress = memory.readSigned(registers.general[A7], 4);
  const values = [returnAddress, ...GENERAL_REGISTERS.map((register) => registers.general[register])];
  writeLongs(call, buffer, [sealOf(values), ...values]);
  for (const [index, register] of FLOAT_REGISTERS.entries()) {
    memory.writeReal(buffer + FLOATS_OFFSET + 8 * index, 8, registers.float[register]);
  }
  return 0;
}

function longJump(call: CallContext): number {
  const { memory, registers } = call;
  const [buffer, result] = [call.takeAddress(), call.takeLong()];
  const [seal, ...values] = readLongs(call, buffer, FLOATS_OFFSET / 4);
  const [returnAddress, ...saved] = values;
  const stackPointer = saved[GENERAL_REGISTERS.indexOf(A7)];
  const refuse = (cause: string) => new FaultError(fault(FaultStatus.accessViolation, `longjmp: ${cause}`));
  if (seal !== sealOf(values)) throw refuse('setjmp did not fill this jmp_buf, or it has been overwritten');
  if (stackPointer + UNPOPPED_ARGUMENTS < registers.general[A7])
    throw refuse('the routine that called setjmp has returned');

  for (const [index, register] of GENERAL_REGISTERS.entries()) registers.general[register] = saved[index];
  for (const [index, register] of FLOAT_REGISTERS.entries()) {
    registers.float[register] = memory.readReal(buffer + FLOATS_OFFSET + 8 * index, 8);
  }
  // The stub returns through this slot, which later calls have reused.
  memory.write(stackPointer, 4, returnAddress);
  return result || 1;
}

export const jumps: LibraryPart = {
  routines: [define('setjmp _setjmp sigsetjmp __sigsetjmp', setJump), define('longjmp _longjmp siglongjmp', longJump)],
};
