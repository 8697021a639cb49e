// Pipelines and active functions. As in Aegis, a stage runs to its end before the next one reads what it wrote, so
// that every stage runs in this process and finds its devices and libraries.
import { contentOf } from '../../os/files/content.ts';
import { callFrame, defineTask } from '../../os/process/task.ts';
import { Severity } from '../../os/status/severity.ts';
import { STDIN, STDOUT } from '../../os/streams/streams.ts';
import { decodeBytes } from '../../support/text.ts';
import { defineConstruct, runStatement, severityIn } from './construct.ts';
import { type Diverting, divert, openBytes, openPipe, restoreStreams } from './diversion.ts';
import { scopeOf } from './scope.ts';
import { shellFrame } from './shell-task.ts';

interface Piping extends Diverting {
  index: number;
  /** The worst severity at or above the abort level so far. Later stages still run, so that no output is lost. */
  failed: number;
}

export const pipelineTask = defineConstruct<'pipeline', Piping>(
  'pipeline',
  (state, context) => {
    const { streams, process } = context;
    const { statement, tested, index = 0, failed = Severity.ok } = state;
    const { stages } = statement;
    const severity = severityIn(context);
    const piped = index > 0 && index < stages.length ? contentOf(streams.bufferBytes(STDOUT)) : undefined;
    restoreStreams(state, context);
    if (index === stages.length) return Math.max(severity, failed);
    const scope = scopeOf(process);
    if (severity >= scope.abortSeverity) state.failed = Math.max(severity, failed);
    // An `exit` or a `return` in a stage that feeds another ends only that stage.
    scope.jump = undefined;
    if (piped) divert(state, streams, STDIN, () => openBytes(streams, piped));
    if (index < stages.length - 1) divert(state, streams, STDOUT, () => openPipe(streams));
    state.index = index + 1;
    return runStatement(stages[index], tested);
  },
  restoreStreams,
);

/** Runs commands in an inner shell, and gives their standard output less its last line end. */
export const captureTask = defineTask<{ commands: string } & Partial<Diverting>, { severity: number; output: string }>({
  name: 'shell.capture',
  step(state, context) {
    const { streams } = context;
    if (!context.outcome) {
      divert(state, streams, STDOUT, () => openPipe(streams));
      return callFrame(shellFrame({ commands: state.commands }));
    }
    const output = decodeBytes(streams.bufferBytes(STDOUT)).replace(/\r?\n$/, '');
    restoreStreams(state, context);
    return { severity: severityIn(context), output };
  },
  intercept(state, _ending, context) {
    restoreStreams(state, context);
    return false;
  },
});
