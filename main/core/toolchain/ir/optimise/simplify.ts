// One walk over the graph, dominators first, that folds constants, applies identities, decides branches and
// (value numbering) replaces a computation with an equal one that dominates it.
import type { SourcePosition } from '../ir.ts';
import { analyseFlow, dominates } from '../ssa/flow.ts';
import { type Block, type Graph, type Operation, resolveOperands, type Value } from '../ssa/graph.ts';
import { isArithmetic } from '../ssa/properties.ts';
import { type Rewriter, simplifyArithmetic } from './algebra.ts';
import { simplifyComparison } from './comparisons.ts';
import { type KnownMemory, learn, NOTHING_KNOWN, recall } from './known-memory.ts';
import { inferRange } from './ranges.ts';

/** In values. Recomputing costs less than holding a register for longer, and it keeps live ranges bounded. */
const FARTHEST_REUSE = 120;
/** By then nearly all are out of reach, so the table starts afresh. */
const MOST_REMEMBERED = 4000;

function isSameComputation(one: Value, other: Value): boolean {
  return (
    one.op === other.op &&
    one.type === other.type &&
    one.operator === other.operator &&
    one.as === other.as &&
    one.operands[0] === other.operands[0] &&
    one.operands[1] === other.operands[1]
  );
}

class Simplifier implements Rewriter {
  private block: Block;
  private position: SourcePosition;
  private kept: Value[] = [];
  private known = NOTHING_KNOWN;
  private serial = 0;
  /** Computations so far, by their first operand, the latest last. */
  private readonly computed = new Map<Value, Value[]>();
  lostEdges = false;

  constructor(
    readonly graph: Graph,
    private readonly reusesValues: boolean,
  ) {
    this.block = graph.order[0];
    this.position = graph.position;
  }

  run(): void {
    const knownAtExit: KnownMemory[] = [];
    for (const block of this.graph.order) {
      this.block = block;
      this.kept = [];
      this.known = block.predecessors.length === 1 ? knownAtExit[block.predecessors[0].order] : NOTHING_KNOWN;
      if (block.phis.length > 0) block.phis = block.phis.filter((phi) => this.isNeededPhi(phi));
      for (const value of block.values) {
        this.position = value.position;
        resolveOperands(value);
        const simpler = this.visit(value);
        if (simpler === value) continue;
        value.replacement = simpler;
        simpler.feedsPhi ||= value.feedsPhi;
      }
      block.values = this.kept;
      knownAtExit.push(this.known);
    }
  }

  make(op: Operation, ...operands: Value[]): Value {
    const value = this.graph.create(op, operands, this.position);
    value.block = this.block;
    return this.visit(value);
  }

  private isNeededPhi(phi: Value): boolean {
    resolveOperands(phi);
    inferRange(phi);
    const first = phi.operands.find((operand) => operand !== phi);
    if (phi.operands.every((operand) => operand === first || operand === phi)) phi.replacement = first;
    return !phi.replacement;
  }

  /** Returns what stands for the value, having kept it if that is the value itself. */
  private visit(value: Value): Value {
    const simpler = this.simplify(value);
    if (simpler) return simpler;
    inferRange(value);
    value.serial = this.serial++;
    if (this.reusesValues) {
      // A comparison is not shared: repeating it costs less than keeping its outcome.
      const earlier = isArithmetic(value) && value.op !== 'compare' ? this.findOrRecord(value) : undefined;
      if (earlier) return earlier;
      this.known = learn(this.known, value);
    }
    this.kept.push(value);
    return value;
  }

  private simplify(value: Value): Value | undefined {
    const first = value.operands[0];
    switch (value.op) {
      case 'load': {
        const earlier = value.volatile ? undefined : recall(this.known, value);
        return earlier && (!earlier.block || this.serial - earlier.serial < FARTHEST_REUSE) ? earlier : undefined;
      }
      case 'compare': {
        const outcome = simplifyComparison(this, value);
        return outcome === undefined ? undefined : this.graph.integer(Number(outcome));
      }
      case 'branch': {
        const outcome = simplifyComparison(this, value);
        if (outcome !== undefined) this.settle(value, outcome ? 0 : 1);
        return undefined;
      }
      case 'table':
        if (first.op === 'integer') this.settle(value, value.table?.[first.constant] ?? 0);
        return undefined;
      case 'check':
        return first.low >= 0 && first.high <= value.operands[1].low ? first : undefined;
      default:
        return simplifyArithmetic(this, value);
    }
  }

  private settle(exit: Value, successor: number): void {
    exit.op = 'jump';
    exit.operands = [];
    this.block.successors = [this.block.successors[successor]];
    this.lostEdges = true;
  }

  private findOrRecord(value: Value): Value | undefined {
    const candidates = this.computed.get(value.operands[0]);
    if (!candidates) {
      if (this.computed.size >= MOST_REMEMBERED) this.computed.clear();
      this.computed.set(value.operands[0], [value]);
      return undefined;
    }
    for (let index = candidates.length - 1; index >= 0; index--) {
      const earlier = candidates[index];
      if (value.serial - earlier.serial > FARTHEST_REUSE) break;
      if (isSameComputation(earlier, value) && earlier.block && dominates(earlier.block, this.block)) return earlier;
    }
    candidates.push(value);
    return undefined;
  }
}

/** Says whether a branch was decided, in which case another walk may find more. */
export function simplifyGraph(graph: Graph, reusesValues: boolean): boolean {
  const simplifier = new Simplifier(graph, reusesValues);
  simplifier.run();
  if (simplifier.lostEdges) analyseFlow(graph);
  return simplifier.lostEdges;
}
