// Gives a routine its prologue and epilogues. Below A6 lie the variables, the spill slots, and then the saved
// registers. An optimised leaf that needs none of these has no frame, and finds its arguments from SP.
import type { SourcePosition } from '../ir/ir.ts';
import { FIRST_ARGUMENT } from '../ir/ssa/storage.ts';
import {
  A6,
  FLOAT,
  FP0,
  GENERAL,
  Instruction,
  immediate,
  inRegister,
  membersOf,
  memoryAt,
  mentionsOf,
  type Operand,
  type Register,
  type RegisterSet,
  type RoutineCode,
  registerOf,
  SCRATCH,
  SP,
} from './instructions.ts';

/** Where each preserved register is saved, from A6. */
export type SavedRegisters = { register: Register; offset: number }[];

const savedSize = (register: Register): number => (register >= FP0 ? 12 : 4);

function registersChanged({ blocks }: RoutineCode): RegisterSet {
  let changed = 0;
  for (const { instructions } of blocks) {
    for (const instruction of instructions) {
      const mentions = mentionsOf(instruction);
      changed |= instruction.destroys;
      for (let at = 0; at < mentions.writeCount; at++) changed |= 1 << mentions.writes[at];
    }
  }
  return changed;
}

const isBelowArguments = (operand: Operand | undefined): boolean =>
  operand?.kind === 'memory' && operand.base === A6 && operand.offset < FIRST_ARGUMENT;

const needsFrame = ({ op, source, target }: Instruction): boolean =>
  op === 'jsr' || registerOf(target) === A6 || isBelowArguments(source) || isBelowArguments(target);

function doWithoutFrame({ blocks }: RoutineCode): void {
  const fromStack = (operand: Operand | undefined) =>
    operand?.kind === 'memory' && operand.base === A6 ? { ...operand, base: SP, offset: operand.offset - 4 } : operand;
  for (const instruction of blocks.flatMap(({ instructions }) => instructions)) {
    instruction.source = fromStack(instruction.source);
    instruction.target = fromStack(instruction.target);
    if (instruction.op === 'return') instruction.op = 'rts';
  }
}

export function addFrame(code: RoutineCode, position: SourcePosition, optimising: boolean): SavedRegisters {
  const preserved = registersChanged(code) & (GENERAL | FLOAT) & ~SCRATCH;
  const isEmpty = preserved === 0 && code.frameSize === 0;
  if (optimising && isEmpty && !code.blocks.some(({ instructions }) => instructions.some(needsFrame))) {
    doWithoutFrame(code);
    return [];
  }

  const frameSize = membersOf(preserved).reduce((size, register) => size + savedSize(register), code.frameSize);
  let next = -frameSize;
  const saved = membersOf(preserved).map((register) => {
    next += savedSize(register);
    return { register, offset: next - savedSize(register) };
  });
  const transfers = (op: 'save' | 'restore', at: SourcePosition) =>
    [GENERAL, FLOAT].flatMap((kind) => {
      const first = saved.find(({ register }) => kind & (1 << register));
      if (!first) return [];
      const transfer = new Instruction(op, 4, memoryAt(A6, first.offset), undefined, at);
      transfer.code = preserved & kind;
      return [transfer];
    });

  for (const { instructions } of code.blocks) {
    if (instructions[0]?.op === 'resetStack') {
      instructions[0] = new Instruction('lea', 4, memoryAt(A6, -frameSize), inRegister(SP), instructions[0].position);
    }
    const last = instructions.at(-1);
    if (last?.op !== 'return') continue;
    const unlink = new Instruction('unlk', 4, undefined, undefined, last.position);
    instructions.splice(-1, 0, ...transfers('restore', last.position), unlink);
    last.op = 'rts';
  }
  const link = new Instruction('link', 4, immediate(-frameSize), undefined, position);
  code.blocks[0].instructions.unshift(link, ...transfers('save', position));
  return saved;
}
