// Which routine's frame holds some bytes of a stack, and later, whether that routine has returned.
import { A7 } from '../../../cpu/processor.ts';
import { debugInfoOf, imageAt } from '../../../os/loader/image.ts';
import { isStub } from '../../../os/loader/linkage.ts';
import { walkStack } from '../../../os/loader/traceback.ts';
import { ProcessContext } from '../../../os/process/context.ts';
import { guestStateOf, guestStates } from '../../../os/process/guest-call.ts';
import type { Site } from '../../sites.ts';
import { type CaseFile, overlaps, type Span } from '../case-file.ts';

/** From the routine's stack pointer up to and including its return address. */
export interface StackFrame extends Span {
  /** The program's place in `Process.programs`. */
  level: number;
  /** Absent for bytes that were below every frame already. */
  returnAddress?: number;
  /** Where the routine stood when the frame was noted. */
  site?: Site;
}

/** `ended`: its program runs no code any more, and is on its way out. */
export type FrameState = 'live' | 'returned' | 'ended';

const DEEPEST_SEARCH = 200;

/** The frames that hold any of these bytes. Ask during a system call. */
export function framesHolding({ kernel, sites }: CaseFile, span: Span): StackFrame[] {
  const process = kernel.findProcess(span.space);
  if (!process || kernel.state.interrupt) return [];
  const context = new ProcessContext(kernel, process);
  const { stack } = context.program;
  const guests = guestStates(process).reverse();
  if (!stack || guests.length === 0 || span.address < stack.start || span.address >= stack.end) return [];
  const base = { space: span.space, level: process.programs.length - 1 };
  const frames: StackFrame[] = [
    { ...base, address: stack.start, length: guests[0].registers.general[A7] - stack.start },
  ];
  for (const guest of guests) {
    for (const { address, registers } of walkStack(context, guest.registers)) {
      const image = imageAt(process, address);
      const caller = image && debugInfoOf(image).unwind(address, registers, (at) => context.memory.peekLong(at));
      const start = registers[A7];
      if (!caller || start >= span.address + span.length || frames.length > DEEPEST_SEARCH) break;
      const length = caller.registers[A7] - start;
      frames.push({
        ...base,
        address: start,
        length,
        returnAddress: caller.returnAddress,
        site: sites.at(process, address),
      });
    }
  }
  return frames.filter((frame) => overlaps(frame, span));
}

export function stateOfFrame({ kernel, sites }: CaseFile, frame: StackFrame): FrameState {
  const process = kernel.findProcess(frame.space);
  if (!process || process.programs.length <= frame.level) return 'ended';
  const guest = process.frames.map(guestStateOf).findLast((each) => each?.level === frame.level);
  if (!guest) return process.programs.length - 1 > frame.level ? 'returned' : 'ended';
  const context = new ProcessContext(kernel, process);
  const end = frame.address + frame.length;
  if (context.memory.peekLong(end - 4) !== frame.returnAddress) return 'returned';
  // Its UCSD process is waiting, while another runs on a stack of its own.
  const { stack } = process.programs[frame.level];
  if (stack && (end <= stack.start || end > stack.end)) return 'live';
  const isExecuting = sites.process === process && sites.instruction !== undefined && !kernel.state.interrupt;
  const { general, pc } = isExecuting ? kernel.machine.processor : guest.registers;
  if (general[A7] >= end) return 'returned';
  // A newer frame may cover the old one without having stored anything there. Only at a call is a walk sure to be right.
  if (isExecuting || !isStub(pc) || guest.stackBase < end) return 'live';
  const inside = [...walkStack(context, guest.registers)];
  const callerAt = inside.findIndex(({ registers }) => registers[A7] >= end);
  return callerAt < 0 || inside[callerAt].registers[A7] === end ? 'live' : 'returned';
}
