// A device event, the times that its card's declaration allows it, and the delays that move it to one of them.
import type { Changes, Delay, Fault } from '../../faults/plan.ts';

/** Consecutive timers with one range. `usual` and `most` are each one's slack: ticks after its earliest time. */
export interface Stretch {
  event: string;
  first: number;
  count: number;
  usual: number;
  most: number;
}

export interface DeviceEvent {
  card: string;
  /** The start of the step that set its first timer. */
  since: number;
  /** The instruction that began it. */
  origin: number;
  /** The timers that lead to it, in order. */
  stretches: Stretch[];
  time: number;
  /** It never came, because the card was stopped in the step that began at this time. */
  cancelledAt?: number;
}

export interface Move {
  event: DeviceEvent;
  /** In ticks from the event's usual time; below zero is earlier. */
  offset: number;
  /** How many moves the run had in which the event was seen. Its times hold only after just those. */
  seenAfter?: number;
}

/** One run. Up to `since` it is the normal run. */
export interface Trial {
  since: number;
  moves: Move[];
  fault?: Fault;
}

const total = ({ stretches }: DeviceEvent, slack: (stretch: Stretch) => number) =>
  stretches.reduce((sum, stretch) => sum + stretch.count * slack(stretch), 0);

export const earliestOf = (event: DeviceEvent): number => event.time - total(event, ({ usual }) => usual);
export const latestOf = (event: DeviceEvent): number => earliestOf(event) + total(event, ({ most }) => most);

export const moveTo = (event: DeviceEvent, time: number): Move => ({ event, offset: time - event.time });

export const withMove = (parent: Trial, move: Move): Trial => ({
  since: parent.moves.length > 0 ? parent.since : move.event.since,
  moves: [...parent.moves, { ...move, seenAfter: parent.moves.length }],
});

/** The same in every run, whatever has been moved before it. */
export const nameOf = ({ card, stretches: [{ event, first }] }: DeviceEvent): string => `${card} ${event} ${first}`;

/** The last timers give way first, so that as much as possible of a transfer keeps its usual pace. */
function delaysFor({ event: { card, stretches }, offset }: Move): Delay[] {
  const delays: Delay[] = [];
  let left = offset;
  for (const { event, first, count, usual, most } of [...stretches].reverse()) {
    const room = offset < 0 ? -usual : most - usual;
    if (room === 0 || left === 0) continue;
    const whole = Math.min(count, Math.floor(left / room));
    left -= whole * room;
    if (whole > 0) delays.push({ card, event, first: first + count - whole, count: whole, slack: usual + room });
    if (whole === count || left === 0) continue;
    delays.push({ card, event, first: first + count - whole - 1, count: 1, slack: usual + left });
    left = 0;
  }
  return delays.reverse();
}

export function changesOf({ moves, fault }: Trial): Changes {
  const delays: Delay[] = [];
  const latest = new Map<string, Delay>();
  for (const delay of moves.flatMap(delaysFor)) {
    const key = `${delay.card} ${delay.event}`;
    const before = latest.get(key);
    if (before?.slack === delay.slack && before.first + before.count === delay.first) {
      before.count += delay.count;
    } else {
      delays.push(delay);
      latest.set(key, delay);
    }
  }
  return { delays, faults: fault ? [fault] : [] };
}
