// The ways in which a program is made to stop, and how they are worded.
import type { Access } from '../../cpu/processor.ts';
import { hex } from '../../support/text.ts';
import { FaultStatus } from '../status/codes.ts';
import { describeFailure, type Failure } from '../status/status.ts';

export interface CodeLocation {
  address: number;
  routine?: string;
  file?: string;
  line?: number;
  /** How many levels of a deep traceback are left out just before this one. */
  omittedBefore?: number;
}

export interface Ending extends Failure {
  /** An `exit` is a program ending by its own will; its status is its severity. */
  kind: 'fault' | 'exit';
  /** Sent from outside, as a quit is, rather than raised by the code that was running. */
  asynchronous?: boolean;
  /** The address that could not be reached. */
  address?: number;
  /** Innermost first. The kernel fills it in when a fault is first raised. */
  traceback?: CodeLocation[];
  /** Listeners and fault handlers have seen it, so passing it on only unwinds. */
  announced?: boolean;
  /** Raised by `pfm_$signal`, which goes past fault handlers. */
  forCleanupOnly?: boolean;
}

/** Thrown by a task or a system call to fault or end the running program. */
export class FaultError extends Error {
  constructor(readonly ending: Ending) {
    super(describeFailure(ending));
  }
}

export const fault = (status: number, detail?: string): Ending => ({ kind: 'fault', status, detail });

const VERBS: Record<Access, string> = { read: 'reading', write: 'writing', fetch: 'executing' };

export function accessFault(address: number, access: Access, status = FaultStatus.accessViolation): Ending {
  return { ...fault(status, `${VERBS[access]} address ${hex(address)}`), address: address >>> 0 };
}

/** `"name" line 25`, or as much of that as is known. */
export function describeLocation({ address, routine, line }: CodeLocation): string {
  if (routine === undefined) return `at ${hex(address)}`;
  return line === undefined ? `"${routine}" at ${hex(address)}` : `"${routine}" line ${line}`;
}

/** What follows `?(sh) ` when a fault ends a program: a heading, the routine and line, then the cause. Whole lines. */
export function describeFault(heading: string, { detail, traceback = [] }: Ending): string {
  const place = traceback.find(({ routine }) => routine !== undefined) ?? traceback[0];
  const lines = [heading];
  if (place) lines.push(`In routine ${describeLocation(place)}.`);
  const source = place?.file !== undefined && place.line !== undefined ? `${place.file}:${place.line}: ` : '';
  if (detail) lines.push(`${source}${detail}`);
  return lines.map((line) => `${line}\n`).join('');
}
