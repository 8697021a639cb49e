// Tidies each block once registers are real: drops moves that move nothing and tests that the condition codes
// already answer, and finds postincrement, LEA and PEA.
import {
  type CodeBlock,
  Condition,
  type Instruction,
  isAddressRegister,
  isDataRegister,
  isRegisterCopy,
  type Memory,
  memoryAt,
  mentionsOf,
  NO_REGISTER,
  type Operand,
  registerOf,
  SP,
} from './instructions.ts';

/** These leave the codes just as a TST of their result would. */
const SETS_ALL_CODES = new Set(['move', 'merge', 'and', 'or', 'eor', 'not', 'ext', 'extb']);
/** These may also set overflow and carry. */
const SETS_SIGN_AND_ZERO = new Set(['add', 'sub', 'neg', 'lsl', 'lsr', 'asr']);
const BY_SIGN_AND_ZERO: Record<number, number | undefined> = {
  [Condition.equal]: Condition.equal,
  [Condition.notEqual]: Condition.notEqual,
  [Condition.less]: Condition.minus,
  [Condition.greaterOrEqual]: Condition.plus,
};
const FARTHEST_INCREMENT = 6;

function movesNothing(instruction: Instruction): boolean {
  const { op, source, target } = instruction;
  if (isRegisterCopy(instruction)) return registerOf(source) === registerOf(target);
  if (op !== 'move' || source?.kind !== 'memory' || target?.kind !== 'memory') return false;
  const isInFrame = target.spilled !== NO_REGISTER && source.index === NO_REGISTER && source.symbol === undefined;
  return isInFrame && source.base === target.base && source.offset === target.offset;
}

const constantAddedBy = ({ op, source, target }: Instruction): number | undefined =>
  op === 'add' && source?.kind === 'immediate' && source.symbol === undefined && isAddressRegister(target)
    ? source.value
    : undefined;

function mentionCount(instruction: Instruction, register: number): number {
  const mentions = mentionsOf(instruction);
  let count = Number((instruction.destroys & (1 << register)) !== 0);
  for (let at = 0; at < mentions.readCount; at++) count += Number(mentions.reads[at] === register);
  for (let at = 0; at < mentions.writeCount; at++) count += Number(mentions.writes[at] === register);
  return count;
}

/** Makes an earlier `(An)` into `(An)+`, if it accessed just the `step` bytes that are now added to An. */
function foldIncrement(earlier: Instruction[], register: number, step: number): boolean {
  const isPlain = (operand: Operand | undefined): operand is Memory =>
    operand?.kind === 'memory' &&
    operand.base === register &&
    operand.index === NO_REGISTER &&
    operand.offset === 0 &&
    operand.symbol === undefined;
  for (let at = earlier.length - 1; at >= Math.max(0, earlier.length - FARTHEST_INCREMENT); at--) {
    const access = earlier[at];
    const count = mentionCount(access, register);
    if (count === 0) continue;
    const { op, size, source, target } = access;
    const canStep = SETS_ALL_CODES.has(op) || op === 'add' || op === 'sub' || op === 'cmp' || op === 'tst';
    const operand = [source, target].find(isPlain);
    if (count > 1 || !canStep || size !== step || !operand) return false;
    access[operand === source ? 'source' : 'target'] = { ...operand, step: 'postincrement' };
    return true;
  }
  return false;
}

/** Says whether the instruction has been made part of one before it. */
function absorb(earlier: Instruction[], instruction: Instruction): boolean {
  const added = constantAddedBy(instruction);
  const register = registerOf(instruction.target);
  const previous = earlier.at(-1);
  if (added === undefined || !previous || register === SP) return false;
  if (isRegisterCopy(previous) && isAddressRegister(previous.source) && registerOf(previous.target) === register) {
    previous.op = 'lea';
    previous.source = memoryAt(registerOf(previous.source), added);
    return true;
  }
  return foldIncrement(earlier, register, added);
}

function reuseConditionCodes(block: CodeBlock): void {
  const { instructions, condition } = block;
  const [setter, test] = instructions.slice(-2);
  if (condition === undefined || test?.op !== 'tst' || !isDataRegister(test.target) || setter.size !== test.size)
    return;
  const register = registerOf(test.target);
  const copiesIt = setter.op === 'move' && registerOf(setter.source) === register && !isAddressRegister(setter.target);
  if (registerOf(setter.target) !== register && !copiesIt) return;
  const partial = SETS_SIGN_AND_ZERO.has(setter.op) ? BY_SIGN_AND_ZERO[condition] : undefined;
  if (partial === undefined && !SETS_ALL_CODES.has(setter.op)) return;
  block.condition = partial ?? condition;
  instructions.pop();
}

export function tidyBlocks(blocks: readonly CodeBlock[], optimising: boolean): void {
  for (const block of blocks) {
    const kept: Instruction[] = [];
    for (const instruction of block.instructions) {
      if (movesNothing(instruction) || (optimising && absorb(kept, instruction))) continue;
      // UNLK pops the last call's arguments.
      const previous = kept.at(-1);
      if (optimising && instruction.op === 'return' && previous && registerOf(previous.target) === SP) kept.pop();
      kept.push(instruction);
    }
    block.instructions = kept;
    if (optimising) reuseConditionCodes(block);
  }
}
