// The jobs of a search, done on one node. Each answer depends on the origin and the question alone, so any number of
// laboratories can share the work.
import type { Span } from '../verifier/case-file.ts';
import type { Finding } from '../verifier/finding.ts';
import type { Workbench } from '../workbench.ts';
import { isFailure, type OriginNotes } from './normal-run.ts';
import { changesOf, type DeviceEvent, latestOf, moveTo, nameOf, type Trial, withMove } from './search/moves.ts';
import { Branches } from './trial/branches.ts';
import { isInEndlessLoop } from './trial/endless-loop.ts';
import { firstDifference } from './trial/output.ts';
import { type Looks, Rejoining } from './trial/rejoining.ts';
import { type Progress, Rig } from './trial/rig.ts';
import * as verdict from './trial/verdict.ts';
import { firstFileDifference, type WrittenFiles, writtenFiles } from './trial/written-files.ts';
import { type Chance, Chances } from './watchers/chances.ts';
import { ClockRecorder, ClockReplayer, type Readings } from './watchers/clock-readings.ts';
import { DeviceEvents } from './watchers/device-events.ts';
import { DriverResults } from './watchers/driver-results.ts';
import { Lapses } from './watchers/lapses.ts';
import { Narrator } from './watchers/narrator.ts';
import { type Point, Points } from './watchers/points.ts';
import { SharedMemory } from './watchers/shared-memory.ts';
import { type Watcher, watching } from './watchers/watcher.ts';

/** A run is suspected of hanging after this much work. A driver that polls does about ten for each tick of delay. */
const SUSPICION = { timesNormal: 3, perTickLate: 25, extra: 300_000 };
/** How often a run is compared with those that passed. Each comparison costs as much as a short transfer. */
const LOOKS = { normal: 300, other: 3 };
const LONGEST_CHAIN = 100_000;

export interface Standards {
  /** The work, in instructions, that a suspect is given before it is called hung. */
  patience: number;
  /** A pattern for output that is not compared. */
  ignoredOutput?: string;
  /** Faults also strike where a sound driver need not expect them, and a call that fails must leave nothing behind. */
  strict?: boolean;
  /** No run is cut short where it rejoins another. The verdicts are the same, only slower. */
  runsToEnd?: boolean;
}

export interface Survey {
  events: DeviceEvent[];
  isComplete: boolean;
  /** The run goes on as the normal run does from this time. */
  rejoinsAt?: number;
}

export interface Probe {
  /** Whole, even if the run cut it short. */
  event: DeviceEvent;
  points: Point[];
  isComplete: boolean;
  /** Of the run with the event at its latest. */
  symptoms: string[];
}

export interface Account {
  findings: { symptom: string; finding: Finding }[];
  /** Just before the first change takes effect. */
  imageTime: number;
}

interface Reference {
  progress: Progress;
  findings: readonly Finding[];
  work: number;
  instructions: number;
  shared: Span[];
  readings: Readings;
  files: WrittenFiles;
  hasSeveralProcesses: boolean;
}

export class Laboratory {
  private readonly rig: Rig;
  private readonly rejoining: Rejoining;
  private readonly branches: Branches;
  private readonly normal: Reference;
  private readonly ignored?: RegExp;
  private normalResults?: DriverResults;

  /** The node is at the origin. */
  constructor(
    bench: Workbench,
    notes: OriginNotes,
    private readonly standards: Standards,
  ) {
    const rig = new Rig(bench, notes);
    this.rig = rig;
    this.rejoining = new Rejoining(rig);
    this.branches = new Branches(rig, (trial) => this.limitFor(trial));
    this.ignored = standards.ignoredOutput === undefined ? undefined : new RegExp(standards.ignoredOutput, 'g');
    rig.start(rig.originTime);
    const { instructionCount } = rig.kernel;
    let hasSeveralProcesses = rig.kernel.state.processes.length > 1;
    rig.kernel.events.on('processStarted', () => {
      hasSeveralProcesses = true;
    });
    const [shared, clock] = [new SharedMemory(rig.kernel), new ClockRecorder(rig.kernel)];
    this.rejoining.during({ most: LOOKS.normal, after: 0 }, () => watching([shared, clock], () => rig.run(Infinity)));
    this.rejoining.noteNormalRun();
    const { progress, verifier, work } = rig;
    const instructions = rig.kernel.instructionCount - instructionCount;
    this.normal = {
      progress,
      findings: verifier.findings,
      work,
      instructions,
      shared: shared.spans,
      readings: clock.readings,
      files: writtenFiles(rig.kernel),
      hasSeveralProcesses,
    };
  }

  /** `repeats` is false if the normal run cannot be had again, as when the mounted folder has been changed. */
  describe(): { since: number; cost: number; repeats: boolean } {
    const { progress, work, instructions } = this.normal;
    // In a run of any length, most instructions are translated, and cost a tenth as much.
    const cost = work - 0.9 * instructions;
    return { since: this.rig.originTime, cost, repeats: progress.result !== undefined && !isFailure(progress.result) };
  }

  /**
   * The events of a run that begin no sooner than the last one that it moves, up to where it rejoins the normal run.
   * To move a later one as well would only repeat a run with fewer moves.
   */
  survey(trial: Trial): Survey {
    const { rig, rejoining } = this;
    this.branches.begin(trial);
    const recorder = new DeviceEvents(rig);
    let lastBreak: number | undefined;
    const onlyNormalWhen = () => {
      lastBreak = recorder.cleanBreak;
      return lastBreak !== undefined;
    };
    const looks = { ...this.looksFor(trial), onlyNormalWhen };
    rejoining.during(looks, () => watching([recorder], () => rig.run(this.limitFor(trial))));
    const moved = trial.moves.map(({ event }) => nameOf(event));
    const since = trial.moves.at(-1)?.event.since ?? 0;
    const until = (rejoining.hasRejoined ? lastBreak : undefined) ?? Infinity;
    const isNew = (event: DeviceEvent) => event.since >= since && event.since < until && !moved.includes(nameOf(event));
    return { events: recorder.events.filter(isNew), isComplete: recorder.isComplete, rejoinsAt: rejoining.normalTime };
  }

  probe({ parent, event: seen }: { parent: Trial; event: DeviceEvent }): Probe {
    const event = this.completed(parent, seen);
    const trial = withMove(parent, moveTo(event, latestOf(event)));
    this.branches.begin(trial);
    const recorder = new Points(this.rig, event, this.normal.shared);
    const symptoms = this.screen(trial, [recorder]);
    return { event, points: recorder.points, isComplete: recorder.isComplete, symptoms };
  }

  /** Quick, and so it may take a slow run for a hung one. */
  judge(trial: Trial): string[] {
    if (trial.fault) this.begin(trial);
    else this.branches.begin(trial);
    return this.screen(trial, []);
  }

  /** Patient, and it says where things happened. */
  tell(trial: Trial): Account {
    const narrator = this.watch(trial, (rig) => new Narrator(rig, trial, this.normal.shared));
    const symptoms = this.examine(trial, [narrator], this.standards.patience);
    const { stories } = narrator;
    const time = Math.min(...stories.map((story) => story.time));
    const findings = symptoms.map((symptom) => ({
      symptom: symptom.key,
      finding: verdict.findingFor(symptom, stories, trial.fault !== undefined, time),
    }));
    return { findings, imageTime: Math.max(trial.since, time) };
  }

  chances(): { chances: Chance[]; isComplete: boolean } {
    const recorder = this.watch(
      { since: this.rig.originTime, moves: [] },
      (rig) => new Chances(rig, this.standards.strict),
    );
    watching([recorder], () => this.rig.run(Infinity));
    const results = this.findNormalResults();
    const chances = recorder.chances.map((chance) => ({ ...chance, since: results.startFor(chance.since) }));
    return { chances, isComplete: recorder.isComplete };
  }

  /** Leaves the node at a moment of a trial, with the rest of its changes in its plan. */
  goTo(trial: Trial, time: number): void {
    this.begin(trial);
    this.rig.run(Infinity, time);
  }

  private findNormalResults(): DriverResults {
    if (!this.normalResults) {
      this.rig.start(this.rig.originTime);
      this.normalResults = new DriverResults(this.rig, this.standards.strict);
      watching([this.normalResults], () => this.rig.run(Infinity));
    }
    return this.normalResults;
  }

  private begin(trial: Trial): void {
    if (trial.fault) this.findNormalResults();
    this.rig.start(trial.since, changesOf(trial));
  }

  private watch<Kind extends Watcher>(trial: Trial, make: (rig: Rig) => Kind): Kind {
    this.begin(trial);
    return make(this.rig);
  }

  private limitFor({ moves }: Trial): number {
    const lateness = moves.reduce((sum, { offset }) => sum + Math.max(0, offset), 0);
    return SUSPICION.timesNormal * this.normal.work + SUSPICION.perTickLate * lateness + SUSPICION.extra;
  }

  /** Lets the card go on alone with an operation that the run cut short, to learn how it would have ended. */
  private completed(parent: Trial, event: DeviceEvent): DeviceEvent {
    if (event.cancelledAt === undefined) return event;
    const recorder = this.watch(withMove(parent, { event, offset: 0 }), (rig) => new DeviceEvents(rig));
    const { machine } = this.rig.kernel;
    const card = machine.findCard(event.card);
    watching([recorder], () => {
      this.rig.run(Infinity, event.cancelledAt);
      for (let count = 0; count < LONGEST_CHAIN && card?.state.timers.length && !card.state.requests; count++) {
        machine.clock.skip(Math.max(0, machine.nextEventTime - machine.clock.now));
        machine.fireDueEvents();
      }
    });
    return recorder.events.find((other) => nameOf(other) === nameOf(event)) ?? event;
  }

  private looksFor({ moves, fault }: Trial): Looks {
    const last = moves.at(-1);
    if (!last || fault || this.standards.runsToEnd) return { most: 0, after: 0 };
    return { most: LOOKS.other, after: last.event.time + last.offset };
  }

  private screen(trial: Trial, watchers: Watcher[]): string[] {
    const { rejoining } = this;
    const symptoms = rejoining.during(this.looksFor(trial), () => this.examine(trial, watchers, 0));
    if (symptoms.length === 0) rejoining.notePass();
    return symptoms.map(({ key }) => key);
  }

  /** Runs a trial that has been begun to its end. */
  private examine(trial: Trial, watchers: Watcher[], patience: number): verdict.Symptom[] {
    const { rig, normal } = this;
    const { fault } = trial;
    const results = fault && new DriverResults(rig, this.standards.strict, this.normalResults);
    const lapses = fault && this.standards.strict ? new Lapses(rig) : undefined;
    const all = [...watchers, results ?? [], lapses ?? []].flat();
    const hang = watching(all, () => this.runToEnd(trial, patience));
    if (patience === 0 && this.rejoining.hasRejoined) return [];
    const found = verdict.verifierSymptoms(rig, normal.findings, fault);
    if (fault && lapses && this.normalResults) {
      found.push(...lapses.symptoms);
      found.push(...verdict.leftoverSymptom(results?.leftover(this.normalResults), fault));
    }
    const crash = hang ?? verdict.faultSymptom(rig, normal.progress.faults.length);
    if (crash) return [...found, crash];
    const claimsSuccess =
      this.normalResults && trial.fault?.kind !== 'quit' && results?.claimsSuccess(this.normalResults);
    if (results && !claimsSuccess) return found;
    const wrong = this.judgeOutcome(trial);
    return wrong ? [...found, results ? verdict.concealed(wrong) : wrong] : found;
  }

  private runToEnd(trial: Trial, patience: number): verdict.Symptom | undefined {
    const { rig } = this;
    const limit = this.limitFor(trial);
    let result = rig.run(limit);
    if (patience === 0 && this.rejoining.hasRejoined) return undefined;
    const { halt } = rig.kernel.state;
    if (halt) return verdict.crashSymptom(halt);
    const loops = result === 'overrun' && patience > 0 && isInEndlessLoop(rig);
    if (result === 'overrun' && patience > 0 && !loops) result = rig.run(limit + patience);
    return result === 'ended' ? undefined : verdict.hangSymptom(rig, loops || result !== 'overrun');
  }

  private judgeOutcome(trial: Trial): verdict.Symptom | undefined {
    const { rig, normal, ignored } = this;
    if (isFailure(rig.progress.result ?? 0)) {
      return verdict.errorSymptom(firstDifference(normal.progress.output, rig.progress.output, ignored));
    }
    const difference = this.compareWithNormal();
    if (!difference || normal.readings.size === 0) return difference;
    const fromOrigin = { ...trial, since: rig.originTime };
    watching([this.watch(fromOrigin, ({ kernel }) => new ClockReplayer(kernel, normal.readings))], () =>
      rig.run(Math.max(this.limitFor(trial), this.standards.patience)),
    );
    return this.compareWithNormal();
  }

  private compareWithNormal(): verdict.Symptom | undefined {
    const { rig, normal, ignored } = this;
    const inOutput = firstDifference(normal.progress.output, rig.progress.output, ignored);
    if (inOutput) return verdict.outputSymptom(inOutput);
    const standards = { ignored, inAnyOrder: normal.hasSeveralProcesses };
    const inFile = firstFileDifference(normal.files, writtenFiles(rig.kernel), standards);
    return inFile === undefined ? undefined : verdict.fileSymptom(inFile);
  }
}
