// Choosing events. A filter looks only at what the log holds in columns, so it never has to put an event into words.
import { CHUNK_EVENTS, type Chunk, Flag, slotOf } from './event-log.ts';
import { Kind, type Lane } from './kinds.ts';
import type { Timeline } from './timeline.ts';

/** An event must pass every part that is given. */
export interface Filter {
  lanes?: readonly Lane[];
  /** The event's name or its track's must contain one of these, in either case; or one names its lane. */
  words?: readonly string[];
  onlyFailures?: boolean;
  track?: number;
  /** Leaves out the changes of running program, which say little in a list. */
  skipRunning?: boolean;
}

const Passes = { none: 0, named: 1, all: 2 } as const;

/** Judges a chunk at a time, in a loop that is quick over millions of events. */
export class Matcher {
  private readonly words: string[];
  /** By track. */
  private readonly passes: Uint8Array;
  private readonly verdicts = new Uint8Array(CHUNK_EVENTS);
  private judged?: Chunk;

  constructor(
    { tracks }: Timeline,
    private readonly filter: Filter,
  ) {
    const { lanes, words = [], track } = filter;
    this.words = words.map((word) => word.toLowerCase());
    this.passes = Uint8Array.from(tracks, ({ lane, name }, number) => {
      if (lanes?.includes(lane) === false || (track ?? number) !== number) return Passes.none;
      return words.length === 0 || this.words.includes(lane) || this.isNamed(name) ? Passes.all : Passes.named;
    });
  }

  /** 1 for each event that passes, until the next call. The end of a span never does: its beginning stands for it. */
  verdictsOn(chunk: Chunk): Uint8Array {
    const { passes, verdicts, filter } = this;
    if (chunk === this.judged) return verdicts;
    this.judged = chunk;
    const { tracks, flags, kinds, names, references } = chunk;
    const named = Uint8Array.from(references, (name) => (typeof name === 'string' && this.isNamed(name) ? 1 : 0));
    const needed = filter.onlyFailures ? Flag.failed : 0;
    const tested = Flag.ends | needed;
    const skipped = filter.skipRunning ? Kind.running : -1;
    // A track that passes by name reaches `all` with its event's name.
    const { all } = Passes;
    for (let slot = 0; slot < CHUNK_EVENTS; slot++) {
      const isWanted = passes[tracks[slot]] + named[names[slot]] >= all;
      verdicts[slot] = isWanted && (flags[slot] & tested) === needed && kinds[slot] !== skipped ? 1 : 0;
    }
    return verdicts;
  }

  private isNamed(name: string): boolean {
    return this.words.some((word) => name.toLowerCase().includes(word));
  }
}

export interface Search {
  /** It goes on from this event, or back from just before it. */
  index: number;
  backwards?: boolean;
  count: number;
}

/** The numbers of the nearest events that pass, in time order. */
export function findEvents(timeline: Timeline, filter: Filter, { index: from, backwards, count }: Search): number[] {
  const { log } = timeline;
  const matcher = new Matcher(timeline, filter);
  const step = backwards ? -1 : 1;
  const found: number[] = [];
  let index = backwards ? Math.min(from, log.end) - 1 : Math.max(from, log.first);
  for (; index >= log.first && index < log.end && found.length < count; index += step) {
    if (matcher.verdictsOn(log.chunkOf(index))[slotOf(index)]) found.push(index);
  }
  return backwards ? found.reverse() : found;
}

/** The most events that are put into words at once, for a listing or a file. */
export const MOST_EXPORTED = 200_000;

/** The newest events that pass, and whether there are earlier ones. */
export function latestEvents(timeline: Timeline, filter: Filter, count = MOST_EXPORTED) {
  const most = Math.min(count, MOST_EXPORTED);
  const found = findEvents(timeline, filter, { index: timeline.log.end, backwards: true, count: most + 1 });
  const hasEarlier = found.length > most;
  return { indexes: hasEarlier ? found.slice(1) : found, hasEarlier };
}
