// Counts the timings that a search has settled. Once a run has rejoined the normal run, moving later events as well
// gives what moving those alone gave, so such timings are settled without being run.
import type { Trial } from './moves.ts';

interface Rejoin {
  /** The trial's `since`, and how many events it moves. */
  since: number;
  moves: number;
  /** In the normal run. */
  time: number;
}

export class Tally {
  /** For each number of moves, less one: the timings that were run, by the `since` of their first move. */
  private readonly run: Map<number, number>[] = [];
  private readonly rejoins: Rejoin[] = [];

  noteRun({ since, moves }: Trial): void {
    this.run[moves.length - 1] ??= new Map();
    add(this.run[moves.length - 1], since, 1);
  }

  noteRejoin({ since, moves }: Trial, time: number): void {
    this.rejoins.push({ since, moves: moves.length, time });
  }

  /** For each number of moves from one to `depth`. */
  impliedByDepth(depth: number): number[] {
    const settled: Map<number, number>[] = [];
    return Array.from({ length: depth }, (_, index) => {
      const own = new Map(this.run[index]);
      let implied = 0;
      for (const { since, moves, time } of this.rejoins) {
        const count = totalFrom(settled[index - moves], time);
        add(own, since, count);
        implied += count;
      }
      settled.push(own);
      return implied;
    });
  }
}

function add(counts: Map<number, number>, since: number, count: number): void {
  counts.set(since, (counts.get(since) ?? 0) + count);
}

function totalFrom(counts: Map<number, number> | undefined, time: number): number {
  let total = 0;
  for (const [since, count] of counts ?? []) if (since >= time) total += count;
  return total;
}
