// Chooses what to translate together. A first region is the part of a routine that has run and can be reached from a
// hot instruction, up to the entries of other regions. One that proves busy is made again in full: past those entries,
// and with a private copy of each small routine that it calls.
import type { Step } from '../code-cache.ts';
import { shapeOf } from './recorder.ts';

/** In instructions. The host's compile time grows faster than the size of a function. */
const LARGEST_REGION = 400;
const LARGEST_CALLEE = 80;

/** One instruction in a region. */
export interface Node {
  step: Step;
  /** How many calls deep it is. */
  depth: number;
  successors: Node[];
  predecessors: Node[];
  /** Whether the dispatcher can start here. */
  isEntry: boolean;
}

export interface CodeSource {
  /** The instruction at an address, if it has run and may be translated. */
  stepAt(address: number): Step | undefined;
  hasEntry(address: number): boolean;
}

export interface Selection {
  nodes: Node[];
  /** Whether a region made in full would take in more. */
  isPartial: boolean;
}

interface Routine {
  nodes: Map<number, Node>;
  caller: Routine | undefined;
  /** Where its calls return to. Translated code checks the real return address against these. */
  returnPoints: Node[];
}

function jumpTargets(step: Step): readonly number[] {
  const { target } = shapeOf(step);
  if (target === 'computed') return step.profile.targets ?? [];
  return target === undefined ? [] : [target];
}

/** Where a routine goes on after an instruction, stepping over calls. */
function onwardAddresses(step: Step): readonly number[] {
  if (step.form.linkage) return step.form.linkage === 'call' ? [step.next] : [];
  return shapeOf(step).fallsThrough ? [step.next, ...jumpTargets(step)] : jumpTargets(step);
}

/** Breadth first, so that a routine too large to take whole keeps the part nearest the start. */
function exploreRoutine(
  source: Pick<CodeSource, 'stepAt'>,
  start: number,
  most: number,
  depth: number,
): Map<number, Node> {
  const nodes = new Map<number, Node>();
  const addresses = new Set([start]);
  for (const address of addresses) {
    const step = source.stepAt(address);
    if (!step) continue;
    if (shapeOf(step).translatable)
      nodes.set(address, { step, depth, successors: [], predecessors: [], isEntry: false });
    if (nodes.size > most) break;
    for (const onward of onwardAddresses(step)) addresses.add(onward);
  }
  return nodes;
}

function link(from: Node, to: Node | undefined): void {
  if (to && !from.successors.includes(to)) from.successors.push(to);
}

class RegionBuilder {
  private readonly routines: Routine[];
  private size: number;
  private isPartial = false;

  constructor(
    private readonly source: CodeSource,
    private readonly seed: number,
    private readonly inFull: boolean,
  ) {
    const stepAt = (address: number) => {
      const isTaken = !inFull && address !== seed && source.hasEntry(address);
      this.isPartial ||= isTaken;
      return isTaken ? undefined : source.stepAt(address);
    };
    const nodes = exploreRoutine({ stepAt }, seed, LARGEST_REGION, 0);
    this.routines = [{ nodes, caller: undefined, returnPoints: [] }];
    this.size = nodes.size;
  }

  build(): Selection {
    for (const routine of this.routines) this.linkCalls(routine);
    for (const routine of this.routines) this.linkWithin(routine);
    const reached = new Set(this.chooseEntries());
    for (const node of reached) {
      for (const successor of node.successors) {
        successor.predecessors.push(node);
        reached.add(successor);
      }
    }
    return { nodes: [...reached], isPartial: this.isPartial };
  }

  private linkCalls(routine: Routine): void {
    const calls = [...routine.nodes.values()].filter(({ step }) => step.form.linkage === 'call');
    for (const node of calls.sort((a, b) => b.step.profile.runs - a.step.profile.runs)) {
      const returnPoint = routine.nodes.get(node.step.next);
      for (const target of jumpTargets(node.step).slice(0, 4)) {
        const callee = this.findCallee(routine, target, node.depth + 1);
        link(node, callee?.nodes.get(target));
        if (returnPoint) callee?.returnPoints.push(returnPoint);
      }
    }
  }

  /** A recursive call goes back to the copy that is already there. */
  private findCallee(caller: Routine, target: number, depth: number): Routine | undefined {
    for (let active: Routine | undefined = caller; active; active = active.caller) {
      if (active.nodes.has(target)) return active;
    }
    if (!this.inFull) {
      this.isPartial = true;
      return undefined;
    }
    const room = Math.min(LARGEST_CALLEE, LARGEST_REGION - this.size);
    const nodes = exploreRoutine(this.source, target, room, depth);
    if (nodes.size > room || !nodes.has(target)) return undefined;
    const callee = { nodes, caller, returnPoints: [] };
    this.routines.push(callee);
    this.size += nodes.size;
    return callee;
  }

  private linkWithin({ nodes, returnPoints }: Routine): void {
    for (const node of nodes.values()) {
      const { linkage } = node.step.form;
      if (linkage === 'return') for (const returnPoint of returnPoints) link(node, returnPoint);
      else if (!linkage) for (const address of onwardAddresses(node.step)) link(node, nodes.get(address));
    }
  }

  /** Entries are in the outermost routine: the seed, old entries, and wherever control comes back from outside. */
  private chooseEntries(): Node[] {
    const linked = new Set(
      this.routines.flatMap(({ nodes }) => [...nodes.values()].flatMap((node) => node.successors)),
    );
    const { nodes } = this.routines[0];
    for (const [address, node] of nodes) {
      if (address === this.seed || !linked.has(node) || this.source.hasEntry(address)) node.isEntry = true;
      const leaves = node.step.form.linkage === 'call' && node.successors.length === 0;
      const returnPoint = leaves ? nodes.get(node.step.next) : undefined;
      if (returnPoint) returnPoint.isEntry = true;
    }
    return [...nodes.values()].filter((node) => node.isEntry);
  }
}

export const buildRegion = (source: CodeSource, seed: number, inFull: boolean): Selection =>
  new RegionBuilder(source, seed, inFull).build();
