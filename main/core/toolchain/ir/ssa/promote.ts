// Completes SSA form: links each read of a variable to the write that reaches it, with a phi wherever two writes
// meet and the variable is still needed. The work for a variable is in proportion to the blocks where it is live.
import { isRealType } from '../check.ts';
import { createNote, type Variable } from './builder.ts';
import { findFrontiers } from './flow.ts';
import type { Block, Graph, Value } from './graph.ts';

class Promoter {
  private readonly frontiers: Block[][];
  // These hold a variable's stamp for each block where the fact is true of it, so they are never cleared.
  private readonly writtenIn: Int32Array;
  private readonly liveIn: Int32Array;
  private readonly entryKnownIn: Int32Array;
  private readonly written: Value[];
  private readonly onEntry: Value[];
  private stamp = 0;
  readonly notes = new Map<Block, Value[]>();

  constructor(private readonly graph: Graph) {
    const count = graph.order.length;
    this.frontiers = findFrontiers(graph);
    this.writtenIn = new Int32Array(count);
    this.liveIn = new Int32Array(count);
    this.entryKnownIn = new Int32Array(count);
    this.written = new Array(count).fill(graph.integer(0));
    this.onEntry = [...this.written];
  }

  promote(variable: Variable): void {
    this.stamp++;
    const writers: Block[] = [];
    for (const { block, value } of variable.writes) {
      if (block.order < 0) continue;
      writers.push(block);
      this.writtenIn[block.order] = this.stamp;
      this.written[block.order] = value;
    }
    // A variable that is read before it is set is zero.
    this.setEntryValue(this.graph.order[0], isRealType(variable.type) ? this.graph.real(0) : this.graph.integer(0));
    this.markLive(variable);
    for (const join of this.placePhis(variable, writers)) {
      this.onEntry[join.order].operands = join.predecessors.map((from) => {
        const value = this.writtenIn[from.order] === this.stamp ? this.written[from.order] : this.entryValue(from);
        value.feedsPhi = true;
        return value;
      });
    }
    for (const read of variable.reads) {
      if (read.block && read.block.order >= 0) read.replacement = this.entryValue(read.block);
    }
  }

  private setEntryValue(block: Block, value: Value): void {
    this.entryKnownIn[block.order] = this.stamp;
    this.onEntry[block.order] = value;
  }

  private markLive({ reads }: Variable): void {
    const pending = reads.map((read) => read.block);
    for (let block = pending.pop(); block; block = pending.pop()) {
      if (block.order < 0 || this.liveIn[block.order] === this.stamp) continue;
      this.liveIn[block.order] = this.stamp;
      for (const from of block.predecessors) {
        if (this.writtenIn[from.order] !== this.stamp) pending.push(from);
      }
    }
  }

  private placePhis(variable: Variable, pending: Block[]): Block[] {
    const joins: Block[] = [];
    for (let block = pending.pop(); block; block = pending.pop()) {
      for (const join of this.frontiers[block.order]) {
        if (this.liveIn[join.order] !== this.stamp || this.entryKnownIn[join.order] === this.stamp) continue;
        const phi = this.graph.create('phi', [], join.values[0].position);
        phi.type = variable.type;
        phi.block = join;
        join.phis.push(phi);
        this.setEntryValue(join, phi);
        joins.push(join);
        pending.push(join);
        if (!variable.noted) continue;
        this.notes.set(join, [...(this.notes.get(join) ?? []), createNote(this.graph, variable, phi, phi.position)]);
      }
    }
    return joins;
  }

  /** With no phi, a block gets the value that leaves its dominator. */
  private entryValue(start: Block): Value {
    const passed: Block[] = [];
    let block = start;
    while (this.entryKnownIn[block.order] !== this.stamp && block.dominator) {
      const above = block.dominator.order;
      if (this.writtenIn[above] === this.stamp) {
        this.setEntryValue(block, this.written[above]);
      } else {
        passed.push(block);
        block = block.dominator;
      }
    }
    const value = this.onEntry[block.order];
    for (const between of passed) this.setEntryValue(between, value);
    return value;
  }
}

export function promoteVariables(graph: Graph, variables: readonly (Variable | undefined)[]): void {
  const promoter = new Promoter(graph);
  for (const variable of variables) {
    if (variable && variable.reads.length > 0) promoter.promote(variable);
  }
  for (const [block, notes] of promoter.notes) block.values = notes.concat(block.values);
}
