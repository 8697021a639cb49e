// Decides which timings and faults to try. Every choice follows from the answers and the seed, never from which
// laboratory gave an answer or when, so the result is the same on any number of cores.
import { faultKey } from '../../faults/plan.ts';
import type { Probe } from '../laboratory.ts';
import { LATE } from '../watchers/points.ts';
import type { Crew } from './crew.ts';
import { type Failure, Failures, type Suspect } from './failures.ts';
import { type DeviceEvent, earliestOf, latestOf, moveTo, type Trial, withMove } from './moves.ts';
import { sample } from './sampling.ts';
import { Tally } from './tally.ts';

/** Unless a budget is given, it is as many runs as this pays for. Depth 1 and the faults get `least` at any price. */
const DEFAULT_BUDGET = { cost: 200_000_000, least: 100, most: 1000 };
/** Each event needs one run before its points are known. Those get at most this share of the budget. */
const PROBES_SHARE = 1 / 3;
/** Below depth 1, fewer runs than this for each earlier timing would go mostly on probes. */
const LEAST_SHARE = 60;

export interface SearchOptions {
  depth: number;
  budget?: number;
  seed: number;
  /** `index` counts from 1. */
  shard: { index: number; count: number };
  faults: boolean;
}

/** What was covered at one depth, or of the faults. */
export interface Coverage {
  tried: number;
  isExhaustive: boolean;
}

export interface SearchProgress {
  runs: number;
  budget: number;
  stage: string;
  failures: number;
}

export interface SearchResult {
  failures: Failure[];
  untold: number;
  /** Of the normal run, in this shard: all, and those that their cards allow to move. */
  events: { all: number; movable: number };
  /** `implied` timings were not run, since each gives what one with fewer moves gave. */
  depths: (Coverage & { implied: number })[];
  faults?: Coverage & { places: number };
  runs: number;
  budget: number;
  isCancelled: boolean;
}

interface Attempt {
  trial: Trial;
  event: DeviceEvent;
  time: number;
  pc: number;
  symptoms?: string[];
}

const isMovable = (event: DeviceEvent) => earliestOf(event) < latestOf(event);
const kindOfAttempt = ({ event, pc }: Attempt) => `${event.origin} ${pc}`;

function attemptsOf(parent: Trial, { event, points, symptoms }: Probe): Attempt[] {
  const attempt = (time: number, pc: number) => ({ trial: withMove(parent, moveTo(event, time)), event, time, pc });
  return [...points.map(({ time, pc }) => attempt(time, pc)), { ...attempt(latestOf(event), LATE), symptoms }];
}

/** Of neighbouring points that fail alike, the one nearest to the usual time shows the mistake best. */
function suspectsAmong(attempts: Attempt[]): Suspect[] {
  return attempts.flatMap(({ trial, event, time, pc, symptoms = [] }, index) => {
    const isEarly = time < event.time;
    const nearer = attempts[isEarly ? index + 1 : index - 1];
    const isComparable = nearer?.event === event && nearer.time < event.time === isEarly;
    return symptoms
      .filter((symptom) => !(isComparable && nearer.symptoms?.includes(symptom)))
      .map((symptom) => ({ trial, symptom, place: `${pc < 0 ? event.origin : ''} ${pc}` }));
  });
}

export class Search {
  private readonly failures: Failures;
  private readonly progress: SearchProgress = { runs: 0, budget: 0, stage: '', failures: 0 };
  private readonly tally = new Tally();
  private normalEvents: DeviceEvent[] = [];

  constructor(
    private readonly crew: Crew,
    private readonly options: SearchOptions,
    private readonly onProgress: (progress: SearchProgress) => void = () => {},
  ) {
    this.failures = new Failures(crew);
  }

  async run(): Promise<SearchResult> {
    const { crew, options, progress, failures } = this;
    const { since, cost } = await crew.first.describe();
    const affordable = Math.min(Math.floor(DEFAULT_BUDGET.cost / cost), DEFAULT_BUDGET.most);
    const budget = options.budget ?? Math.max(DEFAULT_BUDGET.least, affordable);
    progress.budget = options.faults ? 2 * budget : budget;
    const searched = await this.searchTimings({ since, moves: [] }, budget, options.budget ?? affordable);
    const implied = this.tally.impliedByDepth(searched.length);
    const depths = searched.map((coverage, index) => ({ ...coverage, implied: implied[index] }));
    progress.budget = progress.runs + budget;
    const faults = options.faults ? await this.searchFaults(budget) : undefined;
    const own = this.inShard(this.normalEvents);
    const events = { all: own.length, movable: own.filter(isMovable).length };
    const { list, untold } = failures;
    return {
      failures: list,
      untold,
      events,
      depths,
      faults,
      runs: progress.runs,
      budget,
      isCancelled: crew.isCancelled,
    };
  }

  private async searchTimings(normal: Trial, firstBudget: number, deepBudget: number): Promise<Coverage[]> {
    const { options, progress, crew } = this;
    const depths: Coverage[] = [];
    let parents: Attempt[] | undefined;
    while (depths.length < options.depth && parents?.length !== 0) {
      const budget = parents ? deepBudget : firstBudget;
      const coverage = { tried: 0, isExhaustive: depths.at(-1)?.isExhaustive ?? true };
      progress.stage = `depth ${depths.push(coverage)}`;
      const room = Math.ceil((budget - progress.runs) / LEAST_SHARE);
      const queue = parents ? this.inOrderOfTrial(parents, room) : [normal];
      const passed: Attempt[] = [];
      for (const [index, parent] of queue.entries()) {
        const left = budget - progress.runs;
        if (left <= 0 || crew.isCancelled) {
          coverage.isExhaustive = false;
          break;
        }
        const share = Math.min(left, Math.max(LEAST_SHARE, Math.floor(left / (queue.length - index))));
        const attempts = await this.moveEachEvent(parent, options.budget === undefined ? share : left, coverage);
        passed.push(...attempts.filter(({ symptoms }) => symptoms?.length === 0));
      }
      if (!parents && options.depth > 1 && (options.budget ?? Infinity) > progress.runs + 1)
        await this.tryExtremes(normal);
      parents = passed;
    }
    return depths;
  }

  /** A sample first, since the budget may not reach the others. */
  private inOrderOfTrial(parents: Attempt[], room: number): Trial[] {
    const chosen = sample(parents, room, this.options.seed, kindOfAttempt);
    return [...new Set([...chosen, ...parents])].map(({ trial }) => trial);
  }

  /** Tries the runs that move one more event than `parent` does. */
  private async moveEachEvent(parent: Trial, budget: number, coverage: Coverage): Promise<Attempt[]> {
    const { crew, options } = this;
    const isNormal = parent.moves.length === 0;
    const survey = await crew.first.survey(parent);
    if (isNormal) this.normalEvents = survey.events;
    if (survey.rejoinsAt !== undefined) this.tally.noteRejoin(parent, survey.rejoinsAt);
    const movable = (isNormal ? this.inShard(survey.events) : survey.events).filter(isMovable);
    const events = sample(movable, Math.ceil(budget * PROBES_SHARE), options.seed, ({ origin }) => `${origin}`);
    const probes = await crew.map(events, (laboratory, event) => this.counted(laboratory.probe({ parent, event })));

    const attempts = probes.flatMap((probe) => attemptsOf(parent, probe));
    const untried = attempts.filter(({ symptoms }) => !symptoms);
    await crew.map(
      sample(untried, budget - probes.length, options.seed, kindOfAttempt),
      async (laboratory, attempt) => {
        attempt.symptoms = await this.counted(laboratory.judge(attempt.trial));
      },
    );
    const tried = attempts.filter(({ symptoms }) => symptoms);
    const sawAll = survey.isComplete && probes.length === movable.length && probes.every((probe) => probe.isComplete);
    coverage.tried += tried.length;
    for (const { trial } of tried) this.tally.noteRun(trial);
    coverage.isExhaustive &&= sawAll && tried.length === attempts.length;
    await this.report(suspectsAmong(tried));
    return tried;
  }

  /** The fastest card and the slowest. They reach races that need more moves than the depth allows. */
  private async tryExtremes(normal: Trial): Promise<void> {
    const events = this.normalEvents.filter(isMovable);
    if (this.options.shard.index !== 1 || events.length <= this.options.depth) return;
    const trials = [earliestOf, latestOf].map((end) => ({
      ...normal,
      moves: events.map((each) => moveTo(each, end(each))),
    }));
    const verdicts = await this.crew.map(trials, (laboratory, trial) => this.counted(laboratory.judge(trial)));
    await this.report(
      verdicts.flatMap((symptoms, index) =>
        symptoms.map((symptom) => ({ trial: trials[index], symptom, place: `end ${index}` })),
      ),
    );
  }

  private async searchFaults(budget: number): Promise<SearchResult['faults']> {
    const { crew, options } = this;
    this.progress.stage = 'faults';
    const { chances: all, isComplete } = await crew.first.chances();
    const own = this.inShard(all).map(({ fault, pc, since }) => ({
      trial: { since, moves: [], fault },
      place: `${faultKey(fault)} ${pc}`,
    }));
    const chosen = sample(own, budget, options.seed, ({ place }) => place);
    const verdicts = await crew.map(chosen, (laboratory, { trial }) => this.counted(laboratory.judge(trial)));
    await this.report(
      verdicts.flatMap((symptoms, index) => symptoms.map((symptom) => ({ ...chosen[index], symptom }))),
    );
    return { tried: verdicts.length, places: own.length, isExhaustive: isComplete && verdicts.length === own.length };
  }

  private inShard<Item>(items: Item[]): Item[] {
    const { index, count } = this.options.shard;
    return items.filter((_, place) => place % count === index - 1);
  }

  private async counted<Answer>(run: Promise<Answer>): Promise<Answer> {
    const answer = await run;
    this.progress.runs++;
    this.onProgress({ ...this.progress });
    return answer;
  }

  private async report(suspects: Suspect[]): Promise<void> {
    await this.failures.add(suspects);
    this.progress.failures = this.failures.list.length;
  }
}
