// Moves arithmetic that a loop does not change to just before the loop. Loads stay: the 68020 reads memory as part
// of the instruction that needs it, and an interrupt routine may have changed it.
import type { Block, Graph, Loop, Value } from '../ssa/graph.ts';
import { isArithmetic, mayFault } from '../ssa/properties.ts';

/** Each hoisted value may hold a register throughout its loop. */
const MOST_PER_LOOP = 8;

/** An operand dominates its user, so it is outside the user's loop exactly when it comes before the header. */
const isInvariant = ({ operands }: Value, { header }: Loop): boolean =>
  operands.every(({ block }) => !block || block.order < header.order);

export function hoistInvariants(graph: Graph): void {
  const counts = new Map<Loop, number>();
  const findHome = (value: Value, block: Block): Block => {
    let home = block;
    for (let loop = home.loop; loop && isInvariant(value, loop); loop = home.loop) {
      const before = loop.header.dominator;
      const count = counts.get(loop) ?? 0;
      if (!before || before.depth >= loop.depth || count >= MOST_PER_LOOP) break;
      counts.set(loop, count + 1);
      home = before;
    }
    return home;
  };
  for (const block of graph.order) {
    if (!block.loop) continue;
    block.values = block.values.filter((value) => {
      const home = isArithmetic(value) && !mayFault(value) ? findHome(value, block) : block;
      if (home === block) return true;
      value.block = home;
      // A breakpoint on its old line belongs inside the loop.
      value.position = home.exit.position;
      home.values.splice(-1, 0, value);
      return false;
    });
  }
}
