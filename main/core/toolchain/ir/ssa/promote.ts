// Completes SSA form: links each read of a variable to the write that reaches it, with a phi wherever two writes
// meet and the variable is still needed. The work for a variable is in proportion to the blocks where it is live.
// So that the total stays linear in a huge routine, the least used of its long-lived variables go to the frame.

import { isRealType } from '../ir.ts';
import { createNote, type Variable } from './builder.ts';
import { findFrontiers } from './flow.ts';
import type { Block, Graph, Value } from './graph.ts';
import type { FrameLayout } from './storage.ts';

/** The average number of variables that may be live in a block: more than there are registers. */
const MOST_LIVE_PER_BLOCK = 32;
/** A variable that is live in no more blocks than this, for each block that mentions it, is always promoted. */
const SHORT_LIFE = 8;

const mentionsOf = ({ reads, writes }: Variable): number => reads.length + writes.length;

class Promoter {
  private readonly frontiers: Block[][];
  // These hold a variable's stamp for each block where the fact is true of it, so they are never cleared.
  private readonly writtenIn: Int32Array;
  private readonly liveIn: Int32Array;
  private readonly entryKnownIn: Int32Array;
  private readonly written: Value[];
  private readonly onEntry: Value[];
  private stamp = 0;
  private allowance: number;
  /** What must go at the start of each block. */
  readonly additions = new Map<Block, Value[]>();

  constructor(
    private readonly graph: Graph,
    private readonly frame: FrameLayout,
  ) {
    const count = graph.order.length;
    this.allowance = MOST_LIVE_PER_BLOCK * count;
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
    if (!this.markLive(variable)) {
      this.keepInFrame(variable);
      return;
    }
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

  /** Gives up, and returns false, if the variable is live in too many blocks. */
  private markLive(variable: Variable): boolean {
    const pending = variable.reads.map((read) => read.block);
    let free = SHORT_LIFE * mentionsOf(variable);
    for (let block = pending.pop(); block; block = pending.pop()) {
      if (block.order < 0 || this.liveIn[block.order] === this.stamp) continue;
      if (free-- <= 0 && this.allowance-- <= 0) return false;
      this.liveIn[block.order] = this.stamp;
      for (const from of block.predecessors) {
        if (this.writtenIn[from.order] !== this.stamp) pending.push(from);
      }
    }
    return true;
  }

  private keepInFrame({ type, reads, writes }: Variable): void {
    const { graph, frame } = this;
    frame.size += type === 'f64' ? 8 : 4;
    const place = [graph.address(undefined, -frame.size), graph.integer(0)];
    const access = (op: 'load' | 'store', block: Block, beside: Value, ...stored: Value[]) => {
      const value = graph.create(op, [...place, ...stored], beside.position);
      value.type = type;
      value.block = block;
      return value;
    };
    for (const read of reads) {
      if (!read.block) continue;
      read.replacement = access('load', read.block, read.block.values[0]);
      this.addAtStart(read.block, read.replacement);
    }
    for (const { block, value } of writes) block.values.splice(-1, 0, access('store', block, block.exit, value));
  }

  private addAtStart(block: Block, value: Value): void {
    const list = this.additions.get(block) ?? [];
    list.push(value);
    this.additions.set(block, list);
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
        if (variable.noted) this.addAtStart(join, createNote(this.graph, variable, phi, phi.position));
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

export function promoteVariables(graph: Graph, variables: (Variable | undefined)[], frame: FrameLayout): void {
  const shared = variables.filter(
    (variable): variable is Variable => variable !== undefined && variable.reads.length > 0,
  );
  if (shared.length === 0) return;
  const promoter = new Promoter(graph, frame);
  for (const variable of shared.sort((left, right) => mentionsOf(right) - mentionsOf(left))) promoter.promote(variable);
  for (const [block, values] of promoter.additions) block.values = values.concat(block.values);
}
