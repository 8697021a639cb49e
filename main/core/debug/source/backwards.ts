// Searching the past. It is replayed a stretch at a time, newest first, each longer than the last, so that what is
// near is found quickly. A search yields between stretches, so that the host can answer its messages, or give up.
import type { Kernel } from '../../os/kernel.ts';
import type { LoadedImage } from '../../os/loader/image.ts';
import { innermostRegisters } from '../../os/pokes.ts';
import type { Process } from '../../os/process/process.ts';
import type { History } from '../history/history.ts';
import type { Workbench } from '../workbench.ts';
import { describeBytes, type WatchPlace } from './breakpoints.ts';
import type { Goal, Hit, Stop } from './stop.ts';
import { type TrapPlan, Traps } from './traps.ts';

export type Search = Generator<undefined, Hit | undefined>;

export interface Past {
  bench: Workbench;
  kernel: Kernel;
  history: History;
  /** Nothing before this is searched. */
  floor: number;
}

interface SearchPlan extends TrapPlan {
  /** What is looked for cannot lie before the loading of some images. */
  endsAtLoad?(process: Process, image: LoadedImage): Stop | undefined;
  wants?(hit: Hit): boolean;
}

const FIRST_STRETCH_TICKS = 500;
const GROWTH = 8;
const MOST_HITS_IN_SCAN = 50;

/** Leaves the node at the start of each stretch, and gives its end. */
function* stretchesBefore({ kernel, history, floor }: Past, time: number): Generator<number> {
  let end = time;
  for (let length = FIRST_STRETCH_TICKS; ; length *= GROWTH) {
    const earliest = Math.max(floor, history.earliest);
    if (end <= earliest) return;
    const start = Math.max(earliest, end - length, history.checkpointBefore(end));
    history.goTo(start);
    // One long step of the system may cover all of it.
    const arrivedAt = kernel.now;
    if (arrivedAt < end) yield end;
    if (start === earliest) return;
    end = Math.min(end, arrivedAt);
  }
}

function replay({ kernel, history }: Past, end: number, goesOn = () => true): void {
  while (kernel.now < end) {
    const result = history.run(end);
    if (!goesOn() || result === 'idle') return;
  }
}

/** The hits from the present to `end`, in order, until `isEnough` says so of the newest. */
function scan(past: Past, plan: SearchPlan, end: number, isEnough: (hits: Hit[]) => boolean): Hit[] {
  const { kernel } = past;
  const hits: Hit[] = [];
  const loads: Stop[] = [];
  let isOver = false;
  const note = (hit: Hit) => {
    if (isOver || plan.wants?.(hit) === false) return;
    hits.push(hit);
    isOver = isEnough(hits);
    if (isOver) kernel.pause();
  };
  const stopListening = kernel.events.on('imageLoaded', ({ process, image }) => {
    const stop = plan.endsAtLoad?.(process, image);
    if (!stop) return;
    loads.push({ ...stop, process: process.id });
    kernel.pause();
  });
  const traps = new Traps(past.bench, plan, note);
  try {
    replay(past, end, () => {
      traps.settle();
      for (const load of loads.splice(0)) note({ ...load, time: kernel.now });
      return !isOver;
    });
  } finally {
    traps.remove();
    stopListening();
  }
  return hits;
}

/** The last few hits before the present. Where they are dense, halving finds the last sooner than meeting them all. */
function* lastHits(past: Past, plan: SearchPlan): Generator<undefined, Hit[]> {
  const isCrowded = (hits: Hit[]) => hits.length >= MOST_HITS_IN_SCAN;
  for (let end of stretchesBefore(past, past.kernel.now)) {
    let hits = scan(past, plan, end, isCrowded);
    while (isCrowded(hits)) {
      const known = hits[hits.length - 1].time;
      const isNear = end - known < FIRST_STRETCH_TICKS;
      const middle = isNear ? known : Math.floor((known + end) / 2);
      past.history.goTo(middle);
      const later = scan(past, plan, end, isNear ? () => false : isCrowded);
      if (isNear) return [...hits, ...later];
      if (later.length > 0) hits = later;
      else end = middle;
    }
    if (hits.length > 0) return hits;
    yield;
  }
  return [];
}

/** `visit` is the end of one that began earlier. Its addresses are left out, so that a long loop runs at full speed. */
function* startOfVisit(past: Past, plan: SearchPlan, goal: Goal, visit: Hit[]): Search {
  const [known] = visit;
  const met = new Set(visit.map(({ address }) => address));
  const elsewhere: Goal = {
    addressesIn: (process) => goal.addressesIn(process).filter((address) => !met.has(address)),
    judge: (process, address) => goal.judge(process, address),
    belongsTo: (process, image) => goal.belongsTo(process, image),
  };
  past.history.goTo(known.time);
  const before = (yield* lastHits(past, { ...plan, goal: elsewhere, wants: (hit) => !continues(known, hit) })).at(-1);
  if (!before) return known;
  if (before.visit === known.visit) return before;
  past.history.goTo(before.time);
  return scan(past, { ...plan, wants: (hit) => continues(known, hit) }, known.time, () => true).at(0) ?? known;
}

const continues = (step: Hit, other: Hit) => other.reason === 'step' && other.visit === step.visit;

/** The last hit before the moment `before`; of a step, the start of that visit to a line. */
function* searchForHit(past: Past, plan: SearchPlan, before = past.kernel.now): Search {
  const hits = yield* lastHits(past, { ...plan, wants: ({ time }) => time < before });
  const last = hits.at(-1);
  if (last?.reason !== 'step' || !plan.goal) return last;
  const other = hits.findLastIndex((hit) => !continues(last, hit));
  if (other < 0) return yield* startOfVisit(past, plan, plan.goal, hits);
  // A breakpoint on the line itself comes first.
  return hits[other].visit === last.visit ? hits[other] : hits[other + 1];
}

export function searchForStop(past: Past, { breakpoints, goal }: TrapPlan): Search {
  const endsAtLoad: SearchPlan['endsAtLoad'] = (process, image) =>
    goal?.belongsTo(process, image) ? { reason: 'program-start', message: `The start of ${image.path}` } : undefined;
  return searchForHit(past, { breakpoints, goal, endsAtLoad });
}

/** `before` may be the next tick, since DMA at this very moment has happened already. */
export function* searchForWriter(past: Past, place: WatchPlace, before: number): Search {
  const endsAtLoad: SearchPlan['endsAtLoad'] = ({ id }, { path, data }) => {
    const holdsIt = place.space === id && place.address >= data.start && place.address < data.start + data.length;
    const message = `Nothing has written ${describeBytes(place)} since ${path} was loaded`;
    return holdsIt ? { reason: 'writer', message } : undefined;
  };
  const hit = yield* searchForHit(past, { breakpoints: [{ id: 0, place, enabled: true }], endsAtLoad }, before);
  return (
    hit && {
      ...hit,
      reason: 'writer',
      breakpoint: undefined,
      message: hit.cause ? `Last write: ${hit.cause}` : hit.message,
    }
  );
}

interface GuestRun {
  process: number;
  /** Before its last instruction. */
  lastMoment: number;
  instructions: number;
  nextAddress: number;
}

function* lastRun(
  past: Past,
  id: number,
  isWanted: (process: Process) => boolean,
): Generator<undefined, GuestRun | undefined> {
  const { kernel } = past;
  let last: GuestRun | undefined;
  for (const end of stretchesBefore(past, kernel.now)) {
    // Nothing earlier can be its work, and the whole history takes long to replay.
    const isBeforeProcess = kernel.state.nextProcessId <= id;
    const stopListening = kernel.events.on('guestRan', ({ process, instructions }) => {
      if (instructions === 0 || !isWanted(process)) return;
      last = {
        process: process.id,
        lastMoment: past.history.instructionMoment - 1,
        instructions,
        nextAddress: kernel.machine.processor.pc,
      };
    });
    replay(past, end);
    stopListening();
    if (last || isBeforeProcess) break;
    yield;
  }
  return last;
}

/**
 * Before the last instruction that process `id` ran while `isWanted`. If it had to wait, for a page or in a call, that is before the wait
 * too, since a step forwards stops there.
 */
export function* searchForInstruction(past: Past, id: number, isWanted: (process: Process) => boolean): Search {
  const last = yield* lastRun(past, id, isWanted);
  if (!last) return undefined;
  const hit: Hit = { reason: 'step', message: '', process: last.process, time: last.lastMoment };
  if (last.instructions > 1) return hit;
  past.history.goTo(hit.time);
  const process = past.kernel.findProcess(last.process);
  const address = process && innermostRegisters(past.kernel, process)?.pc;
  const previous = yield* lastRun(past, id, isWanted);
  return previous && previous.nextAddress === address ? { ...hit, time: previous.lastMoment + 1 } : hit;
}
