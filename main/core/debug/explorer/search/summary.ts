// What a search covered, in words.
import { counted } from '../../../support/wording.ts';
import type { SearchOptions, SearchResult } from './search.ts';

export const isExhaustive = ({ depths, faults }: SearchResult): boolean =>
  [...depths, faults ?? { isExhaustive: true }].every((coverage) => coverage.isExhaustive);

export function summarise(result: SearchResult, { shard, seed }: SearchOptions): string[] {
  const { events, depths, faults, untold, budget, isCancelled } = result;
  const extent = (coverage: { isExhaustive: boolean }) => (coverage.isExhaustive ? 'all that there are' : 'not all');
  const fixed = events.all - events.movable;
  const lines = [
    `${shard.count > 1 ? `Shard ${shard.index} of ${shard.count} has` : 'The normal run has'} ${counted(events.all, 'device event')}` +
      (fixed > 0 ? `; the cards' declarations fix the time of ${fixed}.` : '.'),
    ...depths.map((depth, index) => {
      const { tried, implied } = depth;
      const share = implied > 0 ? ` ${tried} had to be run; each of the others ends as one with fewer moves does.` : '';
      return `Moving ${counted(index + 1, 'event')}: ${counted(tried + implied, 'timing')}, ${extent(depth)}.${share}`;
    }),
  ];
  if (faults) lines.push(`Faults: ${faults.tried} of ${counted(faults.places, 'place')}.`);
  if (untold > 0) lines.push(`${counted(untold, 'more failing run')} went untold; mend these first.`);
  const whole = depths.filter((depth) => depth.isExhaustive).length;
  if (isCancelled && !isExhaustive(result)) lines.push('The search was cancelled, and so was not exhaustive.');
  else if (isExhaustive(result)) lines.push('The search was exhaustive.');
  else {
    const reach = whole > 0 && whole < depths.length ? ` beyond depth ${whole}` : '';
    lines.push(
      `The search was not exhaustive${reach}: it sampled, with a budget of ${counted(budget, 'run')} and seed ${seed}.`,
    );
  }
  return lines;
}
