// The searches that a window starts, in the worker that holds its node.

import type { ExplorerView, explorerArea } from '../../../preload/contract/areas/explorer.ts';
import type { InputOf } from '../../../preload/contract/define.ts';
import { messageOf } from '../../../preload/contract/rpc.ts';
import type { Failure } from '../../core/debug/explorer/search/failures.ts';
import { changesOf } from '../../core/debug/explorer/search/moves.ts';
import { summarise } from '../../core/debug/explorer/search/summary.ts';
import { NO_BYTES } from '../../core/support/bytes.ts';
import { StreamDecoder } from '../../core/support/text-stream.ts';
import { MountedFolder } from '../mounted-folder.ts';
import { Refusal } from '../refusal.ts';
import type { DebuggerLink } from '../worker/debugger/link.ts';
import type { Session } from '../worker/session.ts';
import { ownerOf } from '../worker/waiting.ts';
import { DEFAULT_PATIENCE_MILLIONS, Exploration, WHY_UNEXPLORED } from './exploration.ts';
import { imageOf, stopMessageFor } from './images.ts';

type Request = InputOf<(typeof explorerArea)['calls']['explore']>;

const NEWS_MILLISECONDS = 100;
const KEPT_OUTPUT = 4000;

export class WindowSearch {
  view: ExplorerView = { stage: 'normal', output: '', findings: [], summary: [] };
  /** Beside `view.findings`. */
  private failures: (Failure | undefined)[] = [];
  private readonly exploration: Exploration;
  private readonly startedAt: number;
  private newsTimer?: NodeJS.Timeout;

  constructor(
    private readonly session: Session,
    private readonly request: Request,
    private readonly announce: (view: ExplorerView) => void,
  ) {
    const { node } = session;
    const { folder } = node.kernel.host;
    const decoder = new StreamDecoder();
    const setup = { image: imageOf(node), folder: folder instanceof MountedFolder ? folder.root : undefined };
    const { commands, workingDirectory } = request;
    this.startedAt = node.kernel.now;
    this.exploration = new Exploration(
      { setup: { ...setup, keepTranscripts: false }, commands, workingDirectory },
      {
        output: (_, bytes) => this.show({ output: (this.view.output + decoder.decode(bytes)).slice(-KEPT_OUTPUT) }),
        readInput: async () => NO_BYTES,
        progress: (progress) => this.show({ progress }),
      },
    );
    announce(this.view);
    this.search()
      .catch((error) => [`The search stopped: ${messageOf(error)}`])
      .then((summary) => {
        this.exploration.close();
        this.show({ stage: 'done', summary });
      });
  }

  cancel(): void {
    this.exploration.cancel();
  }

  replay(index: number, debuggerLink: DebuggerLink): void {
    const { session } = this;
    const { runner, node } = session;
    const failure = this.failures[index];
    if (!failure) throw new Refusal('That finding has no timing to replay.');
    const { commands, workingDirectory } = this.request;
    session.edit({ kind: 'inject', action: 'replay', changes: changesOf(failure.trial) });
    const terminal = session.openShell({ commands, workingDirectory, interactive: false, name: 'replay' });
    session.input({ kind: 'end-of-file', terminal, forGood: true });
    runner.limit = node.kernel.now + failure.imageTime - this.startedAt;
    const stopListening = runner.events.on('sliceEnded', () => {
      const isThere = node.kernel.now >= runner.limit;
      if (!isThere && ownerOf(node.kernel, terminal)) return;
      stopListening();
      runner.limit = Infinity;
      if (isThere) debuggerLink.stop({ reason: 'finding', message: stopMessageFor(failure) });
      runner.wake();
    });
  }

  /** Gives the summary. */
  private async search(): Promise<string[]> {
    const { exploration } = this;
    const { origin, ending, findings: normal } = await exploration.runNormally();
    const seen = normal.map((finding) => ({ finding, replays: false }));
    this.show({ stage: 'searching', findings: seen });
    if (!origin) return [`Nothing was explored: ${WHY_UNEXPLORED[ending]}.`];
    const options = { ...this.request, shard: { index: 1, count: 1 }, patience: DEFAULT_PATIENCE_MILLIONS * 1e6 };
    const result = await exploration.search({ origin }, options);
    this.failures = [...normal.map(() => undefined), ...result.failures];
    this.show({ findings: [...seen, ...result.failures.map(({ finding }) => ({ finding, replays: true }))] });
    return summarise(result, options);
  }

  private show(changes: Partial<ExplorerView>): void {
    this.view = { ...this.view, ...changes };
    this.newsTimer ??= setTimeout(() => {
      this.newsTimer = undefined;
      this.announce(this.view);
    }, NEWS_MILLISECONDS);
  }
}
