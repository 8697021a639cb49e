// A stretch of the timeline at a window's resolution. A track with few events there gives each of them; a crowded one
// gives how many fall in each column. So an answer is small however many events it stands for.
import { CHUNK_EVENTS, type Chunk, Flag, slotOf } from './event-log.ts';
import { type Filter, Matcher } from './filter.ts';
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

/** What has been found so far on every track. `counts` and `coverage` have one row of columns after another. */
class Tally {
  private readonly totals: Int32Array;
  private readonly counts: Int32Array;
  private readonly coverage: Uint8Array;
  private readonly indexes: number[][];
  private readonly scale: number;

  constructor(
    private readonly timeline: Timeline,
    private readonly stretch: Stretch,
  ) {
    const { tracks } = timeline;
    const { from, to, columns } = stretch;
    this.totals = new Int32Array(tracks.length);
    this.counts = new Int32Array(tracks.length * columns);
    this.coverage = new Uint8Array(tracks.length * columns);
    this.indexes = tracks.map(() => []);
    // Just short of the columns, so that the last moment falls in the last one.
    this.scale = (columns - 1e-6) / Math.max(to - from, 1);
  }

  /** `start` is the number of the chunk's first event. Most of a long record lies within one column of a crowded track. */
  addChunk(chunk: Chunk, verdicts: Uint8Array, start: number, slots: number): void {
    const { times, tracks, flags, partners } = chunk;
    const { totals, counts, coverage, scale } = this;
    const { from, columns } = this.stretch;
    for (let slot = 0; slot < slots; slot++) {
      if (verdicts[slot] === 0) continue;
      const track = tracks[slot];
      const cell = track * columns + (((times[slot] - from) * scale) | 0);
      const last = slot + partners[slot];
      const isBrief =
        flags[slot] === Flag.begins &&
        last > slot &&
        last < slots &&
        track * columns + (((times[last] - from) * scale) | 0) === cell;
      if ((flags[slot] === 0 || isBrief) && totals[track] > MOST_SHAPES && times[slot] >= from) {
        totals[track]++;
        counts[cell]++;
        if (times[last] > times[slot]) coverage[cell] |= Coverage.spanned;
      } else {
        this.add(chunk, slot, start + slot);
      }
    }
  }

  add({ times, tracks, flags }: Chunk, slot: number, index: number): void {
    const { from, to } = this.stretch;
    const [time, track] = [times[slot], tracks[slot]];
    const end = flags[slot] & Flag.begins ? endOf(this.timeline, index) : time;
    if (end < from || time > to) return;
    const first = this.cellOf(track, time);
    if (this.totals[track]++ < MOST_SHAPES) this.indexes[track].push(index);
    if (time >= from) this.counts[first]++;
    if (flags[slot] & Flag.failed) this.coverage[first] |= Coverage.failed;
    if (end === time) return;
    for (let cell = this.cellOf(track, end); cell >= first; cell--) this.coverage[cell] |= Coverage.spanned;
  }

  summaryOf(track: number): TrackSummary {
    const { timeline, stretch } = this;
    const heading = { ...timeline.tracks[track], track, count: this.totals[track] };
    if (heading.count <= MOST_SHAPES) {
      return { ...heading, shapes: this.indexes[track].map((index) => shapeOf(timeline, index)) };
    }
    const [start, end] = [track * stretch.columns, (track + 1) * stretch.columns];
    const counts = new Uint8Array(new Uint8ClampedArray(this.counts.subarray(start, end)));
    return { ...heading, shapes: [], columns: { counts, coverage: this.coverage.slice(start, end) } };
  }

  private cellOf(track: number, time: number): number {
    const { from, to, columns } = this.stretch;
    return track * columns + Math.floor((Math.max(from, Math.min(time, to)) - from) * this.scale);
  }
}

/** Every track of the filter's lanes is listed, even an empty one, so that rows stay put while the view moves. */
export function summarise(timeline: Timeline, filter: Filter, stretch: Stretch): TrackSummary[] {
  const { log, tracks } = timeline;
  const matcher = new Matcher(timeline, filter);
  const tally = new Tally(timeline, stretch);
  // Spans that began before the stretch are found from the start of its first chunk.
  const nearest = Math.min(log.indexAfter(stretch.from - 1), log.end - 1);
  const stop = log.indexAfter(stretch.to);
  for (
    let start = nearest - slotOf(nearest);
    log.length > 0 && start < Math.max(stop, nearest + 1);
    start += CHUNK_EVENTS
  ) {
    const chunk = log.chunkOf(start);
    for (const index of start > nearest ? [] : chunk.openAtStart.filter((begin) => begin >= log.first)) {
      const earlier = log.chunkOf(index);
      if (matcher.verdictsOn(earlier)[slotOf(index)]) tally.add(earlier, slotOf(index), index);
    }
    tally.addChunk(chunk, matcher.verdictsOn(chunk), start, Math.min(CHUNK_EVENTS, stop - start));
  }
  return tracks
    .map((_, track) => tally.summaryOf(track))
    .filter(({ lane }) => filter.lanes?.includes(lane) ?? true)
    .sort((left, right) => LANES.indexOf(left.lane) - LANES.indexOf(right.lane));
}
