// The instructions around a frame's place, each with its source line.
import { disassemble } from '../../cpu/disassemble.ts';
import type { Kernel } from '../../os/kernel.ts';
import { debugInfoOf } from '../../os/loader/image.ts';
import { GuestMemory } from '../../os/memory/guest-memory.ts';
import { viewOf } from '../../support/bytes.ts';
import { hex } from '../../support/text.ts';
import type { StackFrame } from './call-stack.ts';
import { sourceOf } from './images.ts';

export interface Instruction {
  address: number;
  words: string;
  text: string;
  line?: number;
}

/** Of a long routine, only about this many bytes on either side are shown. */
const REACH = 1024;
/** Of code that belongs to no routine. */
const SHORT_REACH = 16;

export function instructionsAround(
  kernel: Kernel,
  { process, image, address, resumeAddress }: StackFrame,
): Instruction[] {
  const memory = new GuestMemory(kernel, process.id);
  const source = image && sourceOf(image);
  const extent = source?.extentAt(address) ?? { start: resumeAddress & ~1, end: resumeAddress + SHORT_REACH };
  // Decoding must begin where an instruction does.
  const nearby = source?.statements.findLast((each) => each.address >= extent.start && each.address <= address - REACH);
  const readWord = (at: number) => viewOf(memory.peek(at, 2) ?? new Uint8Array(2)).getUint16(0);
  const instructions: Instruction[] = [];
  for (let at = nearby?.address ?? extent.start; at < Math.min(extent.end, address + REACH) && memory.peek(at, 2); ) {
    const { text, length } = disassemble(readWord, at);
    const words = Array.from({ length: length / 2 }, (_, index) => hex(readWord(at + 2 * index), 4)).join(' ');
    const info = image && debugInfoOf(image);
    instructions.push({ address: at, words, text, line: info?.locate(at).line });
    at += length;
  }
  return instructions;
}
