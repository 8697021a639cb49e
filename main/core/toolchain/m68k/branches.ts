// Turns the edges between blocks into branch instructions, leaving out those that the layout makes needless.
import {
  type CodeBlock,
  Condition,
  Instruction,
  numberBlocks,
  oppositeCondition,
  type RoutineCode,
} from './instructions.ts';

/** In blocks. One branch saved is nothing to a longer loop, and the limit keeps the pass linear. */
const LONGEST_ROTATED = 100;

const endsInJump = ({ successors, condition, table }: CodeBlock): boolean =>
  successors.length === 1 && condition === undefined && !table;

const onlyJumps = (block: CodeBlock): boolean => block.instructions.length === 0 && endsInJump(block);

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

/** Lays out a loop that ends in a jump so that it ends in its last exit test: each turn then runs one branch fewer. */
export function rotateLoops({ blocks }: RoutineCode): void {
  const rotated = new Set<CodeBlock>();
  numberBlocks(blocks);
  for (let last = 1; last < blocks.length; last++) {
    const top = endsInJump(blocks[last]) ? blocks[last].successors[0] : undefined;
    if (!top || top.index >= last || last - top.index > LONGEST_ROTATED || rotated.has(top)) continue;
    const first = top.index;
    const loop = blocks.slice(first, last + 1);
    const isExitTest = ({ condition, successors, index }: CodeBlock) =>
      condition !== undefined &&
      successors.includes(blocks[index + 1]) &&
      successors.some((successor) => successor.index < first || successor.index > last);
    const split = loop.findLastIndex(isExitTest) + 1;
    if (split === 0) continue;
    rotated.add(top);
    [...loop.slice(split), ...loop.slice(0, split)].forEach((block, offset) => {
      block.index = first + offset;
      blocks[block.index] = block;
    });
  }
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
