// The host's end of the worker thread that holds a node.
import { Worker } from 'node:worker_threads';
import type { WorkerSetup } from '../../preload/contract/areas/custody.ts';
import type { WorkerContract } from '../../preload/contract/contract.ts';
import type { Connection } from '../../preload/contract/rpc.ts';
import { builtFile } from './installation.ts';
import { isRefusal, refusalAbout } from './refusal.ts';

/** What every call fails with once the worker has died. */
export class WorkerDeath extends Error {}

export interface NodeWorker extends Connection<WorkerContract> {
  /** Settles only if the worker dies without being told to. */
  crashed: Promise<Error>;
  stop(): void;
}

/** Rejects with a Refusal if the setup describes no node. `imageName` opens the message about a bad image. */
export async function startNodeWorker(setup: WorkerSetup, imageName?: string): Promise<NodeWorker> {
  const thread = new Worker(builtFile('node', 'worker.cjs'), { workerData: setup });
  // The contract's schemas take a while to build, so that is done while the thread starts. Its events come later still.
  const [{ workerContract }, { connect }] = await Promise.all([
    import('../../preload/contract/contract.ts'),
    import('../../preload/contract/rpc.ts'),
  ]);
  const connection = connect(workerContract, {
    post: (message) => thread.postMessage(message),
    listen: (receive) => thread.on('message', receive),
  });
  let stopped = false;
  const crashed = new Promise<Error>((resolve) => {
    const die = (error: Error) => {
      connection.close(isRefusal(error) ? error : new WorkerDeath(error.message, { cause: error }));
      if (!stopped) resolve(error);
    };
    thread.on('error', die);
    thread.on('exit', () => die(new Error('its thread has ended')));
  });
  try {
    await connection.call.revision();
  } catch (error) {
    throw isRefusal(error) && imageName ? refusalAbout(imageName, error) : error;
  }
  const stop = () => {
    stopped = true;
    connection.close(new Error('The node has been closed.'));
    void thread.terminate();
  };
  return { ...connection, crashed, stop };
}
