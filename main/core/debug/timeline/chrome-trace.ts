// Events in the Trace Event Format, which Perfetto and chrome://tracing open. A lane is a process there, and a track
// one of its threads.
import { TICKS_PER_MICROSECOND } from '../../machine/clock.ts';
import { LANES } from './kinds.ts';
import type { Timeline } from './timeline.ts';

const microseconds = (ticks: number): number => ticks / TICKS_PER_MICROSECOND;

export function chromeTrace(timeline: Timeline, indexes: number[]): string {
  const { log, tracks } = timeline;
  const idsOf = (track: number) => ({ pid: LANES.indexOf(tracks[track].lane) + 1, tid: LANES.length + 1 + track });
  const latest = timeline.newestTime;
  const usedTracks = new Set<number>();
  const events = indexes.map((index) => {
    const { name, lane, time, text, isSpan, end, place, failed } = timeline.describe(index);
    const { track } = log.at(index);
    usedTracks.add(track);
    const shape = isSpan ? { ph: 'X', dur: microseconds((end?.time ?? latest) - time) } : { ph: 'i', s: 't' };
    const args = { text, outcome: end?.outcome, failed: failed || undefined, ...place };
    return JSON.stringify({ name, cat: lane, ts: microseconds(time), ...shape, ...idsOf(track), args });
  });
  const names = [...usedTracks].flatMap((track) => [
    JSON.stringify({ ph: 'M', name: 'process_name', pid: idsOf(track).pid, args: { name: tracks[track].lane } }),
    JSON.stringify({ ph: 'M', name: 'thread_name', ...idsOf(track), args: { name: tracks[track].name } }),
  ]);
  return `{"displayTimeUnit":"ns","traceEvents":[\n${[...new Set(names), ...events].join(',\n')}\n]}\n`;
}
