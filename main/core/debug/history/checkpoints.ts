// The checkpoints of a run, in time order, and what they cost. Thinning keeps them dense near the present.
import type { MachineState } from '../../machine/machine.ts';
import type { KernelState } from '../../os/kernel.ts';
import type { SavedInstruments } from '../workbench.ts';
import type { PageTable } from './memory-pages.ts';
import { bytesBeyond } from './shared-data.ts';

export interface Checkpoint {
  time: number;
  instructionCount: number;
  data: { machine: MachineState; kernel: KernelState; pages: PageTable };
  instruments: SavedInstruments;
}

export class Checkpoints {
  /** Never less than they hold: each counts for all that it does not share with the one before. */
  bytes = 0;
  private readonly list: Checkpoint[] = [];
  private readonly costs: number[] = [];

  get count(): number {
    return this.list.length;
  }

  get first(): Checkpoint {
    return this.list[0];
  }

  /** The last one at or before a time, or else the first. */
  at(time: number): Checkpoint {
    return this.list[Math.max(0, this.countUpTo(time) - 1)];
  }

  add(checkpoint: Checkpoint): void {
    const index = this.countUpTo(checkpoint.time);
    this.list.splice(index, 0, checkpoint);
    this.costs.splice(index, 0, 0);
    this.measure(index);
  }

  dropAfter(time: number): void {
    while (this.count > 1 && this.list[this.count - 1].time > time) this.drop(this.count - 1);
  }

  dropFirst(): void {
    this.drop(0);
  }

  /** Drops the one whose gap would be smallest for its distance from the present. The first and the last stay. */
  thin(present: number): void {
    const { list } = this;
    let [best, leastLoss] = [1, Infinity];
    for (let index = 1; index < list.length - 1; index++) {
      // Idle time costs nothing to replay, so instructions are the measure.
      const gap = list[index + 1].instructionCount - list[index - 1].instructionCount;
      const loss = (gap + 1) / (Math.abs(present - list[index].instructionCount) + 1);
      if (loss < leastLoss) [best, leastLoss] = [index, loss];
    }
    this.drop(best);
  }

  private drop(index: number): void {
    this.list.splice(index, 1);
    this.bytes -= this.costs.splice(index, 1)[0];
    if (index < this.count) this.measure(index);
  }

  private measure(index: number): void {
    const cost = bytesBeyond(this.list[index].data, this.list[index - 1]?.data);
    this.bytes += cost - this.costs[index];
    this.costs[index] = cost;
  }

  private countUpTo(time: number): number {
    let [low, high] = [0, this.count];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.list[middle].time <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
