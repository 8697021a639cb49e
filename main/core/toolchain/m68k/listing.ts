// The expanded listing of `-exp`: each instruction as the disassembler reads it back, and the symbols it refers to.
import { disassemble } from '../../cpu/disassemble.ts';
import type { SourcePosition } from '../ir/ir.ts';
import type { PlacedRoutine } from './placed-routine.ts';
import type { Reference } from './section-writer.ts';

export interface ListedInstruction {
  /** The routine's name in the source. */
  routine: string;
  position: SourcePosition;
  /** In the routine's section. */
  offset: number;
  bytes: Uint8Array;
  text: string;
}

const nameOf = ({ symbol, addend }: Reference): string =>
  addend === 0 ? symbol : `${symbol}${addend > 0 ? '+' : ''}${addend}`;

/** `references` are those that the routine's code makes, in order. */
export function listRoutine(placed: PlacedRoutine, references: readonly Reference[]): ListedInstruction[] {
  const { routine, blocks, section, start, size } = placed;
  const instructions = blocks.flatMap((block) => block.instructions.filter(({ op }) => op !== 'note'));
  let nextReference = 0;
  return instructions.map((instruction, index) => {
    const offset = start + instruction.offset;
    const end = start + (instructions[index + 1]?.offset ?? size);
    const bytes = section.slice(offset, end);
    const { text } = disassemble((address) => (bytes[address - offset] << 8) | bytes[address - offset + 1], offset);
    const names: string[] = [];
    while (references[nextReference]?.offset < end) names.push(nameOf(references[nextReference++]));
    const remark = names.length > 0 ? `  ; ${names.join(', ')}` : '';
    return { routine: routine.sourceName, position: instruction.position, offset, bytes, text: text + remark };
  });
}
