// Arranges a region as WebAssembly wants it: nested loops of blocks, where every jump goes forwards or to the head of
// a loop that encloses it. A block is a chain of instructions with one way in; it may have many ways out.
import type { Node } from './region.ts';

export interface Block {
  kind: 'block';
  nodes: Node[];
  parent: Loop;
}

/** The whole region is a Loop too, with no head and no parent. A head is always the first item's first node. */
export interface Loop {
  kind: 'loop';
  head: Node | undefined;
  items: Item[];
  parent: Loop | undefined;
}

export type Item = Block | Loop;

/** Strongly connected components (Tarjan's method), in an order in which every edge between them goes forwards. */
function components(nodes: Node[], successorsOf: (node: Node) => Node[]): Node[][] {
  const found: Node[][] = [];
  const stack: Node[] = [];
  const positions = new Map<Node, number>();
  const visit = (node: Node): number => {
    const position = stack.push(node) - 1;
    positions.set(node, position);
    let lowest = position;
    for (const successor of successorsOf(node)) lowest = Math.min(lowest, positions.get(successor) ?? visit(successor));
    if (lowest < position) return lowest;
    const component = stack.splice(position);
    for (const member of component) positions.set(member, Number.POSITIVE_INFINITY);
    found.push(component);
    return Number.POSITIVE_INFINITY;
  };
  for (const node of nodes) if (!positions.has(node)) visit(node);
  return found.reverse();
}

/** The one way in, if there is just one. Otherwise the lowest address, which is where compilers start outer loops. */
function chooseHead(component: Node[]): Node {
  const members = new Set(component);
  const waysIn = component.filter((node) => node.predecessors.some((predecessor) => !members.has(predecessor)));
  if (waysIn.length === 1) return waysIn[0];
  return component.reduce((best, node) =>
    (node.depth - best.depth || node.step.address - best.step.address) < 0 ? node : best,
  );
}

/** Follows the busiest successor that nothing else leads to. */
function takeChain(first: Node, available: Set<Node>): Node[] {
  const chain: Node[] = [];
  for (let node: Node | undefined = first; node; ) {
    chain.push(node);
    available.delete(node);
    const isSwitch: boolean = node.successors.length > 2;
    const followers: Node[] = isSwitch ? [] : node.successors;
    node = followers
      .filter((next) => available.has(next) && !next.isEntry && next.predecessors.length === 1)
      .sort((a, b) => b.step.profile.runs - a.step.profile.runs)[0];
  }
  return chain;
}

export function arrange(nodes: Node[], head?: Node, parent?: Loop): Loop {
  const loop: Loop = { kind: 'loop', head, items: [], parent };
  const members = new Set(nodes);
  const successorsOf = (node: Node) => node.successors.filter((next) => next !== head && members.has(next));
  const ordered = components(head ? [head] : nodes, successorsOf);
  const isCycle = (component: Node[]) => component.length > 1 || successorsOf(component[0]).includes(component[0]);
  const available = new Set(ordered.filter((component) => !isCycle(component)).flat());
  for (const component of ordered) {
    if (isCycle(component)) loop.items.push(arrange(component, chooseHead(component), loop));
    else if (available.has(component[0])) {
      loop.items.push({ kind: 'block', nodes: takeChain(component[0], available), parent: loop });
    }
  }
  // After a side exit, the interpreter can hand back at the next turn of the loop.
  if (head?.depth === 0) head.isEntry = true;
  return loop;
}

export const blocksOf = (item: Item): Block[] => (item.kind === 'block' ? [item] : item.items.flatMap(blocksOf));
