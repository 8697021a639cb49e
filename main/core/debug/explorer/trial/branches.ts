// A run that moves several events is the run without its last move, until that event begins. The node is kept at that
// moment, so that all the timings of the event start there.
import { changesOf, type Trial } from '../search/moves.ts';
import type { Checkpoint, Rig } from './rig.ts';

const MOST_KEPT = 100;

export class Branches {
  /** Oldest first. A run that ends before the moment leaves nothing. */
  private readonly kept = new Map<string, Checkpoint | undefined>();

  constructor(
    private readonly rig: Rig,
    private readonly workLimitFor: (trial: Trial) => number,
  ) {}

  /** Leaves the node as far along in the trial as it can, with the rest of the trial's changes in its plan. */
  begin(trial: Trial): void {
    const { rig } = this;
    const last = trial.moves.at(-1);
    const earlier = trial.moves.slice(0, -1);
    const isBranch = last && earlier.length > 0 && last.seenAfter === earlier.length;
    const fork = isBranch && this.checkpointOf({ ...trial, moves: earlier }, last.event.since);
    if (fork) rig.resume(fork, changesOf({ ...trial, moves: [last] }));
    else rig.start(trial.since, changesOf(trial));
  }

  private checkpointOf(trial: Trial, time: number): Checkpoint | undefined {
    const { rig, kept } = this;
    const key = JSON.stringify([trial.since, changesOf(trial), time]);
    if (kept.has(key)) return kept.get(key);
    this.begin(trial);
    const checkpoint = rig.run(this.workLimitFor(trial), time) === 'reached' ? rig.capture() : undefined;
    const [oldest] = kept.keys();
    if (kept.size >= MOST_KEPT) kept.delete(oldest);
    kept.set(key, checkpoint);
    return checkpoint;
  }
}
