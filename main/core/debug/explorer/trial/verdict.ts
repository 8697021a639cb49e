// Judges a finished run against the normal one, and words each failure as a finding.
import { traceStack } from '../../../os/loader/traceback.ts';
import { innermostRegisters } from '../../../os/pokes.ts';
import { ProcessContext } from '../../../os/process/context.ts';
import type { Halt } from '../../../os/process/halt.ts';
import type { Fault, FaultKind } from '../../faults/plan.ts';
import type { Finding, Place, RelatedPlace } from '../../verifier/finding.ts';
import { isFailure } from '../normal-run.ts';
import type { Story } from '../watchers/narrator.ts';
import { type Difference, quote } from './output.ts';
import type { Rig } from './rig.ts';

const MOST_STORIES = 3;

const FIXES = {
  timing:
    'Set up all that the interrupt routine uses before the start, wait for the event itself rather than for a while, and mask the level around any step that both sides must see whole.',
  hung: 'Give every wait a time-out, and stop the controller when it expires.',
  quit: 'Pass true for quit_enable, and stop the controller when the wait returns 2.',
  unmap: 'Stop the controller before the unmap.',
  fault: 'Check every status, undo what has been done so far, and return the error to the caller.',
};

/** What the verifier is right to see when the fault itself is the cause. */
const PROVOKED: Partial<Record<FaultKind, string[]>> = {
  'lost-interrupt': ['lost-wakeup', 'interrupt-masked'],
  'spurious-interrupt': ['lost-wakeup'],
  'bus-timeout': ['csr-absent'],
};

const UNDOING_CALL = /\$(unwire|unmap|unmap_controller|free_map|release_ec|dma_stop)$/;

/** No driver can give back what the system refuses to take. */
const isRefusedReturn = ({ kind, name = '' }: Fault): boolean => kind === 'failed-call' && UNDOING_CALL.test(name);

function provokedBy(fault: Fault): string[] {
  if (isRefusedReturn(fault)) return ['leak-wired', 'leak-resource', 'unwire-while-mapped', 'map-overwritten'];
  return (fault.name === 'pbu_$advance_ec' ? ['lost-wakeup'] : PROVOKED[fault.kind]) ?? [];
}

/** A failure, before it is known which change caused it. */
export interface Symptom {
  /** The same in runs that fail in the same way. */
  key: string;
  /** A verifier's finding has its own. */
  finding?: Finding;
  rule: string;
  /** A sentence with a gap for "when ...". */
  opening: string;
  closing?: string;
  fix?: string;
  /** Where it showed. */
  shownAt?: RelatedPlace;
}

export const findingKey = ({ rule, file, line, routine }: Finding): string => `${rule} ${file}:${line ?? routine}`;

const placeOf = ({ file, line, routine }: Place): Place => ({ file, line, routine });

export function verifierSymptoms(rig: Rig, normal: readonly Finding[], fault: Fault | undefined): Symptom[] {
  const known = normal.map(findingKey);
  const provoked = fault ? provokedBy(fault) : [];
  return rig.verifier.findings
    .filter((finding) => !known.includes(findingKey(finding)) && !provoked.includes(finding.rule))
    .map((finding) => ({
      key: findingKey(finding),
      finding,
      rule: finding.rule,
      opening: `${finding.message} That happened`,
    }));
}

export function hangSymptom({ kernel, sites }: Rig, isCertain: boolean): Symptom {
  const places = kernel.state.processes.flatMap((process) => {
    const registers = innermostRegisters(kernel, process);
    const traceback = registers && traceStack(new ProcessContext(kernel, process), registers);
    return sites.ofFault(process, { kind: 'fault', status: 0, traceback }) ?? [];
  });
  const place = places.at(-1);
  return {
    key: 'run-hung',
    rule: 'run-hung',
    opening: isCertain ? 'The run hung for good' : 'The run went on far longer than the normal one',
    shownAt: place && { ...placeOf(place), note: 'the run hung here' },
  };
}

/** `normalFaults` is how many faults the normal run has: a program may expect some. */
export function faultSymptom({ progress: { faults, result = 0 } }: Rig, normalFaults: number): Symptom | undefined {
  const fault = faults.at(-1);
  if (!fault || faults.length <= normalFaults || !isFailure(result)) return undefined;
  const shownAt = fault.site && { ...placeOf(fault.site), note: 'the fault was raised here' };
  return { key: 'run-failed', rule: 'run-failed', opening: 'The run faulted', closing: fault.text, shownAt };
}

export function crashSymptom({ report }: Halt): Symptom {
  const closing = `it reported ${quote(report.split('\n').find((line) => line.trim()))}`;
  return { key: 'run-failed', rule: 'run-failed', opening: 'The node crashed', closing };
}

export function errorSymptom(difference: Difference | undefined): Symptom {
  const closing = difference?.other === undefined ? undefined : `it printed ${quote(difference.other)}`;
  return { key: 'run-failed', rule: 'run-failed', opening: 'The run ended in an error', closing };
}

export function outputSymptom({ normal, other }: Difference): Symptom {
  const closing = `it printed ${quote(other)} where the normal run printed ${quote(normal)}`;
  return { key: 'output-differs', rule: 'output-differs', opening: 'The output differed', closing };
}

export function fileSymptom(closing: string): Symptom {
  return { key: 'output-differs', rule: 'output-differs', opening: 'A file differed', closing };
}

export function leftoverSymptom(leftover: string | undefined, fault: Fault): Symptom[] {
  const cannotFail = fault.kind === 'memory-pressure' || fault.kind === 'spurious-interrupt';
  if (!leftover || cannotFail || isRefusedReturn(fault)) return [];
  return [{ key: 'left-behind', rule: 'run-failed', opening: `The driver reported an error but left ${leftover}` }];
}

export function heldQuitSymptom(timeout: number): Symptom {
  const opening = `The wait could not be quit for up to ${timeout} ms`;
  return { key: 'held-quit', rule: 'run-hung', opening, fix: FIXES.quit };
}

export function unmappedEarlySymptom(card: string, place: Place | undefined): Symptom {
  const shownAt = place && { ...placeOf(place), note: 'the buffer was unmapped here' };
  const opening = `The driver unmapped a buffer that ${card} was still transferring`;
  return { key: 'unmapped-early', rule: 'run-failed', opening, shownAt, fix: FIXES.unmap };
}

/** The symptom of a run in which the driver gave no sign of the injected fault. */
export const concealed = (symptom: Symptom): Symptom => ({
  ...symptom,
  opening: 'The driver reported success and the program got wrong data',
});

export function findingFor(symptom: Symptom, stories: Story[], isFault: boolean, time: number): Finding {
  const told = stories.slice(-MOST_STORIES);
  const others = stories.length > told.length ? [`${stories.length - told.length} earlier events were moved`] : [];
  const when = [...others, ...told.map(({ text }) => text)].join(', and ');
  const { finding, rule, opening, closing, shownAt } = symptom;
  const message = `${opening} when ${when}${closing ? `; ${closing}` : ''}.`;
  const related = [...told.flatMap((story) => story.related), ...(shownAt ? [shownAt] : [])];
  if (finding) return { ...finding, message, related: [...finding.related, ...related] };
  // A race is mended where the event fell; a fault must be dealt with where the run came to grief.
  const place = (isFault ? shownAt : undefined) ?? told.at(-1)?.place ?? shownAt ?? {};
  const fix = isFault ? FIXES[rule === 'run-hung' ? 'hung' : 'fault'] : FIXES.timing;
  return { rule, message, ...placeOf(place), related, fix: symptom.fix ?? fix, time };
}
