// Rewrites instructions with real registers. A web that has none is used straight from the frame where the
// instruction allows, and otherwise through a register borrowed for that one instruction. If none is free to
// borrow, the least used web that is merely passing through goes to the frame too.
import {
  A6,
  DATA,
  FIRST_VIRTUAL,
  FLOAT,
  FMOVE,
  Instruction,
  inRegister,
  lowestOf,
  type Memory,
  memoryAt,
  mentionsOf,
  NO_REGISTER,
  type Operand,
  type Register,
  type RegisterSet,
  type RoutineCode,
  SCRATCH,
} from '../instructions.ts';
import { covers } from './live-ranges.ts';
import { CHUNK_SHIFT, type Occupancy } from './occupancy.ts';
import type { Web } from './webs.ts';

interface Loan {
  web: Web;
  isRead: boolean;
  isWritten: boolean;
  register: Register;
}

interface Plan {
  sourceInFrame: boolean;
  targetInFrame: boolean;
  loans: Loan[];
}

const NO_SPILLS: Plan = { sourceInFrame: false, targetInFrame: false, loans: [] };
const REAL_REGISTERS = Array.from({ length: FIRST_VIRTUAL }, (_, register) => inRegister(register));

const COMBINING = new Set(['add', 'sub', 'and', 'or', 'eor']);
const ANY_TARGET = new Set(['move', 'merge', 'tst', 'neg', 'not', 'scc', 'fstore']);
const ANY_SOURCE = new Set([
  'move',
  'merge',
  'note',
  'muls',
  'divs',
  'divu',
  'toStatus',
  'fmonadic',
  'fdyadic',
  'fcmp',
]);
const ANY_SOURCE_TO_REGISTER = new Set(['add', 'sub', 'and', 'or', 'cmp']);

class Rewriter {
  /** By chunk of points, the webs with a register that are live somewhere in it. Made when first needed. */
  private residents: Web[][] | undefined;
  private hasEvicted = false;

  constructor(
    private readonly code: RoutineCode,
    private readonly webs: Web[],
    private readonly occupancy: Occupancy,
  ) {}

  run(): void {
    // An eviction changes the plans of earlier instructions, so plan until nothing more is evicted.
    const hasSpills = this.webs.some((web) => web.register === NO_REGISTER);
    for (this.hasEvicted = hasSpills; this.hasEvicted; ) {
      this.hasEvicted = false;
      let number = 0;
      for (const { instructions } of this.code.blocks) {
        for (const instruction of instructions) this.plan(instruction, 2 * number++);
      }
    }
    let number = 0;
    for (const block of this.code.blocks) {
      const output: Instruction[] = [];
      for (const instruction of block.instructions) {
        this.rewrite(instruction, hasSpills ? this.plan(instruction, 2 * number++) : NO_SPILLS, output);
      }
      block.instructions = output;
    }
  }

  private isSpilled(operand: Operand | undefined): boolean {
    return operand?.kind === 'register' && this.webs[operand.register].register === NO_REGISTER;
  }

  private involvesSpill(operand: Operand | undefined): boolean {
    if (operand?.kind !== 'memory') return this.isSpilled(operand);
    const { base, index } = operand;
    return (
      (base >= FIRST_VIRTUAL && this.webs[base].register === NO_REGISTER) ||
      (index >= FIRST_VIRTUAL && this.webs[index].register === NO_REGISTER)
    );
  }

  private allowsTargetInFrame({ op, source }: Instruction): boolean {
    if (source?.kind === 'immediate') return op === 'cmp' || COMBINING.has(op) || ANY_TARGET.has(op);
    if (source?.kind !== 'register' || !COMBINING.has(op)) return ANY_TARGET.has(op);
    const { register } = this.webs[source.register];
    return register !== NO_REGISTER && (DATA & (1 << register)) !== 0;
  }

  private plan(instruction: Instruction, point: number): Plan {
    const { op, size, source, target, extra, position } = instruction;
    if (!this.involvesSpill(source) && !this.involvesSpill(target) && !this.isSpilled(extra)) return NO_SPILLS;
    const targetInFrame = this.isSpilled(target) && this.allowsTargetInFrame(instruction);
    const toRegister = target?.kind === 'register' && !targetInFrame;
    const sourceInFrame =
      this.isSpilled(source) && (ANY_SOURCE.has(op) || (toRegister && ANY_SOURCE_TO_REGISTER.has(op)));
    let rest = instruction;
    if (sourceInFrame || targetInFrame) {
      rest = new Instruction(
        op,
        size,
        sourceInFrame ? undefined : source,
        targetInFrame ? undefined : target,
        position,
      );
      rest.extra = extra;
    }
    const loans = this.loansFor(rest);
    let lent = 0;
    for (const loan of loans) {
      loan.register = this.borrow(loan, point, lent, instruction);
      lent |= 1 << loan.register;
    }
    return { sourceInFrame, targetInFrame, loans };
  }

  private loansFor(instruction: Instruction): Loan[] {
    const loans: Loan[] = [];
    const mentions = mentionsOf(instruction);
    for (let at = 0; at < mentions.readCount + mentions.writeCount; at++) {
      const isRead = at < mentions.readCount;
      const web = this.webs[isRead ? mentions.reads[at] : mentions.writes[at - mentions.readCount]];
      if (web.register !== NO_REGISTER) continue;
      const loan = loans.find((other) => other.web === web);
      if (loan) loan.isWritten ||= !isRead;
      else loans.push({ web, isRead, isWritten: !isRead, register: NO_REGISTER });
    }
    // The sets are nested or apart, and the wider has the larger number: the fussiest borrow first.
    return loans.sort((left, right) => left.web.allowed - right.web.allowed);
  }

  private borrow({ web, isRead, isWritten }: Loan, point: number, lent: RegisterSet, user: Instruction): Register {
    const { occupancy } = this;
    for (;;) {
      const taken = (isRead ? occupancy.at(point) : 0) | (isWritten ? occupancy.at(point + 1) : 0) | lent;
      const free = web.allowed & ~taken;
      const best = free & SCRATCH || free;
      if (best !== 0) return lowestOf(best);
      this.evict(web.allowed & ~lent, point, user);
    }
  }

  private evict(among: RegisterSet, point: number, user: Instruction): void {
    const mentions = mentionsOf(user);
    const used = Array.from(mentions.reads.subarray(0, mentions.readCount), (register) => this.webs[register]);
    this.residents ??= this.listResidents();
    const victim = this.residents[point >> CHUNK_SHIFT]
      .filter((web) => web.register !== NO_REGISTER && among & (1 << web.register))
      .filter((web) => covers(web.ranges, point) && !used.includes(web))
      .reduce((least, web) => (web.weight < least.weight ? web : least));
    this.occupancy.release(victim.ranges, 1 << victim.register);
    victim.register = NO_REGISTER;
    this.hasEvicted = true;
  }

  private listResidents(): Web[][] {
    const residents: Web[][] = [];
    this.webs.forEach((web, id) => {
      if (web.id !== id || id < FIRST_VIRTUAL || web.register === NO_REGISTER) return;
      for (let index = 0; index < web.ranges.length; index += 2) {
        for (let chunk = web.ranges[index] >> CHUNK_SHIFT; chunk << CHUNK_SHIFT < web.ranges[index + 1]; chunk++) {
          residents[chunk] ??= [];
          residents[chunk].push(web);
        }
      }
    });
    return residents;
  }

  /** The low `size` bytes of a web's slot. */
  private slotOf(web: Web, size: number): Memory {
    if (web.slot === undefined) {
      this.code.frameSize += web.allowed & FLOAT ? 8 : 4;
      web.slot = -this.code.frameSize;
    }
    return { ...memoryAt(A6, web.slot + 4 - size), spilled: web.id };
  }

  private realRegister(register: Register, loans: Loan[]): Register {
    if (register < FIRST_VIRTUAL) return register;
    const web = this.webs[register];
    return web.register !== NO_REGISTER ? web.register : (loans.find((loan) => loan.web === web)?.register ?? register);
  }

  private realOperand(operand: Operand | undefined, inFrame: boolean, size: number, loans: Loan[]) {
    if (operand?.kind === 'register') {
      if (inFrame) return this.slotOf(this.webs[operand.register], size);
      return REAL_REGISTERS[this.realRegister(operand.register, loans)];
    }
    if (operand?.kind !== 'memory' || (operand.base < FIRST_VIRTUAL && operand.index < FIRST_VIRTUAL)) return operand;
    return { ...operand, base: this.realRegister(operand.base, loans), index: this.realRegister(operand.index, loans) };
  }

  private rewrite(
    instruction: Instruction,
    { sourceInFrame, targetInFrame, loans }: Plan,
    output: Instruction[],
  ): void {
    const { size, position } = instruction;
    const transfer = ({ web, register }: Loan, isLoad: boolean) => {
      const [slot, borrowed] = [this.slotOf(web, 4), REAL_REGISTERS[register]];
      const op = web.allowed & FLOAT ? (isLoad ? 'fmonadic' : 'fstore') : 'move';
      const move = new Instruction(op, 4, isLoad ? slot : borrowed, isLoad ? borrowed : slot, position);
      move.code = FMOVE;
      output.push(move);
    };
    instruction.source = this.realOperand(instruction.source, sourceInFrame, size, loans);
    instruction.target = this.realOperand(instruction.target, targetInFrame, size, loans);
    instruction.extra = this.realOperand(instruction.extra, false, size, loans);
    for (const loan of loans) if (loan.isRead) transfer(loan, true);
    output.push(instruction);
    for (const loan of loans) if (loan.isWritten) transfer(loan, false);
  }
}

export function rewriteRegisters(code: RoutineCode, webs: Web[], occupancy: Occupancy): void {
  new Rewriter(code, webs, occupancy).run();
}
