// Records each block of a region, and works out what the blocks need of each other: which slots are live between
// them, and how many instructions can run before the budget is next checked.
import { equal, isZero, notEqual, type Value } from '../instructions/values.ts';
import { PageEntry, pageStart } from '../page-cache.ts';
import { type Block, blocksOf, type Loop } from './loops.ts';
import { type Action, ALL_SLOTS, type Departure, type Destination, Recorder, shapeOf } from './recorder.ts';
import type { Node } from './region.ts';
import { Exit, pageOffset, pageWord } from './runtime.ts';

/** A computed jump with more targets than this goes through a table, if they lie close enough together. */
const MOST_COMPARISONS = 3;
const LONGEST_TABLE = 2048;

export interface BlockPlan {
  block: Block;
  /** Its place in the region's order, from 1. */
  label: number;
  recorder: Recorder;
  departures: Departure[];
  isLoopHead: boolean;
  /** The slots whose values at its start can matter. */
  live: number;
  /** The most instructions that can run from its start before a loop's head. */
  need: number;
}

/** By each block's first node, in order. */
export type Plan = Map<Node, BlockPlan>;

export const isNode = (destination: Destination): destination is Node => 'step' in destination;

export function planOf(plan: Plan, node: Node): BlockPlan {
  const found = plan.get(node);
  if (!found) throw new Error('The translator jumped into the middle of a block.');
  return found;
}

export const pagesOf = ({ step }: Node): number[] => [pageStart(step.address), pageStart(step.next - 1)];

function recordComputedJump(recorder: Recorder, node: Node, target: Value, follower: Node | undefined): void {
  const cases = node.successors.filter((successor) => successor !== follower);
  const addresses = cases.map(({ step }) => step.address);
  if (cases.length > MOST_COMPARISONS && Math.max(...addresses) - Math.min(...addresses) < LONGEST_TABLE) {
    recorder.actions.push({ kind: 'switch', target, cases, progress: recorder.progress });
  } else {
    for (const successor of cases) recorder.leaveIf(equal(target, successor.step.address), successor);
  }
  const elsewhere = { pc: target, reason: Exit.jump, from: node.step.address };
  recorder.leaveIf(follower ? notEqual(target, follower.step.address) : 1, elsewhere);
}

/** Leaves the block wherever the instruction does not go on to `follower`. */
function recordWaysOn(recorder: Recorder, node: Node, follower: Node | undefined): void {
  const { transfer } = recorder;
  const { target, fallsThrough } = shapeOf(node.step);
  if (transfer && target === 'computed') {
    recordComputedJump(recorder, node, transfer.target, follower);
    return;
  }
  const ways: [condition: Value, pc: number][] = [];
  if (transfer && typeof target === 'number') ways.push([transfer.condition, target]);
  if (fallsThrough) ways.push([transfer ? isZero(transfer.condition) : 1, node.step.next]);
  for (const [index, [condition, pc]] of ways.entries()) {
    if (pc === follower?.step.address) continue;
    const destination = node.successors.find(({ step }) => step.address === pc) ?? { pc, reason: Exit.jump };
    recorder.leaveIf(!follower && index === ways.length - 1 ? 1 : condition, destination);
  }
}

function recordBlock({ nodes }: Block, versionOf: (page: number) => number): Recorder {
  const recorder = new Recorder();
  // The dispatcher checks the page that it enters; any other is checked when control passes into it.
  const [firstPage] = pagesOf(nodes[0]);
  const arrivesWithinPage = nodes[0].predecessors.every((predecessor) => pagesOf(predecessor).includes(firstPage));
  const checkedPages = new Set(arrivesWithinPage ? [firstPage] : []);
  for (const [index, node] of nodes.entries()) {
    const interpret = { pc: node.step.address, reason: Exit.unusual };
    for (const page of pagesOf(node)) {
      if (checkedPages.has(page)) continue;
      checkedPages.add(page);
      recorder.leaveIf(notEqual(pageWord(pageOffset(page), PageEntry.codeVersion), versionOf(page)), interpret);
    }
    // Constants from earlier in the block can make an exception certain.
    if (!recorder.record(node.step)) {
      recorder.leaveIf(1, interpret);
      break;
    }
    recordWaysOn(recorder, node, nodes[index + 1]);
  }
  return recorder;
}

export function departuresOf(action: Action): Departure[] {
  if (action.kind === 'switch') return action.cases.map((to) => ({ progress: action.progress, to }));
  if (action.kind === 'look-up') return [action.otherwise];
  return action.kind === 'leave' ? [action.departure] : [];
}

/**
 * A jump to a loop's head checks the budget, and so may leave the region, where every slot is live. All other jumps
 * go forwards, so one pass from the end is enough.
 */
function analyse(plan: Plan): void {
  for (const current of [...plan.values()].reverse()) {
    for (const slot of current.recorder.inputs.keys()) current.live |= 1 << slot;
    for (const { progress, to } of current.departures) {
      const next = isNode(to) ? planOf(plan, to) : undefined;
      const onward = next && !next.isLoopHead ? next : { live: ALL_SLOTS, need: 0 };
      current.live |= onward.live & ~progress.replaced;
      current.need = Math.max(current.need, progress.instructions + onward.need);
    }
  }
}

export function planRegion(region: Loop, versionOf: (page: number) => number): Plan {
  const plan: Plan = new Map();
  for (const block of blocksOf(region)) {
    const recorder = recordBlock(block, versionOf);
    const isLoopHead = block.parent.head === block.nodes[0];
    const departures = recorder.actions.flatMap(departuresOf);
    plan.set(block.nodes[0], { block, label: plan.size + 1, recorder, departures, isLoopHead, live: 0, need: 0 });
  }
  analyse(plan);
  return plan;
}
