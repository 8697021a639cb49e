// A stretch of the timeline at a window's resolution. A track with few events there gives each of them; a crowded one
// gives how many fall in each column. So an answer is small however many events it stands for.
import { CHUNK_EVENTS, type Chunk, Flag, slotOf } from './event-log.ts';
import { type Filter, matcherFor } from './filter.ts';
import { Kind, LANES } from './kinds.ts';
import type { Track } from './recorder.ts';
import type { Timeline } from './timeline.ts';

const MOST_SHAPES = 400;

/** In a column of `coverage`. */
export const Coverage = { spanned: 1, failed: 2 } as const;

export interface Shape {
  index: number;
  time: number;
  /** Of a span. One that is still open reaches to the newest moment. */
  end?: number;
  label: string;
  failed: boolean;
}

export interface TrackSummary extends Track {
  track: number;
  count: number;
  shapes: Shape[];
  /** In place of shapes: for each column, how many events begin in it, up to 255, and its `Coverage`. */
  columns?: { counts: Uint8Array; coverage: Uint8Array };
}

export interface Stretch {
  from: number;
  to: number;
  columns: number;
}

class Tally {
  count = 0;
  readonly indexes: number[] = [];
  readonly counts: Uint8ClampedArray;
  readonly coverage: Uint8Array;

  constructor(columns: number) {
    this.counts = new Uint8ClampedArray(columns);
    this.coverage = new Uint8Array(columns);
  }
}

function endOf(timeline: Timeline, index: number): number {
  const partner = timeline.log.partnerOf(index);
  return partner === undefined ? timeline.newestTime : timeline.log.timeAt(partner);
}

function shapeOf(timeline: Timeline, index: number): Shape {
  const { time, name, flags, kind, values } = timeline.log.at(index);
  const end = flags & Flag.begins ? endOf(timeline, index) : undefined;
  const label = kind === Kind.register ? `${values[1] ? 'write' : 'read'} ${name}` : name;
  return { index, time, end, label, failed: (flags & Flag.failed) !== 0 };
}

/** Every track of the filter's lanes is listed, even an empty one, so that rows stay put while the view moves. */
export function summarise(timeline: Timeline, filter: Filter, { from, to, columns }: Stretch): TrackSummary[] {
  const { log, tracks } = timeline;
  const matches = matcherFor(timeline, filter);
  const tallies = tracks.map(() => new Tally(columns));
  const scale = columns / Math.max(to - from, 1);
  const columnOf = (time: number) => Math.max(0, Math.min(columns - 1, Math.floor((time - from) * scale)));

  function visit(chunk: Chunk, slot: number, index: number): void {
    if (!matches(chunk, slot)) return;
    const time = chunk.times[slot];
    const flags = chunk.flags[slot];
    const end = flags & Flag.begins ? endOf(timeline, index) : time;
    if (end < from || time > to) return;
    const tally = tallies[chunk.tracks[slot]];
    const first = columnOf(time);
    if (tally.count++ < MOST_SHAPES) tally.indexes.push(index);
    if (time >= from) tally.counts[first]++;
    if (flags & Flag.failed) tally.coverage[first] |= Coverage.failed;
    if (end === time) return;
    for (let column = columnOf(end); column >= first; column--) tally.coverage[column] |= Coverage.spanned;
  }

  // Spans that began before the stretch are found from the start of its first chunk.
  const nearest = Math.min(log.indexAfter(from - 1), log.end - 1);
  const stop = log.indexAfter(to);
  for (let start = nearest - slotOf(nearest); log.length > 0 && start < stop; start += CHUNK_EVENTS) {
    const chunk = log.chunkOf(start);
    const reaching = start > nearest ? [] : chunk.openAtStart.filter((index) => index >= log.first);
    for (const index of reaching) visit(log.chunkOf(index), slotOf(index), index);
    const slots = Math.min(CHUNK_EVENTS, stop - start);
    for (let slot = 0; slot < slots; slot++) visit(chunk, slot, start + slot);
  }

  return tallies
    .map(({ count, indexes, counts, coverage }, track): TrackSummary => {
      const heading = { ...tracks[track], track, count };
      if (count > MOST_SHAPES) return { ...heading, shapes: [], columns: { counts: new Uint8Array(counts), coverage } };
      return { ...heading, shapes: indexes.map((index) => shapeOf(timeline, index)) };
    })
    .filter(({ lane }) => filter.lanes?.includes(lane) ?? true)
    .sort((left, right) => LANES.indexOf(left.lane) - LANES.indexOf(right.lane));
}
