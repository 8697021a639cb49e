// Each kind of statement is a task, so the process's own frames are the shell's control stack: a half-run script is
// plain data, and a fault unwinds it like anything else. Every such task's result is a severity.
import { TICKS_PER_MICROSECOND } from '../../machine/clock.ts';
import type { ProcessContext } from '../../os/process/context.ts';
import { callFrame, defineTask, type Frame, type Suspend, type Task } from '../../os/process/task.ts';
import { showFailure } from '../../os/status/last-message.ts';
import { Severity } from '../../os/status/severity.ts';
import { attempt, type Failure } from '../../os/status/status.ts';
import { STDERR } from '../../os/streams/streams.ts';
import type { Statement } from '../syntax/tree.ts';
import { scopeOf } from './scope.ts';

/** What a step costs beyond the kernel's own. With less, a shell loop takes longer on the host than on the node. */
const INTERPRETING_TICKS = 100 * TICKS_PER_MICROSECOND;

export interface Running<Kind extends Statement['kind'] = Statement['kind']> {
  statement: Extract<Statement, { kind: Kind }>;
  /** It is part of a condition, where an error only means false. */
  tested: boolean;
}

export const statementFrame = (statement: Statement, tested = false): Frame => ({
  task: `shell.${statement.kind}`,
  state: { statement, tested },
});

export const runStatement = (statement: Statement, tested: boolean): Suspend =>
  callFrame(statementFrame(statement, tested));

/** The severity of the frame that has just ended. */
export function severityIn(context: ProcessContext): number {
  const { failure, value } = context.outcome ?? {};
  if (failure) return reportFailure(context, failure);
  return typeof value === 'number' ? value : Severity.ok;
}

export const truthSeverity = (truth: boolean): number => (truth ? Severity.ok : Severity.false);

/** Whether a statement that ended with this severity keeps those after it from running. */
export function stopsAfter({ process }: ProcessContext, severity: number, tested: boolean): boolean {
  const { jump, abortSeverity } = scopeOf(process);
  return jump !== undefined || (!tested && severity >= abortSeverity);
}

/** The shell goes on even if its error output cannot be written. */
export function tell({ streams }: ProcessContext, text: string): void {
  attempt(() => streams.write(STDERR, text));
}

export function reportFailure(context: ProcessContext, failure: Failure): number {
  tell(context, `?(sh) ${showFailure(context, failure)}\n`);
  return Severity.error;
}

/**
 * `Progress` is what the task remembers between steps. A StatusError from `step` is reported, with error severity;
 * `tidy` runs then, and when a fault passes through.
 */
export function defineConstruct<Kind extends Statement['kind'], Progress>(
  kind: Kind,
  step: (state: Running<Kind> & Partial<Progress>, context: ProcessContext) => number | Suspend,
  tidy?: (state: Partial<Progress>, context: ProcessContext) => void,
): Task {
  return defineTask<Running<Kind> & Partial<Progress>, number | Suspend>({
    name: `shell.${kind}`,
    step(state, context) {
      context.kernel.machine.clock.skip(INTERPRETING_TICKS);
      const stepped = attempt(() => step(state, context));
      if (!stepped.failure) return stepped.value;
      tidy?.(state, context);
      return reportFailure(context, stepped.failure);
    },
    intercept(state, _ending, context) {
      tidy?.(state, context);
      return false;
    },
  });
}
