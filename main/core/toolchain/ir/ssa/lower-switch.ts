// A switch becomes a binary search whose leaves are jump tables where the cases are dense, and tests where not.
import type { GraphBuilder } from './builder.ts';
import { Block, type Value } from './graph.ts';

export interface Case {
  value: number;
  block: Block;
}

const FEWEST_TABLE_CASES = 4;
const MOST_ENTRIES_PER_CASE = 6;

function lowerTable(builder: GraphBuilder, selector: Value, cases: Case[], otherwise: Block): void {
  // A few unused entries cost less than the subtraction.
  const first = cases[0].value > 0 && cases[0].value < FEWEST_TABLE_CASES ? 0 : cases[0].value;
  const last = cases[cases.length - 1].value - first;
  const index = builder.addWithConstant('subtract', selector, first);
  const inRange = new Block();
  builder.branch('<=', 'unsigned', [index, builder.graph.integer(last)], inRange, otherwise);
  builder.start(inRange);

  const entries: Block[] = new Array(last + 1).fill(otherwise);
  for (const { value, block } of cases) entries[value - first] = block;
  const successors = [...new Set(entries)];
  const numbers = new Map(successors.map((block, number) => [block, number]));
  builder.finish('table', [index], successors).table = entries.map((block) => numbers.get(block) ?? 0);
}

/** The cases are in ascending order. */
export function lowerSwitch(builder: GraphBuilder, selector: Value, cases: Case[], otherwise: Block): void {
  const { graph } = builder;
  if (cases.length < FEWEST_TABLE_CASES) {
    for (const { value, block } of cases) {
      const next = new Block();
      builder.branch('==', 'signed', [selector, graph.integer(value)], block, next);
      builder.start(next);
    }
    builder.jump(otherwise);
  } else if (cases[cases.length - 1].value - cases[0].value < cases.length * MOST_ENTRIES_PER_CASE) {
    lowerTable(builder, selector, cases, otherwise);
  } else {
    const middle = cases.length >> 1;
    const [lower, upper] = [new Block(), new Block()];
    builder.branch('<', 'signed', [selector, graph.integer(cases[middle].value)], lower, upper);
    builder.start(lower);
    lowerSwitch(builder, selector, cases.slice(0, middle), otherwise);
    builder.start(upper);
    lowerSwitch(builder, selector, cases.slice(middle), otherwise);
  }
}
