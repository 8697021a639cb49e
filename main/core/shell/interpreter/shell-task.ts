// One shell: a scope, and the work that is done in it.
import type { Ending } from '../../os/process/fault.ts';
import { callFrame, defineTask, type Frame } from '../../os/process/task.ts';
import { FaultStatus } from '../../os/status/codes.ts';
import { copyData } from '../../support/plain-data.ts';
import { severityIn, statementFrame } from './construct.ts';
import { reportFault } from './faults.ts';
import { inputFrame, scriptFrame, willPrompt } from './reader.ts';
import { checkVariableText, type Scope, SHELL_TASK, scopeOf } from './scope.ts';

interface ShellState {
  /** Run in turn. The last one's severity is the shell's. */
  work: Frame[];
  /** Where it differs from the enclosing shell. */
  settings?: Partial<Scope>;
  scope?: Scope;
  fault?: Ending;
}

export const shellTask = defineTask<ShellState, number>({
  name: SHELL_TASK,

  step(state, context) {
    if (state.fault) return reportFault(context, state.fault);
    if (!state.scope) {
      state.scope = copyData({ ...scopeOf(context.process), ...state.settings, jump: undefined });
      state.settings = undefined;
      checkVariableText(context.process);
    }
    const severity = severityIn(context);
    const next = state.work.shift();
    return next ? callFrame(next) : severity;
  },

  /** The outermost shell of a process turns a fault into a severity. */
  intercept(state, ending, context) {
    if (state.fault || ending.status === FaultStatus.stop) return false;
    // A person's shell that has not begun has no command line to end.
    if (!state.scope && state.work.some((frame) => willPrompt(frame, context))) return true;
    if (context.process.frames.length > 1) return false;
    state.fault = ending;
    return true;
  },
});

/** One command, found by the search rules, with its words as they are. */
function wordsFrame(words: readonly string[]): Frame {
  return statementFrame({
    kind: 'simple',
    words: words.map((text) => ({ parts: [{ kind: 'text', text }], quoted: text === '' })),
  });
}

/**
 * A shell that runs `commands` as a script, or the one command `words`, or else what it reads from standard input.
 * Its result is the severity. It inherits the settings of any shell around it.
 */
export function shellFrame({ commands, words }: { commands?: string; words?: string[] } = {}): Frame {
  if (words) return shellTask.frame({ work: [wordsFrame(words)] });
  return shellTask.frame({ work: [commands === undefined ? inputFrame() : scriptFrame(commands)] });
}
