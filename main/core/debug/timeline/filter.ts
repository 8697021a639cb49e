// Choosing events. A filter looks only at what the log holds in columns, so it never has to put an event into words.
import { type Chunk, Flag, slotOf } from './event-log.ts';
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

export type Matcher = (chunk: Chunk, slot: number) => boolean;

/** The end of a span never matches: the beginning stands for it. */
export function matcherFor({ tracks }: Timeline, filter: Filter): Matcher {
  const { lanes, words = [], onlyFailures, track, skipRunning } = filter;
  const wanted = words.map((word) => word.toLowerCase());
  const isNamed = (name: string) => wanted.length === 0 || wanted.some((word) => name.toLowerCase().includes(word));
  const shown = tracks.map(({ lane }, number) => (lanes?.includes(lane) ?? true) && (track ?? number) === number);
  const namedTracks = tracks.map(({ lane, name }) => isNamed(name) || wanted.includes(lane));
  const needed = onlyFailures ? Flag.failed : 0;
  let namesOf: Chunk | undefined;
  let namedEvents: boolean[] = [];
  return (chunk, slot) => {
    const number = chunk.tracks[slot];
    if (!shown[number] || (chunk.flags[slot] & (Flag.ends | needed)) !== needed) return false;
    if (skipRunning && chunk.kinds[slot] === Kind.running) return false;
    if (namedTracks[number]) return true;
    if (chunk !== namesOf) {
      namesOf = chunk;
      namedEvents = chunk.references.map((name) => typeof name === 'string' && isNamed(name));
    }
    return namedEvents[chunk.names[slot]];
  };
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
  const matches = matcherFor(timeline, filter);
  const step = backwards ? -1 : 1;
  const found: number[] = [];
  let index = backwards ? Math.min(from, log.end) - 1 : Math.max(from, log.first);
  for (; index >= log.first && index < log.end && found.length < count; index += step) {
    if (matches(log.chunkOf(index), slotOf(index))) found.push(index);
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
