// Gives a routine's instructions their offsets, with each branch as short as will reach, and writes them out.
import { encodeBranch, encodeInstruction } from './encode.ts';
import { fitsByte, fitsWord } from './encode-operands.ts';
import { type CodeBlock, FLOAT_CONDITION, type Instruction } from './instructions.ts';
import { SectionWriter } from './section-writer.ts';

const displacementOf = ({ destination, offset }: Instruction): number => (destination?.offset ?? 0) - offset - 2;

function sizeToReach(branch: Instruction): number {
  const displacement = displacementOf(branch);
  // A displacement byte of zero means that a word follows, and the 68881 has no byte form.
  if (fitsByte(displacement) && displacement !== 0 && !(branch.code & FLOAT_CONDITION)) return 1;
  return fitsWord(displacement) ? 2 : 4;
}

/** Branches start short and only ever grow, so this ends. */
function placeInstructions(blocks: readonly CodeBlock[]): void {
  const scratch = new SectionWriter();
  const lengths: number[] = [];
  const branches: Instruction[] = [];
  for (const { instructions } of blocks) {
    for (const instruction of instructions) {
      scratch.length = 0;
      encodeInstruction(scratch, instruction);
      lengths.push(scratch.length);
      if (instruction.op === 'bcc') branches.push(instruction);
    }
  }
  for (let grew = true; grew; ) {
    let offset = 0;
    let number = 0;
    for (const block of blocks) {
      block.offset = offset;
      for (const instruction of block.instructions) {
        instruction.offset = offset;
        offset += lengths[number++] + (instruction.op === 'bcc' ? 2 + (instruction.size & ~1) : 0);
      }
    }
    grew = false;
    for (const branch of branches) {
      const size = Math.max(branch.size, sizeToReach(branch));
      grew ||= size > branch.size;
      branch.size = size;
    }
  }
}

export function assemble(out: SectionWriter, blocks: readonly CodeBlock[]): void {
  placeInstructions(blocks);
  for (const { instructions } of blocks) {
    for (const instruction of instructions) {
      if (instruction.op === 'bcc') encodeBranch(out, instruction, displacementOf(instruction));
      else encodeInstruction(out, instruction);
    }
  }
}
