// One search from start to end, for the command line or a window: the normal run, and then a thread on every core.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { InputOf } from '../../../preload/contract/define.ts';
import { type Connection, connect } from '../../../preload/contract/rpc.ts';
import type { Standards } from '../../core/debug/explorer/laboratory.ts';
import { Crew, type RemoteLaboratory } from '../../core/debug/explorer/search/crew.ts';
import type { Failure } from '../../core/debug/explorer/search/failures.ts';
import {
  Search,
  type SearchOptions,
  type SearchProgress,
  type SearchResult,
} from '../../core/debug/explorer/search/search.ts';
import { builtFile } from '../installation.ts';
import { Refusal } from '../refusal.ts';
import { type LaboratoryContract, laboratoryContract, type NormalOutcome } from './laboratory-contract.ts';

export const DEFAULT_DEPTH = 2;
export const DEFAULT_PATIENCE_MILLIONS = 60;

export const WHY_UNEXPLORED: Record<NormalOutcome['ending'], string> = {
  finished: 'the commands acquired no device',
  failed: 'the commands fail under normal timing',
  limit: 'the normal run reached the limit of emulated time',
  stuck: 'nothing can ever run again in the normal run, as every process is waiting',
  cancelled: 'the normal run was cancelled',
};

type NormalRequest = InputOf<LaboratoryContract['calls']['runNormally']>;

export interface Observer {
  output(channel: 'output' | 'error', bytes: Uint8Array): void;
  readInput(): Promise<Uint8Array>;
  progress(progress: SearchProgress): void;
}

interface Thread extends Connection<LaboratoryContract> {
  worker: Worker;
}

function startThread(): Thread {
  const worker = new Worker(builtFile('node', 'laboratory.cjs'));
  const connection = connect(laboratoryContract, {
    post: (message) => worker.postMessage(message),
    listen: (receive) => worker.on('message', receive),
  });
  worker.on('error', (error) => connection.close(error));
  worker.on('exit', () => connection.close(new Error('A thread of the explorer has stopped.')));
  return { ...connection, worker };
}

const asLaboratory = ({ call }: Thread): RemoteLaboratory => ({
  describe: () => call.describe(),
  survey: (trial) => call.survey({ trial }),
  probe: (question) => call.probe(question),
  judge: (trial) => call.judge({ trial }),
  tell: (trial) => call.tell({ trial }),
  chances: () => call.chances(),
});

export class Exploration {
  readonly threads: Thread[];
  private readonly crew: Crew;

  constructor(
    private readonly request: NormalRequest,
    private readonly observer: Observer,
    threadCount = availableParallelism(),
  ) {
    this.threads = Array.from({ length: threadCount }, startThread);
    this.crew = new Crew(this.threads.map(asLaboratory));
  }

  /** Rejects with a Refusal if the request describes no node. */
  async runNormally(): Promise<NormalOutcome> {
    const { observer } = this;
    const [{ call, on }] = this.threads;
    on('output', ({ channel, bytes }) => observer.output(channel, bytes));
    on('inputNeeded', async () => call.supplyInput({ bytes: await observer.readInput() }).catch(ignore));
    return call.runNormally(this.request).catch((error: Error) => {
      throw new Refusal(error.message);
    });
  }

  async search(
    { origin }: Required<Pick<NormalOutcome, 'origin'>>,
    options: SearchOptions & Standards,
  ): Promise<SearchResult> {
    const { patience, ignoredOutput, strict } = options;
    const opening = { origin, folder: this.request.setup.folder, standards: { patience, ignoredOutput, strict } };
    await Promise.all(this.threads.map(({ call }) => call.open(opening)));
    if (!(await this.crew.first.describe()).repeats) {
      throw new Refusal(
        'the normal run did not finish when it was repeated; was the mounted folder changed meanwhile?',
      );
    }
    return new Search(this.crew, options, (progress) => this.observer.progress(progress)).run();
  }

  /** Just before a failure; or without one, as the normal run ended. */
  image(failure: Failure | undefined): Promise<Uint8Array> {
    const [{ call }] = this.threads;
    return failure ? call.imageAt({ failure }) : call.takeImage();
  }

  /** What has been found by now is still shrunk and told. */
  cancel(): void {
    this.crew.isCancelled = true;
    this.threads[0].call.cancel().catch(ignore);
  }

  close(): void {
    for (const { worker } of this.threads) void worker.terminate();
  }
}

/** A thread that has died fails the call that is being awaited. */
function ignore(): void {}
