// Runs a statement with its streams redirected, or in a background process.
import { contentOf } from '../../os/files/content.ts';
import { startProcess } from '../../os/process/processes.ts';
import { Suspend, stepAgain } from '../../os/process/task.ts';
import { Severity } from '../../os/status/severity.ts';
import { STDERR, STDIN, STDOUT, type Streams } from '../../os/streams/streams.ts';
import { copyData } from '../../support/plain-data.ts';
import { encodeText } from '../../support/text.ts';
import type { Redirection } from '../syntax/tree.ts';
import { defineConstruct, runStatement, severityIn, statementFrame } from './construct.ts';
import { type Diverting, divert, errorPairOf, openBytes, openErrorPair, restoreStreams } from './diversion.ts';
import { type Expanding, expand } from './expansion.ts';
import { scopeOf } from './scope.ts';
import { shellTask } from './shell-task.ts';

const STREAM_IDS = { input: STDIN, output: STDOUT, 'error input': STDERR, 'error output': STDERR };

function openTarget(streams: Streams, { mode }: Redirection, text: string): number {
  if (mode === 'document') return openBytes(streams, contentOf(encodeText(text)));
  if (mode === 'read') return streams.open(text, { read: true });
  return streams.open(text, { write: true, create: true, truncate: mode === 'write', append: mode === 'append' });
}

function redirect(state: Partial<Diverting>, streams: Streams, redirection: Redirection, text: string): void {
  const errorInput = errorPairOf(streams)?.input;
  const open = () => openTarget(streams, redirection, text);
  const pair = (input: () => number) =>
    divert(state, streams, STDERR, (output = STDOUT) => openErrorPair(streams, { input: input(), output }));
  if (redirection.stream === 'error input') {
    pair(open);
    return;
  }
  divert(state, streams, STREAM_IDS[redirection.stream], open);
  if (redirection.stream === 'error output' && errorInput !== undefined) pair(() => streams.duplicate(errorInput));
}

interface Redirecting extends Diverting, Expanding {
  phase: 'opened' | 'running' | 'closed';
  severity: number;
}

const redirected = defineConstruct<'redirected', Redirecting>(
  'redirected',
  (state, context) => {
    const { redirections, body } = state.statement;
    switch (state.phase) {
      case undefined: {
        const texts = expand(state, context, (expander) =>
          redirections.map(({ mode, word }) => (mode === 'document' ? expander.document(word) : expander.text(word))),
        );
        if (texts instanceof Suspend) return texts;
        for (const [index, text] of texts.entries()) redirect(state, context.streams, redirections[index], text);
        state.phase = 'opened';
        return stepAgain();
      }
      case 'opened': {
        const opening = context.settle();
        if (!opening) state.phase = 'running';
        return opening ?? runStatement(body, state.tested);
      }
      case 'running':
        state.severity = severityIn(context);
        restoreStreams(state, context);
        state.phase = 'closed';
        return stepAgain();
      case 'closed':
        return context.settle() ?? state.severity ?? Severity.ok;
    }
  },
  restoreStreams,
);

const background = defineConstruct('background', ({ statement }, { kernel, process, streams }) => {
  const scope = scopeOf(process);
  const nothing = streams.open('/dev/null', { read: true, write: true });
  const outputs = scope.backgroundOutput ? [STDOUT, errorPairOf(streams)?.output ?? STDERR] : [nothing, nothing];
  try {
    const frame = shellTask.frame({ work: [statementFrame(statement.body)], settings: copyData(scope) });
    startProcess(kernel, { frame, parent: process, streams: [nothing, ...outputs] });
  } finally {
    streams.close(nothing);
  }
  return Severity.ok;
});

export const redirectionTasks = [redirected, background];
