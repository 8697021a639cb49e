// Events as lines of text. A span takes one line if nothing else shows before its end, and otherwise two.
import { TICKS_PER_SECOND } from '../../machine/clock.ts';
import { leafOf } from '../../os/files/volume.ts';
import { slotOf } from './event-log.ts';
import { Kind } from './kinds.ts';
import type { Timeline, TimelineEvent } from './timeline.ts';

const formatSeconds = (time: number): string => (time / TICKS_PER_SECOND).toFixed(6);

function formatPlace({ place }: TimelineEvent): string | undefined {
  return place && [leafOf(`/${place.file}`), place.line ?? place.routine].filter(Boolean).join(':');
}

function formatLine(time: number, { lane, track }: TimelineEvent, text: string, place?: string): string {
  const columns = [formatSeconds(time).padStart(11), lane.padEnd(10), track.padEnd(15), text];
  return `${columns.join('  ')}${place ? `  [${place}]` : ''}\n`;
}

/** A polling loop repeats one access, a transfer goes on from burst to burst, and a sweep from page to page. */
function continues({ log }: Timeline, earlier: number, later: number): boolean {
  const [one, other] = [log.at(earlier), log.at(later)];
  if (one.kind !== other.kind || one.track !== other.track || one.name !== other.name) return false;
  for (let between = earlier + 1; between < later; between++) {
    if (log.chunkOf(between).tracks[slotOf(between)] === one.track) return false;
  }
  const [first, second] = [Array.from(one.values), Array.from(other.values)];
  if (one.kind === Kind.register) return one.origin?.address === other.origin?.address && `${first}` === `${second}`;
  if (one.kind === Kind.paging) return one.origin?.address === other.origin?.address && second[1] === first[1] + 1;
  if (one.kind !== Kind.burst || first[2] !== second[2]) return false;
  const [address, length, , physical = address] = first;
  return second[0] === address + length && (second[3] ?? second[0]) === physical + length;
}

function describeRun(timeline: Timeline, run: number[]): string {
  const { log } = timeline;
  const until = `until ${formatSeconds(log.timeAt(run[run.length - 1]))}`;
  const { kind } = log.at(run[0]);
  if (kind === Kind.register) return `, ${run.length} times ${until}`;
  if (kind === Kind.paging) return `, and on: ${run.length} pages ${until}`;
  const bytes = run.reduce((total, index) => total + log.at(index).values[1], 0);
  return `, and on: ${bytes} bytes in ${run.length} bursts ${until}`;
}

/** `indexes` are in time order. With `fold`, a run of like events takes one line. */
export function formatEvents(timeline: Timeline, indexes: number[], fold = true): string {
  const lines: string[] = [];
  /** The ends that have yet to be shown, the next one last. */
  const ends: { index: number; line: string }[] = [];
  for (let position = 0; position < indexes.length; ) {
    const event = timeline.describe(indexes[position]);
    while ((ends.at(-1)?.index ?? Infinity) < event.index) lines.push(ends.pop()?.line ?? '');
    const nextEnd = ends.at(-1)?.index ?? Infinity;
    const start = position++;
    while (fold && indexes[position] < nextEnd && continues(timeline, indexes[position - 1], indexes[position])) {
      position++;
    }
    let text = event.text + (position - start > 1 ? describeRun(timeline, indexes.slice(start, position)) : '');
    const { end } = event;
    // That a process has stopped running is plain from what follows.
    if (end && event.lane !== 'processes') {
      if (end.index < Math.min(indexes[position] ?? Infinity, nextEnd)) {
        text += ` -> ${end.outcome}`;
      } else {
        ends.push({ index: end.index, line: formatLine(end.time, event, `... ${event.name} -> ${end.outcome}`) });
        ends.sort((left, right) => right.index - left.index);
        text += ' ...';
      }
    }
    lines.push(formatLine(event.time, event, text, formatPlace(event)));
  }
  return [...lines, ...ends.reverse().map(({ line }) => line)].join('');
}
