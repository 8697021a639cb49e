// .debug_frame: how to find the caller's registers from any instruction, those of prologues and epilogues included.
import { A6, SP } from '../instructions.ts';
import type { OpenSection } from '../object-builder.ts';
import type { PlacedRoutine } from '../placed-routine.ts';

const Rule = { advance4: 0x04, defineFrame: 0x0c, advance: 0x40, savedAt: 0x80, restore: 0xc0 } as const;
const CODE_UNIT = 2;
const DATA_UNIT = -4;
const RETURN_ADDRESS_COLUMN = 24;

/** The canonical frame address is SP before the call, which is this far above A6. */
export const FRAME_ADDRESS_FROM_A6 = 8;

function writeEntry(out: OpenSection, write: () => void): void {
  out.withLength(4, () => {
    write();
    while (out.length % 4 !== 0) out.byte(0);
  });
}

/** The entry that all routines share: on entry, the return address is on top of the stack. */
export function writeCommonFrameEntry(out: OpenSection): void {
  out.alignment = 4;
  writeEntry(out, () => {
    const [version, noAugmentation] = [1, 0];
    out.long(-1);
    out.bytes([version, noAugmentation, CODE_UNIT]);
    out.signed(DATA_UNIT);
    out.bytes([RETURN_ADDRESS_COLUMN, Rule.defineFrame, SP, 4, Rule.savedAt | RETURN_ADDRESS_COLUMN, 1]);
  });
}

export function writeFrameEntry(out: OpenSection, { blocks, saved, section, start, size }: PlacedRoutine): void {
  let described = 0;
  const advanceTo = (offset: number) => {
    const units = (offset - described) / CODE_UNIT;
    out.byte(units < 0x40 ? Rule.advance | units : Rule.advance4);
    if (units >= 0x40) out.long(units);
    described = offset;
  };
  const describeSaved = (registers: typeof saved) => {
    for (const { register, offset } of registers) {
      out.byte(Rule.savedAt | register);
      out.unsigned((offset - FRAME_ADDRESS_FROM_A6) / DATA_UNIT);
    }
  };
  const describeLinked = () => {
    out.bytes([Rule.defineFrame, A6, FRAME_ADDRESS_FROM_A6]);
    describeSaved([{ register: A6, offset: 0 }]);
  };

  writeEntry(out, () => {
    out.address(out.start);
    out.address(section.start, start);
    out.long(size);
    if (blocks[0].instructions[0]?.op !== 'link') return;
    // Each rule starts at the instruction after the one that makes it true.
    let previous = blocks[0].instructions[0];
    for (const instruction of blocks.flatMap(({ instructions }) => instructions).slice(1)) {
      const { op, code: registers } = previous;
      previous = instruction;
      if (op !== 'link' && op !== 'save' && op !== 'unlk' && op !== 'rts') continue;
      advanceTo(instruction.offset);
      if (op === 'link' || op === 'rts') describeLinked();
      if (op === 'rts') describeSaved(saved);
      if (op === 'save') describeSaved(saved.filter(({ register }) => registers & (1 << register)));
      if (op !== 'unlk') continue;
      out.bytes([Rule.defineFrame, SP, 4, Rule.restore | A6, ...saved.map(({ register }) => Rule.restore | register)]);
    }
  });
}
