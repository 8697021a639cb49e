// Writes a routine's unit of the section that dwarf/volatile-accesses.ts describes.
import { VolatileAccess } from '../../dwarf/volatile-accesses.ts';
import type { Instruction, Operand } from '../instructions.ts';
import type { PlacedRoutine } from '../placed-routine.ts';
import type { SectionWriter } from '../section-writer.ts';

const isVolatile = (operand: Operand | undefined): boolean => operand?.kind === 'memory' && operand.volatile;

function volatileAccessesOf({ op, source, target }: Instruction): number {
  const ofTarget = op === 'move' ? VolatileAccess.write : VolatileAccess.read | VolatileAccess.write;
  return (isVolatile(source) ? VolatileAccess.read : 0) | (isVolatile(target) ? ofTarget : 0);
}

export function writeVolatileAccesses(out: SectionWriter, { blocks, section, start, size }: PlacedRoutine): void {
  out.withLength(4, () => {
    out.address(section.start, start);
    out.unsigned(size);
    for (const { instructions } of blocks) {
      for (const instruction of instructions) {
        const accesses = volatileAccessesOf(instruction);
        if (accesses === 0) continue;
        out.unsigned(instruction.offset);
        out.byte(accesses);
      }
    }
  });
}
