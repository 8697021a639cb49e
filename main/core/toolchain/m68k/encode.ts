// Machine code for one instruction, in the shortest form that its operands allow. Nothing here changes what an
// instruction reads or writes: there is no CLR, for one, which on some processors reads its operand first.
import { addressField, fitsByte, fitsWord, writeExtension } from './encode-operands.ts';
import {
  A0,
  FLOAT,
  FLOAT_CONDITION,
  FP0,
  type Instruction,
  isAddressRegister,
  isDataRegister,
  membersOf,
  type Operand,
  registerOf,
} from './instructions.ts';
import type { SectionWriter } from './section-writer.ts';

const COPROCESSOR = 0xf200;

/** The forms with a register and an effective address, and with an immediate source. */
const TWO_OPERAND = {
  add: { general: 0xd000, immediate: 0x0600 },
  sub: { general: 0x9000, immediate: 0x0400 },
  and: { general: 0xc000, immediate: 0x0200 },
  or: { general: 0x8000, immediate: 0x0000 },
  eor: { general: 0xb000, immediate: 0x0a00 },
  cmp: { general: 0xb000, immediate: 0x0c00 },
};
const SHIFTS = { asr: 0xe000, lsr: 0xe008, lsl: 0xe108, ror: 0xe018, rol: 0xe118 };
const ONE_OPERAND = { neg: 0x4400, not: 0x4600, tst: 0x4a00 };
const SOURCE_ONLY = { pea: 0x4840, jsr: 0x4e80, jmp: 0x4ec0, toStatus: 0x46c0 };
const BIT_FIELD = { bfextu: 0xe9c0, bfexts: 0xebc0, bfins: 0xefc0 };
const MOVE_OF_SIZE = [0, 0x1000, 0x3000, 0, 0x2000];

const sizeField = (size: number): number => (size >> 1) << 6;

/** The register's number within its own kind. */
const numberOf = (operand: Operand | undefined): number => registerOf(operand) & 7;

/** NaN, which passes no test of size, unless the operand is a plain number. */
const constantIn = (operand: Operand | undefined): number =>
  operand?.kind === 'immediate' && operand.symbol === undefined ? operand.value : Number.NaN;

/** An operation word with an effective address, perhaps a second word, and then the address's extension. */
function write(out: SectionWriter, word: number, address: Operand | undefined, size: number, second?: number): void {
  out.word(word | addressField(address));
  if (second !== undefined) out.word(second);
  writeExtension(out, address, size);
}

function encodeMove(out: SectionWriter, { size, source, target }: Instruction): void {
  const constant = constantIn(source);
  if (size === 4 && isDataRegister(target) && fitsByte(constant)) {
    out.word(0x7000 | (numberOf(target) << 9) | (constant & 0xff));
    return;
  }
  const moved = isAddressRegister(target) && fitsWord(constant) ? 2 : size;
  const field = addressField(target);
  write(out, MOVE_OF_SIZE[moved] | ((field & 7) << 9) | ((field >> 3) << 6), source, moved);
  writeExtension(out, target, moved);
}

function encodeTwoOperand(out: SectionWriter, op: keyof typeof TWO_OPERAND, instruction: Instruction): void {
  const { size, source, target } = instruction;
  const { general, immediate } = TWO_OPERAND[op];
  const constant = constantIn(source);
  if ((op === 'add' || op === 'sub') && constant !== 0 && Math.abs(constant) <= 8) {
    const subtracts = (op === 'sub') === constant > 0;
    write(out, (subtracts ? 0x5100 : 0x5000) | ((Math.abs(constant) & 7) << 9) | sizeField(size), target, size);
  } else if (isAddressRegister(target)) {
    const isShort = fitsWord(constant);
    write(out, general | (numberOf(target) << 9) | (isShort ? 0x0c0 : 0x1c0), source, isShort ? 2 : 4);
  } else if (source?.kind === 'immediate') {
    out.word(immediate | sizeField(size) | addressField(target));
    writeExtension(out, source, size);
    writeExtension(out, target, size);
  } else if (isDataRegister(target) && op !== 'eor') {
    write(out, general | (numberOf(target) << 9) | sizeField(size), source, size);
  } else {
    write(out, general | (numberOf(source) << 9) | 0x100 | sizeField(size), target, size);
  }
}

function encodeBitField(out: SectionWriter, op: keyof typeof BIT_FIELD, instruction: Instruction): void {
  const { source, target, extra, code: width } = instruction;
  const [register, field] = op === 'bfins' ? [source, target] : [target, source];
  const offset = extra?.kind === 'immediate' ? extra.value : 0x20 | numberOf(extra);
  write(out, BIT_FIELD[op], field, 4, (numberOf(register) << 12) | (offset << 6) | (width & 31));
}

function encodeFloat(out: SectionWriter, { op, code, format, source, target }: Instruction): void {
  if (op === 'fstore') {
    write(out, COPROCESSOR, target, 4, 0x6000 | (format << 10) | (numberOf(source) << 7));
  } else if (registerOf(source) >= FP0) {
    out.word(COPROCESSOR);
    out.word((numberOf(source) << 10) | (numberOf(target) << 7) | code);
  } else {
    write(out, COPROCESSOR, source, 4, 0x4000 | (format << 10) | (numberOf(target) << 7) | code);
  }
}

function encodeSaveOrRestore(out: SectionWriter, { op, code: registers, source }: Instruction): void {
  if (registers & FLOAT) {
    const list = membersOf(registers).reduce((bits, register) => bits | (0x80 >> (register - FP0)), 0);
    write(out, COPROCESSOR, source, 4, (op === 'save' ? 0xf000 : 0xd000) | list);
  } else {
    write(out, op === 'save' ? 0x48c0 : 0x4cc0, source, 4, registers);
  }
}

/** `size` is that of the displacement, which counts from the end of the operation word. */
export function encodeBranch(out: SectionWriter, { code, size }: Instruction, displacement: number): void {
  if (code & FLOAT_CONDITION) out.word(COPROCESSOR | (size === 4 ? 0xc0 : 0x80) | (code & 0x3f));
  else out.word(0x6000 | (code << 8) | (size === 1 ? displacement & 0xff : size === 4 ? 0xff : 0));
  if (size === 2) out.word(displacement);
  if (size === 4) out.long(displacement);
}

export function encodeInstruction(out: SectionWriter, instruction: Instruction): void {
  const { op, size, source, target, extra, code } = instruction;
  const register = numberOf(target);
  switch (op) {
    case 'move':
    case 'merge':
      encodeMove(out, instruction);
      break;
    case 'add':
    case 'sub':
    case 'and':
    case 'or':
    case 'eor':
    case 'cmp':
      encodeTwoOperand(out, op, instruction);
      break;
    case 'neg':
    case 'not':
    case 'tst':
      write(out, ONE_OPERAND[op] | sizeField(size), target, size);
      break;
    case 'asr':
    case 'lsr':
    case 'lsl':
    case 'ror':
    case 'rol': {
      const count = source?.kind === 'immediate' ? (source.value & 7) << 9 : (numberOf(source) << 9) | 0x20;
      out.word(SHIFTS[op] | count | sizeField(size) | register);
      break;
    }
    case 'pea':
    case 'jsr':
    case 'jmp':
    case 'toStatus':
      write(out, SOURCE_ONLY[op], source, size);
      break;
    case 'lea':
      write(out, 0x41c0 | ((registerOf(target) - A0) << 9), source, 4);
      break;
    case 'btst':
      write(out, 0x0800, target, 4, constantIn(source));
      break;
    case 'ext':
    case 'extb':
      out.word((op === 'ext' ? 0x48c0 : 0x49c0) | register);
      break;
    case 'muls':
      if (size === 2) write(out, 0xc1c0 | (register << 9), source, 2);
      else write(out, 0x4c00, source, 4, (register << 12) | 0x800);
      break;
    case 'divs':
    case 'divu':
      write(out, 0x4c40, source, 4, (register << 12) | (op === 'divs' ? 0x800 : 0) | numberOf(extra ?? target));
      break;
    case 'chk':
      write(out, 0x4100 | (register << 9), source, 4);
      break;
    case 'bfextu':
    case 'bfexts':
    case 'bfins':
      encodeBitField(out, op, instruction);
      break;
    case 'scc':
      if (code & FLOAT_CONDITION) write(out, COPROCESSOR | 0x40, target, 1, code & 0x3f);
      else write(out, 0x50c0 | (code << 8), target, 1);
      break;
    case 'fromStatus':
      write(out, 0x40c0, target, 2);
      break;
    case 'fmonadic':
    case 'fdyadic':
    case 'fcmp':
    case 'fstore':
      encodeFloat(out, instruction);
      break;
    case 'save':
    case 'restore':
      encodeSaveOrRestore(out, instruction);
      break;
    case 'link': {
      const isShort = fitsWord(constantIn(source));
      out.word(isShort ? 0x4e56 : 0x480e);
      writeExtension(out, source, isShort ? 2 : 4);
      break;
    }
    case 'unlk':
      out.word(0x4e5e);
      break;
    case 'rts':
      out.word(0x4e75);
      break;
  }
}
