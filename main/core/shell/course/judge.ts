// Says in a sentence what is wrong with the outcome of a request, if anything is.
import type { Place } from '../../debug/verifier/finding.ts';
import { TICKS_PER_MILLISECOND } from '../../machine/clock.ts';
import { leafOf } from '../../os/files/volume.ts';
import { describeFailure } from '../../os/status/status.ts';
import { type ExamNode, PATIENCE_SECONDS, type Stop } from './exam-node.ts';
import { type Evidence, MARGIN } from './examiner.ts';
import type { Demands } from './lessons.ts';

/** As in store.ins.pas. */
const STATUSES = { status_$ok: 0, store_$io_error: 0x0f010001, store_$timeout: 0x0f010002 };
const STATUS_FOR: Record<string, number | undefined> = {
  'data-error': STATUSES.store_$io_error,
  hang: STATUSES.store_$timeout,
};
/** A driver that sleeps does a small part of this during one operation. */
const MOST_WHILE_BUSY = { looks: 50, instructions: 5000 };

const nameOfStatus = (status: number): string =>
  Object.entries(STATUSES).find(([, value]) => value === status)?.[0] ?? `"${describeFailure({ status })}"`;

export const nameOfPlace = ({ file = '', line, routine }: Place): string =>
  line === undefined ? (routine ?? leafOf(file)) : `line ${line} of ${leafOf(file)}`;

/** Completes a sentence about a routine that has not come back as it should. */
export function describeStop(exam: ExamNode, stop: Stop): string {
  if (stop === 'ended') return 'ended the program.';
  if (stop === 'crashed') return 'crashed the node.';
  if (stop === 'tampered') return 'switched the verifier off.';
  if (stop === 'asking') return 'asked for input.';
  const { place } = exam;
  const where = place ? `, at ${nameOfPlace(place)}` : '';
  if (stop === 'sleeping') return `did not return within ${PATIENCE_SECONDS} seconds. It was still waiting${where}.`;
  return `did not return. ${exam.kernel.state.interrupt ? 'The interrupt routine' : 'It'} was still running${where}.`;
}

function judgeStatus({ request: { mishap }, watch, status, earlierStatus }: Evidence): string | undefined {
  const wanted = mishap && watch.hasStruck ? STATUS_FOR[mishap] : STATUSES.status_$ok;
  if (wanted === undefined) {
    return status === STATUSES.status_$ok ? `returned status_$ok, although its ${mishap} call had failed.` : undefined;
  }
  if (status === wanted) return undefined;
  const isStale = status === earlierStatus && status !== STATUSES.status_$ok;
  const remark = isStale ? ' That was in status before the call: set it on every path.' : '';
  return `returned ${nameOfStatus(status)}, where ${nameOfStatus(wanted)} was due.${remark}`;
}

function firstDifference(one: Uint8Array, other: Uint8Array, start: number, end: number): number | undefined {
  for (let index = start; index < end; index++) if (one[index] !== other[index]) return index;
  return undefined;
}

function judgeData({ request, before, after, status, watch }: Evidence): string | undefined {
  const { length, direction } = request;
  const [from, to] = direction === 'read' ? (['storage', 'buffer'] as const) : (['buffer', 'storage'] as const);
  const names = { buffer: "the caller's buffer", storage: "the card's storage" };
  const [end, whole] = [MARGIN + length, before[to].length];
  if (firstDifference(after[from], before[from], 0, whole) !== undefined) return `changed ${names[from]}.`;
  const stray = firstDifference(after[to], before[to], 0, MARGIN) ?? firstDifference(after[to], before[to], end, whole);
  if (stray !== undefined) return `changed byte ${stray - MARGIN} of ${names[to]}, which is outside the request.`;
  if (status !== STATUSES.status_$ok) return undefined;
  if (watch.operations === 0) return 'returned status_$ok, but never started the card.';
  const wrong = firstDifference(after[to], before[from], MARGIN, end);
  if (wrong === undefined) return undefined;
  const state = after[to][wrong] === before[to][wrong] ? 'never arrived in' : 'is wrong in';
  return `returned status_$ok, but byte ${wrong - MARGIN} ${state} ${names[to]}.`;
}

function judgeManner({ request, watch, returnedAt, wiredPages }: Evidence, demands: Demands): string | undefined {
  const { looks, instructions } = watch.whileBusy;
  if (wiredPages > 0) return "left the caller's buffer wired.";
  if (demands.sleeps && (looks > MOST_WHILE_BUSY.looks || instructions > MOST_WHILE_BUSY.instructions)) {
    return `did not sleep: while the card was busy it ran ${instructions} instructions, with ${looks} register reads and system calls.`;
  }
  if (watch.hasStruck) return undefined;
  if (watch.bytesMoved < request.length) return `had the card move only ${watch.bytesMoved} bytes.`;
  if (demands.sleeps && request.timing !== 'quickest' && typeof request.timing !== 'number' && watch.interrupts === 0) {
    return 'never let the card interrupt.';
  }
  if (demands.isDirect && watch.bytesMovedDirectly < request.length) {
    return "had the card use another buffer than the caller's.";
  }
  if (demands.chains && watch.startsOnCallSide > 1) {
    return `started ${watch.startsOnCallSide} pieces on the call side. The interrupt routine is to start all but the first.`;
  }
  const late = Math.floor((returnedAt - (watch.finishedAt ?? returnedAt)) / TICKS_PER_MILLISECOND);
  if (late <= demands.mostLateMilliseconds) return undefined;
  return `returned ${late} ms after the card had finished; ${demands.mostLateMilliseconds} ms are allowed.`;
}

/** Completes a sentence about the call. */
export function judge(exam: ExamNode, evidence: Evidence, demands: Demands): string | undefined {
  if (evidence.stop !== 'asking') return describeStop(exam, evidence.stop);
  if (evidence.isCardBusy) return 'returned while the card was still busy.';
  return judgeStatus(evidence) ?? judgeData(evidence) ?? judgeManner(evidence, demands);
}
