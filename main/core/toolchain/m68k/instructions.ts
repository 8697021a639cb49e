// 68020 and 68881 instructions as the back end handles them, from selection (with any number of virtual
// registers) to encoding. An operation is a family: the encoder picks ADDQ, ADDA or ADDI for `add`.
import type { SourcePosition } from '../ir/ir.ts';

/** D0-D7 are 0 to 7, A0-A7 are 8 to 15 and FP0-FP7 are 16 to 23, as in DWARF. The rest are virtual. */
export type Register = number;
export const NO_REGISTER = -1;
export const D0 = 0;
export const A0 = 8;
export const A1 = 9;
export const A5 = 13;
export const A6 = 14;
export const SP = 15;
export const FP0 = 16;
export const FIRST_VIRTUAL = 24;

/** A bit for each real register. */
export type RegisterSet = number;
export const DATA = 0x0000ff;
export const ADDRESS = 0x003f00;
export const GENERAL = DATA | ADDRESS;
export const FLOAT = 0xff0000;
/** D0, D1, A0, A1, FP0 and FP1, which any call may change. */
export const SCRATCH = 0x030303;

export const lowestOf = (set: RegisterSet): Register => 31 - Math.clz32(set & -set);

export function membersOf(set: RegisterSet): Register[] {
  const members: Register[] = [];
  for (let rest = set; rest !== 0; rest &= rest - 1) members.push(lowestOf(rest));
  return members;
}

export interface InRegister {
  kind: 'register';
  register: Register;
}

export interface Immediate {
  kind: 'immediate';
  value: number;
  symbol: string | undefined;
}

/** At `symbol` + `offset` + `base` + `index` * `scale`. */
export interface Memory {
  kind: 'memory';
  base: Register;
  index: Register;
  scale: number;
  shortIndex: boolean;
  offset: number;
  symbol: string | undefined;
  step: 'none' | 'postincrement' | 'predecrement';
  /** The virtual register that lives here, if this is a spill slot. */
  spilled: Register;
  /** The source reaches it through a volatile or device type. */
  volatile: boolean;
}

/** Never changed once made, so instructions may share one. */
export type Operand = InRegister | Immediate | Memory | { kind: 'real'; value: number };

export const inRegister = (register: Register): InRegister => ({ kind: 'register', register });

export const immediate = (value: number, symbol?: string): Immediate => ({ kind: 'immediate', value, symbol });

export function memoryAt(base: Register, offset = 0, step: Memory['step'] = 'none'): Memory {
  return {
    kind: 'memory',
    base,
    index: NO_REGISTER,
    scale: 1,
    shortIndex: false,
    offset,
    symbol: undefined,
    step,
    spilled: NO_REGISTER,
    volatile: false,
  };
}

export const memoryAtSymbol = (symbol: string | undefined, offset = 0): Memory => ({
  ...memoryAt(NO_REGISTER, offset),
  symbol,
});

export const PUSH = memoryAt(SP, 0, 'predecrement');

export const registerOf = (operand: Operand | undefined): Register =>
  operand?.kind === 'register' ? operand.register : NO_REGISTER;

export const isDataRegister = (operand: Operand | undefined): boolean => registerOf(operand) >>> 3 === 0;

export const isAddressRegister = (operand: Operand | undefined): boolean => registerOf(operand) >>> 3 === 1;

/** What each operation does with its target. A source is always just read. */
const TARGET_USE = {
  move: 'write',
  /** A byte or word move whose target's upper bits matter. */
  merge: 'modify',
  lea: 'write',
  pea: 'none',
  add: 'modify',
  sub: 'modify',
  and: 'modify',
  or: 'modify',
  eor: 'modify',
  cmp: 'read',
  tst: 'read',
  btst: 'read',
  neg: 'modify',
  not: 'modify',
  ext: 'modify',
  extb: 'modify',
  lsl: 'modify',
  lsr: 'modify',
  asr: 'modify',
  rol: 'modify',
  ror: 'modify',
  muls: 'modify',
  /** The remainder, if wanted, goes to `extra`. */
  divs: 'modify',
  divu: 'modify',
  chk: 'read',
  /** The bit offset is `extra` and the width is `code`. */
  bfextu: 'write',
  bfexts: 'write',
  bfins: 'modify',
  /** The condition, of either processor, is `code`. */
  scc: 'write',
  bcc: 'none',
  fromStatus: 'write',
  toStatus: 'none',
  /** For the 68881, `code` is the operation. FMOVE into a register is monadic. */
  fmonadic: 'write',
  fdyadic: 'modify',
  fcmp: 'read',
  fstore: 'write',
  jsr: 'none',
  jmp: 'none',
  link: 'none',
  unlk: 'none',
  rts: 'none',
  /** MOVEM or FMOVEM of the set `code`, to or from the source. */
  save: 'none',
  restore: 'none',
  /** Becomes the epilogue once the frame is known. */
  return: 'none',
  /** Sets SP from A6, once the frame is known. */
  resetStack: 'none',
  /** No code: local number `code` is now in the source, or nowhere if there is none. */
  note: 'none',
} as const;

export type Mnemonic = keyof typeof TARGET_USE;

export const Condition = {
  always: 0,
  higher: 2,
  lowerOrSame: 3,
  higherOrSame: 4,
  lower: 5,
  notEqual: 6,
  equal: 7,
  plus: 10,
  minus: 11,
  greaterOrEqual: 12,
  less: 13,
  greater: 14,
  lessOrEqual: 15,
} as const;

/** Added to a 68881 predicate to tell it from a condition of the 68020. */
export const FLOAT_CONDITION = 0x100;

export const oppositeCondition = (condition: number): number => condition ^ (condition & FLOAT_CONDITION ? 0xf : 1);

/** How a 68881 operand lies outside the 68881. */
export const Format = { long: 0, single: 1, double: 5 } as const;

export const FMOVE = 0;

export class Instruction {
  extra: Operand | undefined = undefined;
  code = 0;
  format: number = Format.double;
  /** Real registers that it reads, and that it destroys, without naming them. */
  reads: RegisterSet = 0;
  destroys: RegisterSet = 0;
  destination: CodeBlock | undefined = undefined;
  /** From the start of the routine, once it is assembled. */
  offset = 0;

  /** `size` is 1, 2 or 4 bytes; a 68881 instruction has 4. */
  constructor(
    public op: Mnemonic,
    public size: number,
    public source: Operand | undefined,
    public target: Operand | undefined,
    public position: SourcePosition,
  ) {}
}

export function isRegisterCopy({ op, size, code, source, target }: Instruction): boolean {
  if (source?.kind !== 'register' || target?.kind !== 'register') return false;
  return (op === 'move' && size === 4) || (op === 'fmonadic' && code === FMOVE);
}

export class CodeBlock {
  instructions: Instruction[] = [];
  /**
   * With a `condition`, the first is taken when it holds and the second otherwise. With a `table`, or with none,
   * the block's own last instruction leaves it. Otherwise it goes on to the first.
   */
  successors: CodeBlock[] = [];
  condition: number | undefined = undefined;
  table: { symbol: string; entries: CodeBlock[] } | undefined = undefined;
  /** The symbol by which nested routines jump here. */
  outerLabel: string | undefined = undefined;
  index = 0;
  offset = 0;

  /** `depth` counts the loops around it; `exitPosition` is the line of the branch that ends it. */
  constructor(
    readonly depth: number,
    public exitPosition: SourcePosition,
  ) {}
}

export function numberBlocks(blocks: readonly CodeBlock[]): void {
  for (let index = 0; index < blocks.length; index++) blocks[index].index = index;
}

export interface RoutineCode {
  /** In the order of their addresses. */
  blocks: CodeBlock[];
  /** By register: the real registers that would do for it. */
  allowed: RegisterSet[];
  /** Parameters that may stay in, or go back to, the slot that they arrived in: its offset from A6. */
  homes: Map<Register, number>;
  /** Bytes in use below A6. */
  frameSize: number;
}

/** The registers that one instruction reads and writes. */
class Mentions {
  readonly reads = new Int32Array(12);
  readonly writes = new Int32Array(6);
  readCount = 0;
  writeCount = 0;

  collect({ op, source, target, extra, reads }: Instruction): void {
    this.readCount = 0;
    this.writeCount = 0;
    if (op === 'note') return;
    if (source) this.add(source, 'read');
    if (target) this.add(target, TARGET_USE[op]);
    if (extra) this.add(extra, op === 'divs' || op === 'divu' ? 'write' : 'read');
    if (reads) for (const register of membersOf(reads)) this.reads[this.readCount++] = register;
    if (op === 'jsr') {
      this.writes[this.writeCount++] = D0;
      this.writes[this.writeCount++] = A0;
    }
  }

  private add(operand: Operand, use: (typeof TARGET_USE)[Mnemonic]): void {
    if (operand.kind === 'register') {
      if (use !== 'write') this.reads[this.readCount++] = operand.register;
      if (use !== 'read') this.writes[this.writeCount++] = operand.register;
    } else if (operand.kind === 'memory') {
      if (operand.base !== NO_REGISTER) this.reads[this.readCount++] = operand.base;
      if (operand.index !== NO_REGISTER) this.reads[this.readCount++] = operand.index;
      if (operand.step !== 'none') this.writes[this.writeCount++] = operand.base;
    }
  }
}

const mentions = new Mentions();

/** The result is valid only until the next call: every pass asks this of every instruction, so it allocates nothing. */
export function mentionsOf(instruction: Instruction): Mentions {
  mentions.collect(instruction);
  return mentions;
}
