// `qsort` and `bsearch`. Each comparison is a call of guest code, so both are loops turned inside out: the routine is
// invoked once for each answer, and keeps its place in the call's memo.
import type { CallContext } from '../../calls/routine.ts';
import { callGuest, guestResultIn } from '../../process/guest-call.ts';
import type { Suspend } from '../../process/task.ts';
import { define, type LibraryPart, NULL, spendTimeOn, takeSize } from '../calling.ts';

/** A merge sort of the elements' indexes, which is stable. The elements themselves move once, at the end. */
interface Merge {
  from: Uint32Array;
  to: Uint32Array;
  /** The length of the sorted runs in `from`. */
  run: number;
  /** Where the pair of runs being merged begins, and how much of each has been taken. */
  start: number;
  left: number;
  right: number;
}

/** Moves the head of one of the two runs to the output. */
function take(merge: Merge, side: 'left' | 'right'): void {
  const { from, to, start, run, left, right } = merge;
  to[start + left + right] = from[side === 'left' ? start + left : start + run + right];
  merge[side]++;
}

/** Merges until two elements must be compared, and gives their indexes; or nothing once `from` is sorted. */
function nextPair(merge: Merge): [number, number] | undefined {
  const count = merge.from.length;
  while (merge.run < count) {
    const { from, to, start, run, left, right } = merge;
    const hasLeft = left < run && start + left < count;
    const hasRight = right < run && start + run + right < count;
    if (hasLeft && hasRight) return [from[start + left], from[start + run + right]];
    if (hasLeft || hasRight) take(merge, hasLeft ? 'left' : 'right');
    else if (start + 2 * run < count) Object.assign(merge, { start: start + 2 * run, left: 0, right: 0 });
    else Object.assign(merge, { from: to, to: from, run: 2 * run, start: 0, left: 0, right: 0 });
  }
  return undefined;
}

function sort(call: CallContext<{ merge: Merge }>): Suspend | undefined {
  const [base, count, size, compare] = [call.takeAddress(), takeSize(call), takeSize(call), call.takeAddress()];
  const { memo, memory } = call;
  if (count < 2 || size === 0) return undefined;
  if (memo.merge) {
    take(memo.merge, guestResultIn(call).d0 <= 0 ? 'left' : 'right');
  } else {
    // A wild count faults here, before anything is allocated for it.
    memory.readBytes(base, count * size);
    const from = new Uint32Array(count).map((_, index) => index);
    memo.merge = { from, to: new Uint32Array(count), run: 1, start: 0, left: 0, right: 0 };
  }
  const pair = nextPair(memo.merge);
  if (pair) return callGuest(call, compare, [{ long: base + pair[0] * size }, { long: base + pair[1] * size }]);

  const elements = memory.readBytes(base, count * size);
  const sorted = new Uint8Array(elements.length);
  for (const [place, index] of memo.merge.from.entries()) {
    sorted.set(elements.subarray(index * size, (index + 1) * size), place * size);
  }
  memory.writeBytes(base, sorted);
  spendTimeOn(call, sorted.length);
  return undefined;
}

function search(call: CallContext<{ range: { low: number; high: number } }>): number | Suspend {
  const [key, base, count, size] = [call.takeAddress(), call.takeAddress(), takeSize(call), takeSize(call)];
  const hasAnswer = call.memo.range !== undefined;
  call.memo.range ??= { low: 0, high: count };
  const { range } = call.memo;
  const middle = () => Math.floor((range.low + range.high) / 2);
  if (hasAnswer) {
    const order = guestResultIn(call).d0;
    if (order === 0) return base + middle() * size;
    if (order < 0) range.high = middle();
    else range.low = middle() + 1;
  }
  if (range.low >= range.high) return NULL;
  return callGuest(call, call.takeAddress(), [{ long: key }, { long: base + middle() * size }]);
}

export const sorting: LibraryPart = { routines: [define('qsort', sort), define('bsearch', search)] };
