// The shape of a routine's control flow: which blocks can be reached, which dominate which, and the loops.
// Nothing here recurses, because a routine may have any number of blocks.
import type { Block, Graph, Loop } from './graph.ts';

function reversePostorder(graph: Graph): Block[] {
  for (const block of graph.blocks) block.order = -1;
  const finished: Block[] = [];
  const path = [graph.blocks[0]];
  const remaining = [path[0].successors.length];
  path[0].order = 0;
  while (path.length > 0) {
    const top = path.length - 1;
    if (remaining[top] === 0) {
      finished.push(path[top]);
      path.pop();
      remaining.pop();
      continue;
    }
    const next = path[top].successors[--remaining[top]];
    if (next.order >= 0) continue;
    next.order = 0;
    path.push(next);
    remaining.push(next.successors.length);
  }
  finished.reverse();
  for (let index = 0; index < finished.length; index++) finished[index].order = index;
  return finished;
}

function dropDeadEdges(block: Block): void {
  // A table keeps all its edges until it becomes a jump, so a long list need not be searched.
  const isLive = ({ order, successors }: Block) => order >= 0 && (successors.length > 2 || successors.includes(block));
  if (block.predecessors.every(isLive)) return;
  const kept = block.predecessors.map(isLive);
  block.predecessors = block.predecessors.filter((_, index) => kept[index]);
  for (const phi of block.phis) phi.operands = phi.operands.filter((_, index) => kept[index]);
}

/** Iterates to a fixed point, taking each block's dominator as the nearest common one of its predecessors. */
function findDominators(order: Block[]): void {
  const parent = new Int32Array(order.length).fill(-1);
  // Marks blocks already known to lie under the candidate, so that a join of many paths is not quadratic.
  const climbedIn = new Int32Array(order.length);
  let search = 0;
  parent[0] = 0;
  for (let changed = true; changed; ) {
    changed = false;
    for (let index = 1; index < order.length; index++) {
      let candidate = -1;
      search++;
      for (const predecessor of order[index].predecessors) {
        let other = predecessor.order;
        if (parent[other] < 0) continue;
        if (candidate < 0) candidate = other;
        while (other !== candidate && climbedIn[other] !== search) {
          climbedIn[Math.max(other, candidate)] = search;
          if (other > candidate) other = parent[other];
          else candidate = parent[candidate];
        }
      }
      changed ||= parent[index] !== candidate;
      parent[index] = candidate;
    }
  }
  const sizes = new Int32Array(order.length).fill(1);
  for (let index = order.length - 1; index > 0; index--) sizes[parent[index]] += sizes[index];
  const nextChild = new Int32Array(order.length);
  order.forEach((block, index) => {
    block.dominator = index === 0 ? undefined : order[parent[index]];
    block.treeStart = nextChild[parent[index]];
    block.treeEnd = block.treeStart + sizes[index];
    nextChild[parent[index]] = block.treeEnd;
    nextChild[index] = block.treeStart + 1;
  });
}

export const dominates = (above: Block, below: Block): boolean =>
  above.treeStart <= below.treeStart && below.treeStart < above.treeEnd;

function outermost(loop: Loop): Loop {
  let found = loop;
  while (found.parent) found = found.parent;
  return found;
}

/** Inner loops are found first, so the search for an outer one steps over each through its header. */
function findLoops(order: Block[]): void {
  const loops: Loop[] = [];
  for (const block of order) block.loop = undefined;
  for (let index = order.length - 1; index > 0; index--) {
    const header = order[index];
    const pending = header.predecessors.filter((predecessor) => dominates(header, predecessor));
    if (pending.length === 0) continue;
    const loop: Loop = { header, depth: 1 };
    loops.push(loop);
    header.loop = loop;
    for (let block = pending.pop(); block; block = pending.pop()) {
      const inner = block.loop && outermost(block.loop);
      if (inner === loop) continue;
      if (inner) inner.parent = loop;
      else block.loop = loop;
      for (const predecessor of (inner?.header ?? block).predecessors) pending.push(predecessor);
    }
  }
  for (const loop of loops.reverse()) loop.depth = (loop.parent?.depth ?? 0) + 1;
}

/** Drops what cannot be reached and works out the rest afresh. Call it whenever an edge has gone. */
export function analyseFlow(graph: Graph): void {
  graph.order = reversePostorder(graph);
  graph.blocks = graph.blocks.filter((block) => block.order >= 0);
  graph.order.forEach(dropDeadEdges);
  findDominators(graph.order);
  findLoops(graph.order);
}

/** For each block, by `order`, the joins where its dominance ends. */
export function findFrontiers({ order }: Graph): Block[][] {
  const frontiers: Block[][] = order.map(() => []);
  for (const join of order) {
    if (join.predecessors.length < 2) continue;
    for (const predecessor of join.predecessors) {
      let block: Block | undefined = predecessor;
      while (block && block !== join.dominator && frontiers[block.order].at(-1) !== join) {
        frontiers[block.order].push(join);
        block = block.dominator;
      }
    }
  }
  return frontiers;
}
