// What the translator learns about one instruction from the interpreter. It affects speed and nothing else.

/** Enough for a large `case` statement. */
const MOST_TARGETS = 256;

/** Where an instruction can go next. */
export interface Shape {
  /** False if only the interpreter can run it. */
  translatable: boolean;
  fallsThrough: boolean;
  target: number | 'computed' | undefined;
}

/** Counts events, and tells when enough have come closely enough together. */
export class Tally {
  private count = 0;
  private since = 0;

  /** `now` and `spacing` are in instructions. */
  reaches(threshold: number, now: number, spacing: number): boolean {
    if (this.count++ === 0) this.since = now;
    if (this.count < threshold) return false;
    this.count = 0;
    return Math.abs(now - this.since) <= threshold * spacing;
  }
}

export class Profile {
  /** How often the interpreter has run it. */
  runs = 0;
  /** Arrivals here in the interpreter by a jump, or from translated code. */
  readonly arrivals = new Tally();
  /** Exits from translated code here although every page that the instruction needed was at hand. */
  readonly needlessExits = new Tally();
  /** If its operands lie across pages often enough to be worth code for that, the first region to have known. */
  crossesPagesSince: number | undefined = undefined;
  /** It lies among data that is written all the time, such as a stub on the stack. */
  amongData = false;
  shape: Shape | undefined = undefined;
  /** Where it has jumped to. */
  targets: number[] | undefined = undefined;

  noteTarget(target: number): void {
    if (!this.targets) this.targets = [target];
    else if (this.targets[0] !== target && this.targets.length < MOST_TARGETS && !this.targets.includes(target)) {
      this.targets.push(target);
    }
  }
}
