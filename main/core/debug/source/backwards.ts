// Searching the past. It is replayed a stretch at a time, newest first, each longer than the last, so that what is
// near is found quickly. A search yields between stretches, so that the host can answer its messages, or give up.
import type { Kernel } from '../../os/kernel.ts';
import type { Process } from '../../os/process/process.ts';
import { hex } from '../../support/text.ts';
import type { History } from '../history/history.ts';
import type { Workbench } from '../workbench.ts';
import { describeBytes, type WatchPlace } from './breakpoints.ts';
import type { Hit } from './stop.ts';
import { type TrapPlan, Traps } from './traps.ts';

export type Search = Generator<undefined, Hit | undefined>;

export interface Past {
  bench: Workbench;
  kernel: Kernel;
  history: History;
  /** Nothing before this is searched. */
  floor: number;
}

const FIRST_STRETCH_TICKS = 2000;
const GROWTH = 8;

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

function replay({ kernel, history }: Past, end: number, afterRun = () => {}): void {
  for (let result = 'reached'; kernel.now < end && result !== 'idle'; afterRun()) result = history.run(end);
}

/** The last hit in a stretch; of a step, the start of its visit. `mayBeginEarlier` if that was the first hit of all. */
function scan(past: Past, plan: TrapPlan, end: number, before: number): { hit?: Hit; mayBeginEarlier: boolean } {
  const { kernel } = past;
  const found: ReturnType<typeof scan> = { mayBeginEarlier: false };
  const note = (hit: Hit) => {
    if (hit.time >= before || (hit.reason === 'step' && hit.visit === found.hit?.visit)) return;
    found.mayBeginEarlier = !found.hit && hit.reason === 'step';
    found.hit = hit;
  };
  const loads: Omit<Hit, 'time'>[] = [];
  const stopListening = kernel.events.on('imageLoaded', ({ process, image }) => {
    const written = plan.breakpoints.find(({ id, place }) => id === WRITER_ID && place.kind === 'watch')?.place;
    const { start, length } = image.data;
    if (plan.goal?.belongsTo(process, image)) {
      loads.push({ reason: 'program-start', message: `The start of ${image.path}`, process: process.id });
    } else if (
      written?.kind === 'watch' &&
      written.space === process.id &&
      written.address - start >= 0 &&
      written.address - start < length
    ) {
      const message = `nothing has written ${describeBytes(written)} since ${image.path} was loaded at ${hex(start)}`;
      loads.push({ reason: 'writer', message, process: process.id });
    }
    if (loads.length > 0) kernel.pause();
  });
  const traps = new Traps(past.bench, plan, note);
  try {
    replay(past, end, () => {
      traps.settle();
      for (const load of loads.splice(0)) note({ ...load, time: kernel.now });
    });
  } finally {
    traps.remove();
    stopListening();
  }
  return found;
}

/** The last hit before the moment `before`, looking back from the present. */
export function* searchForHit(past: Past, plan: TrapPlan, before = past.kernel.now): Search {
  let visitStart: Hit | undefined;
  for (const end of stretchesBefore(past, past.kernel.now)) {
    const { hit, mayBeginEarlier } = scan(past, plan, end, before);
    if (visitStart && hit?.visit !== visitStart.visit) break;
    if (hit && !mayBeginEarlier) return hit;
    visitStart = hit;
    yield;
  }
  return visitStart;
}

/** No breakpoint of the user's has it. */
const WRITER_ID = 0;

/** `before` may be the next tick, since DMA at this very moment has happened already. */
export function* searchForWriter(past: Past, place: WatchPlace, before: number): Search {
  const breakpoints = [{ id: WRITER_ID, place, enabled: true }];
  const hit = yield* searchForHit(past, { breakpoints }, before);
  return (
    hit && { ...hit, reason: 'writer', breakpoint: undefined, message: hit.message.replace(/^Watchpoint 0: /, '') }
  );
}

/** The moment before the last instruction that `isWanted` ran. */
export function* searchForInstruction(past: Past, isWanted: (process: Process) => boolean): Search {
  const { kernel } = past;
  let hit: Hit | undefined;
  for (const end of stretchesBefore(past, kernel.now)) {
    const stopListening = kernel.events.on('guestRan', ({ process, instructions }) => {
      if (instructions > 0 && isWanted(process))
        hit = { reason: 'step', message: '', process: process.id, time: kernel.now - 1 };
    });
    replay(past, end);
    stopListening();
    if (hit) break;
    yield;
  }
  return hit;
}
