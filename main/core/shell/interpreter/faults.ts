// Tells the user about a fault, once, however many shells it passes through, and keeps it for `tb`.
import type { ProcessContext } from '../../os/process/context.ts';
import { describeFault, type Ending } from '../../os/process/fault.ts';
import { defineData } from '../../os/process/process.ts';
import { showFailure } from '../../os/status/last-message.ts';
import { Severity } from '../../os/status/severity.ts';
import { copyData, seal } from '../../support/plain-data.ts';
import { reportFailure, tell } from './construct.ts';

const MOST_FAULTS_KEPT = 32;

export interface FaultRecord {
  process: { id: number; name: string; parent?: number };
  program: string;
  time: number;
  ending: Ending;
}

/** The node's newest faults, oldest first. They outlive their processes. */
export const faultLog = defineData<FaultRecord[]>('shell.faults', () => []);

/** `reportedFor` names the program that it struck first. */
export type ReportedEnding = Ending & { reportedFor?: string };

/** Without `program`, the fault struck the shell itself. Returns the severity. */
export function reportFault(context: ProcessContext, ending: ReportedEnding, program?: string): number {
  const { kernel, process } = context;
  if (ending.reportedFor !== undefined) {
    // Each script that the fault went on to end has put its own name there.
    if (process.lastFault) process.lastFault.program = ending.reportedFor;
  } else if (program === undefined) {
    reportFailure(context, { status: ending.status, subject: ending.subject, detail: ending.detail });
  } else {
    const heading = showFailure(context, { status: ending.status, subject: program });
    tell(context, `?(sh) ${describeFault(heading, ending)}`);
    ending.reportedFor = program;
    const { id, name, parent } = process;
    const log = faultLog.of(kernel.state);
    log.push(seal({ process: { id, name, parent }, program, time: kernel.calendarTime, ending: copyData(ending) }));
    if (log.length > MOST_FAULTS_KEPT) log.shift();
  }
  return Severity.programFaulted;
}
