// Runs the programs in .debug_line (DWARF 5, section 6.2) to learn which source line each address belongs to.
import { Allowance, type Cursor, damaged, readUnits } from './cursor.ts';
import type { DebugSections } from './debug-sections.ts';
import { type FormContext, readForm } from './forms.ts';
import { type AddressRange, covers } from './ranges.ts';

export interface LineRow {
  address: number;
  /** An index into `LineTable.files`. */
  file: number;
  line: number;
  /** A good place for a breakpoint. */
  isStatement: boolean;
  endsPrologue?: boolean;
}

/** Consecutive code; its rows are in address order. */
export interface LineSequence extends AddressRange {
  rows: LineRow[];
}

export interface LineTable {
  /** In .debug_line, which is how a compilation unit names its table. */
  offset: number;
  files: string[];
  sequences: LineSequence[];
}

interface Encoding {
  instructionLength: number;
  startsAsStatement: boolean;
  lineBase: number;
  lineRange: number;
  /** How many operands each standard opcode has, from opcode 1. */
  operandCounts: Uint8Array;
}

interface PathEntry {
  name: string;
  directory: number;
}

const Opcode = {
  extended: 0,
  copy: 1,
  advancePc: 2,
  advanceLine: 3,
  setFile: 4,
  negateStatement: 6,
  constantAddPc: 8,
  fixedAdvancePc: 9,
  setPrologueEnd: 10,
} as const;
const ExtendedOpcode = { endSequence: 1, setAddress: 2 } as const;
const Content = { path: 1, directory: 2 } as const;

function readDescribedPaths(cursor: Cursor, context: FormContext): PathEntry[] {
  const formats = Array.from({ length: cursor.byte() }, () => [cursor.unsignedLeb(), cursor.unsignedLeb()]);
  const count = cursor.unsignedLeb();
  if (count > cursor.end - cursor.offset) throw damaged('lists more files than it holds');
  return Array.from({ length: count }, () => {
    const fields = new Map(formats.map(([content, form]) => [content, readForm(form, cursor, context)]));
    return { name: String(fields.get(Content.path)), directory: Number(fields.get(Content.directory) ?? 0) };
  });
}

/** Before version 5 the lists are numbered from 1, and a file also has a time and a size. */
function readPlainPaths(cursor: Cursor, areFiles: boolean): PathEntry[] {
  const entries = [{ name: '', directory: 0 }];
  for (let name = cursor.string(); name !== ''; name = cursor.string()) {
    const [directory] = areFiles ? [cursor.unsignedLeb(), cursor.unsignedLeb(), cursor.unsignedLeb()] : [0];
    entries.push({ name, directory });
  }
  return entries;
}

/** Files in the compiler's working directory, which is directory 0, keep their short names. */
function readFiles(cursor: Cursor, version: number, context: FormContext): string[] {
  const read = (areFiles: boolean) =>
    version >= 5 ? readDescribedPaths(cursor, context) : readPlainPaths(cursor, areFiles);
  const directories = read(false);
  return read(true).map(({ name, directory }) => {
    const prefix = directory > 0 && !name.startsWith('/') ? directories.at(directory)?.name : undefined;
    return prefix ? `${prefix}/${name}` : name;
  });
}

function runProgram(cursor: Cursor, encoding: Encoding): LineSequence[] {
  const { instructionLength, lineBase, lineRange, operandCounts } = encoding;
  const firstSpecial = operandCounts.length + 1;
  const advanceOf = (opcode: number) => Math.floor((opcode - firstSpecial) / lineRange) * instructionLength;
  const initial = (): LineRow => ({ address: 0, file: 1, line: 1, isStatement: encoding.startsAsStatement });
  const sequences: LineSequence[] = [];
  let rows: LineRow[] = [];
  let state = initial();

  const addRow = () => {
    rows.push(state);
    const { address, file, line, isStatement } = state;
    state = { address, file, line, isStatement };
  };

  const runExtended = (operation: Cursor) => {
    const opcode = operation.byte();
    if (opcode === ExtendedOpcode.setAddress) state.address = operation.unsigned(4);
    if (opcode !== ExtendedOpcode.endSequence) return;
    if (rows.length > 0) sequences.push({ start: rows[0].address, end: state.address, rows });
    rows = [];
    state = initial();
  };

  while (!cursor.atEnd) {
    const opcode = cursor.byte();
    if (opcode >= firstSpecial) {
      state.address += advanceOf(opcode);
      state.line += lineBase + ((opcode - firstSpecial) % lineRange);
      addRow();
    } else if (opcode === Opcode.extended) runExtended(cursor.part(cursor.unsignedLeb()));
    else if (opcode === Opcode.copy) addRow();
    else if (opcode === Opcode.advancePc) state.address += cursor.unsignedLeb() * instructionLength;
    else if (opcode === Opcode.advanceLine) state.line += cursor.signedLeb();
    else if (opcode === Opcode.setFile) state.file = cursor.unsignedLeb();
    else if (opcode === Opcode.negateStatement) state.isStatement = !state.isStatement;
    else if (opcode === Opcode.constantAddPc) state.address += advanceOf(255);
    else if (opcode === Opcode.fixedAdvancePc) state.address += cursor.unsigned(2);
    else if (opcode === Opcode.setPrologueEnd) state.endsPrologue = true;
    else for (let left = operandCounts[opcode - 1]; left > 0; left--) cursor.unsignedLeb();
  }
  return sequences;
}

function readTable(cursor: Cursor, context: FormContext): LineTable | undefined {
  const version = cursor.unsigned(2);
  if (version < 2 || version > 5) return undefined;
  if (version === 5) cursor.skip(2); // The sizes of an address and of a segment selector.
  const header = cursor.unit();
  const instructionLength = header.byte();
  if (version >= 4) header.skip(1); // Operations per instruction.
  const encoding: Encoding = {
    instructionLength,
    startsAsStatement: header.byte() !== 0,
    lineBase: header.signed(1),
    lineRange: header.byte(),
    operandCounts: header.bytes(header.byte() - 1),
  };
  if (encoding.lineRange === 0) throw damaged('has a line range of 0');
  const files = readFiles(header, version, context);
  return { offset: context.unitOffset, files, sequences: runProgram(cursor, encoding) };
}

export function readLineTables(sections: DebugSections): LineTable[] {
  const allowance = new Allowance();
  return readUnits(sections('.debug_line'), (body, unitOffset) => readTable(body, { sections, allowance, unitOffset }));
}

export function lineAt(tables: LineTable[], address: number): { file?: string; line: number } | undefined {
  for (const { files, sequences } of tables) {
    const rows = sequences.find((sequence) => covers(sequence, address))?.rows;
    const row = rows?.findLast((candidate) => candidate.address <= address && candidate.line > 0);
    if (row) return { file: files[row.file], line: row.line };
  }
  return undefined;
}
