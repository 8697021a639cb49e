// Takes a node to any moment of its run: back to a checkpoint, then forward through the door's journal.
// At a moment, every input that came at that time has been taken. Any new input in the past starts a new future.
import type { Kernel, RunResult } from '../../os/kernel.ts';
import { attempt } from '../../os/status/status.ts';
import { Events } from '../../support/events.ts';
import { copyData } from '../../support/plain-data.ts';
import type { Workbench } from '../workbench.ts';
import { type Checkpoint, Checkpoints } from './checkpoints.ts';
import { JournalKeeper } from './journal-keeper.ts';
import { MemoryPages } from './memory-pages.ts';
import { copySharing } from './shared-data.ts';

const DEFAULT_HISTORY_BYTES = 256 << 20;
const MOST_CHECKPOINTS = 2000;
/** The work between two checkpoints, which is also the most that a step back has to do again. */
const SPACING_MILLISECONDS = 20;
/** Checkpoints are spaced more widely if they would otherwise take more than this share of the time. */
const MOST_OVERHEAD = 0.1;
/** A long replay leaves a checkpoint this many ticks before its goal, since the next step back will start there. */
const NEARBY_TICKS = 20_000;
/** What work is taken to cost where there is no stopwatch. */
const PER_MILLISECOND = { instructions: 100_000, steps: 200 };

export class History {
  readonly events = new Events<{
    /** An input from outside is about to be taken. */
    inputComing: undefined;
    /** What came after this moment is forgotten. */
    branched: undefined;
  }>();
  /** In bytes, for checkpoints and journal together. One copy of the node is kept whatever it costs. */
  budget = DEFAULT_HISTORY_BYTES;
  /** Milliseconds. A host puts its own clock here; where checkpoints fall never changes what the node does. */
  stopwatch = (): number =>
    this.kernel.instructionCount / PER_MILLISECOND.instructions + this.stepCount / PER_MILLISECOND.steps;

  private readonly kernel: Kernel;
  private readonly checkpoints = new Checkpoints();
  private readonly pages: MemoryPages;
  private readonly journal: JournalKeeper;
  /** The checkpoint that was last taken or restored. */
  private base?: Checkpoint;
  private furthest: number;
  private feeding = false;
  /** When the kernel's current or last step began. */
  private stepStartedAt = -1;
  private instructionsBeforeStep = 0;
  private stepCount = 0;
  private spacing = SPACING_MILLISECONDS;
  /** The work since the last checkpoint, and the stopwatch's reading when that was last added to. */
  private readonly work = { done: 0, readAt: 0 };

  constructor(private readonly bench: Workbench) {
    const { kernel } = bench;
    this.kernel = kernel;
    this.furthest = kernel.now;
    this.pages = new MemoryPages(kernel);
    this.journal = new JournalKeeper(kernel.door, kernel.state.door);
    kernel.door.beforeInput = () => this.beforeInput();
    kernel.events.on('stepping', () => this.beforeStep());
    bench.run = (until) => this.run(until);
    this.takeCheckpoint();
  }

  get earliest(): number {
    return this.checkpoints.first.time;
  }

  get latest(): number {
    return Math.max(this.furthest, this.kernel.now);
  }

  /**
   * Within a step: the moment just before the instruction that is under way, or comes next. The clock itself may be
   * further on, by a bus cycle or by the system's own work.
   */
  get instructionMoment(): number {
    return this.stepStartedAt + this.kernel.instructionCount - this.instructionsBeforeStep;
  }

  get bytes(): number {
    return this.checkpoints.bytes + this.journal.bytes;
  }

  /** The time of the last checkpoint before a moment: replay from there is cheapest. */
  checkpointBefore(time: number): number {
    return this.checkpoints.at(time - 1).time;
  }

  /** As `Kernel.run`. In the past it replays, and it goes on into new time when the past is used up. */
  run(until: number): RunResult {
    const { kernel, bench, work } = this;
    work.readAt = this.stopwatch();
    let result: RunResult = 'reached';
    while (result === 'reached' && kernel.now < until) {
      const next = this.journal.input(kernel.state.door.inputsTaken);
      bench.replaying = kernel.now < this.furthest;
      result = kernel.run(Math.min(until, next?.time ?? Infinity, bench.replaying ? this.furthest : Infinity));
      bench.replaying = false;
      if (this.feedDueInputs() && result === 'idle') result = 'reached';
    }
    work.done += this.stopwatch() - work.readAt;
    return result;
  }

  /**
   * The node arrives at that time, or just after it if it lies inside one of the system's own steps. A time outside
   * the history means its nearer end.
   */
  goTo(time: number): void {
    const { kernel } = this;
    const goal = Math.max(this.earliest, Math.min(time, this.latest));
    const start = this.checkpoints.at(goal);
    // A step that met a breakpoint at once took no time, but has chosen a process, which the moment itself has not.
    const isInStep = this.stepStartedAt === kernel.now;
    if (goal < kernel.now || start.time > kernel.now || isInStep) this.restoreCheckpoint(start);
    if (goal - kernel.now > 2 * NEARBY_TICKS) {
      this.replayTo(goal - NEARBY_TICKS);
      if (kernel.now < goal) this.takeCheckpoint();
    }
    this.replayTo(goal);
  }

  private replayTo(time: number): void {
    while (this.kernel.now < time) {
      if (this.run(time) === 'idle') throw new Error('The replay has left the course of the run.');
    }
  }

  private feedDueInputs(): boolean {
    const { kernel, bench, journal } = this;
    const taken = kernel.state.door.inputsTaken;
    for (let entry = journal.input(taken); entry && entry.time <= kernel.now; entry = journal.input(entry.number + 1)) {
      const { input } = entry;
      this.feeding = bench.replaying = true;
      // An input that the node refused then is refused again.
      attempt(() => bench.node.input(input));
      this.feeding = bench.replaying = false;
    }
    return kernel.state.door.inputsTaken > taken;
  }

  private beforeInput(): void {
    if (this.feeding) return;
    const { kernel } = this;
    this.events.emit('inputComing', undefined);
    // The input may give an idle node work, so the last step's having taken no time says nothing any more.
    this.stepStartedAt = -1;
    if (kernel.now >= this.furthest) return;
    this.furthest = kernel.now;
    this.checkpoints.dropAfter(kernel.now);
    this.journal.dropFrom(kernel.state.door);
    this.bench.forgetFuture();
    this.events.emit('branched', undefined);
  }

  private beforeStep(): void {
    const { work } = this;
    const { now } = this.kernel;
    if (now === this.stepStartedAt) return;
    const previousStep = this.stepStartedAt;
    this.stepStartedAt = now;
    this.instructionsBeforeStep = this.kernel.instructionCount;
    this.stepCount++;
    const reading = this.stopwatch();
    work.done += reading - work.readAt;
    work.readAt = reading;
    if (this.bench.replaying && this.checkpoints.at(now).time > previousStep) work.done = 0;
    if (work.done >= this.spacing) this.takeCheckpoint();
  }

  private takeCheckpoint(): void {
    const { kernel, base, checkpoints } = this;
    const started = this.stopwatch();
    if (!base || checkpoints.at(kernel.now).time < kernel.now) {
      const data = {
        machine: copySharing(kernel.machine.state, base?.data.machine),
        kernel: copySharing(kernel.state, base?.data.kernel),
        pages: this.pages.capture(),
      };
      const instruments = this.bench.saveInstruments();
      this.base = { time: kernel.now, instructionCount: kernel.instructionCount, data, instruments };
      checkpoints.add(this.base);
      this.keepWithinBudget();
    }
    this.work.done = 0;
    this.work.readAt = this.stopwatch();
    // An average, so that one pause of the host does not leave a long gap.
    const affordable = Math.min((this.work.readAt - started) / MOST_OVERHEAD, 2 * this.spacing);
    this.spacing = Math.max(SPACING_MILLISECONDS, (3 * this.spacing + affordable) / 4);
  }

  /** Thins while that can help, and otherwise gives up the oldest part of the past. */
  private keepWithinBudget(): void {
    const { checkpoints, journal, kernel } = this;
    while (checkpoints.count > MOST_CHECKPOINTS || this.bytes > this.budget) {
      if (checkpoints.count > 2 && journal.bytes < this.budget / 2) {
        checkpoints.thin(kernel.instructionCount);
      } else if (checkpoints.at(kernel.now) !== checkpoints.first) {
        checkpoints.dropFirst();
        journal.dropBefore(checkpoints.first.data.kernel.door);
      } else {
        return;
      }
    }
  }

  private restoreCheckpoint(checkpoint: Checkpoint): void {
    const { kernel } = this;
    const { machine } = kernel;
    this.furthest = this.latest;
    this.pages.restore(checkpoint.data.pages);
    machine.state = copyData(checkpoint.data.machine);
    kernel.state = copyData(checkpoint.data.kernel);
    machine.processor.instructionCount = checkpoint.instructionCount;
    machine.processor.stepOver = false;
    this.base = checkpoint;
    this.stepStartedAt = -1;
    this.work.done = 0;
    this.bench.restoreInstruments(checkpoint.instruments);
    this.feedDueInputs();
  }
}
