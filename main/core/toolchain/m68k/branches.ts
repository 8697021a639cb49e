// Turns the edges between blocks into branch instructions, leaving out those that the layout makes needless.
import { type CodeBlock, Condition, Instruction, oppositeCondition, type RoutineCode } from './instructions.ts';

const onlyJumps = ({ instructions, successors, condition, table }: CodeBlock): boolean =>
  successors.length === 1 && condition === undefined && !table && instructions.length === 0;

/** Sends every edge straight to the block that it ends up at, and drops the blocks that are passed over. */
export function skipEmptyBlocks(code: RoutineCode): void {
  const ends = new Map<CodeBlock, CodeBlock>();
  const endOf = (start: CodeBlock): CodeBlock => {
    if (!onlyJumps(start)) return start;
    const passed = new Set<CodeBlock>();
    let block = start;
    // An empty endless loop ends at the first block that is met twice.
    while (onlyJumps(block) && !ends.has(block) && !passed.has(block)) {
      passed.add(block);
      block = block.successors[0];
    }
    const end = ends.get(block) ?? block;
    for (const between of passed) ends.set(between, end);
    return end;
  };
  const kept = code.blocks.filter((block, index) => index === 0 || endOf(block) === block);
  for (const block of kept) {
    block.successors = block.successors.map(endOf);
    if (block.table) block.table.entries = block.table.entries.map(endOf);
  }
  code.blocks = kept;
}

export function addBranches({ blocks }: RoutineCode): void {
  blocks.forEach((block, index) => {
    const { successors, condition, table } = block;
    if (table || successors.length === 0) return;
    const next = blocks[index + 1];
    const branch = (code: number, destination: CodeBlock) => {
      const instruction = new Instruction('bcc', 1, undefined, undefined, block.exitPosition);
      instruction.code = code;
      instruction.destination = destination;
      block.instructions.push(instruction);
    };
    const [first, second] = successors;
    if (condition === undefined || first === second) {
      if (first !== next) branch(Condition.always, first);
    } else if (first === next) {
      branch(oppositeCondition(condition), second);
    } else {
      branch(condition, first);
      if (second !== next) branch(Condition.always, second);
    }
  });
}
