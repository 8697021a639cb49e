// .debug_line: a row wherever the line changes from one instruction to the next, and a sequence for each routine.
import { isSameLine, type SourcePosition } from '../../ir/ir.ts';
import type { PlacedRoutine } from '../placed-routine.ts';
import { SectionWriter } from '../section-writer.ts';

const Standard = { copy: 1, advancePc: 2, advanceLine: 3, setFile: 4, setPrologueEnd: 10 } as const;
const Extended = { endSequence: 1, setAddress: 2 } as const;
const OPERAND_COUNTS = [0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1];
const OPCODE_BASE = OPERAND_COUNTS.length + 1;
const LINE_BASE = -5;
const LINE_RANGE = 14;
const INSTRUCTION_UNIT = 2;

export class LineTable {
  private readonly files = new Map<string, number>();
  private readonly program = new SectionWriter();

  constructor(sourceFile: string) {
    this.fileNumber(sourceFile);
  }

  fileNumber(file: string): number {
    const number = this.files.get(file) ?? this.files.size + 1;
    this.files.set(file, number);
    return number;
  }

  addRoutine({ routine, blocks, section, start, size }: PlacedRoutine): void {
    const { program } = this;
    const state = { offset: 0, file: 1, line: 1 };
    const addRow = (offset: number, { file, line }: SourcePosition) => {
      const number = this.fileNumber(file);
      if (number !== state.file) {
        program.byte(Standard.setFile);
        program.unsigned(number);
      }
      this.advance((offset - state.offset) / INSTRUCTION_UNIT, line - state.line);
      state.offset = offset;
      state.file = number;
      state.line = line;
    };

    program.bytes([0, 5, Extended.setAddress]);
    program.address(section.start, start);
    let current: SourcePosition | undefined;
    let inPrologue = true;
    for (const { instructions } of blocks) {
      for (const { op, offset, position } of instructions) {
        if (op === 'note') continue;
        // Loading the parameters is part of the prologue too.
        const endsPrologue: boolean = inPrologue && position !== routine.position;
        if (current && !endsPrologue && isSameLine(current, position)) continue;
        if (endsPrologue) program.byte(Standard.setPrologueEnd);
        inPrologue &&= !endsPrologue;
        addRow(offset, position);
        current = position;
      }
    }
    program.byte(Standard.advancePc);
    program.unsigned((size - state.offset) / INSTRUCTION_UNIT);
    program.bytes([0, 1, Extended.endSequence]);
  }

  writeTo(out: SectionWriter): void {
    out.withLength(4, () => {
      out.word(4);
      out.withLength(4, () => {
        const [operationsPerInstruction, startsStatement, noDirectories] = [1, 1, 0];
        out.bytes([INSTRUCTION_UNIT, operationsPerInstruction, startsStatement, LINE_BASE, LINE_RANGE, OPCODE_BASE]);
        out.bytes([...OPERAND_COUNTS, noDirectories]);
        for (const file of this.files.keys()) {
          out.text(file);
          // No directory, time or length.
          out.bytes([0, 0, 0]);
        }
        out.byte(0);
      });
      out.append(this.program);
    });
  }

  /** Adds a row, in one byte if both steps are small. */
  private advance(units: number, lines: number): void {
    const { program } = this;
    const special = lines - LINE_BASE + LINE_RANGE * units + OPCODE_BASE;
    if (lines >= LINE_BASE && lines < LINE_BASE + LINE_RANGE && special <= 0xff) {
      program.byte(special);
      return;
    }
    program.byte(Standard.advancePc);
    program.unsigned(units);
    program.byte(Standard.advanceLine);
    program.signed(lines);
    program.byte(Standard.copy);
  }
}
