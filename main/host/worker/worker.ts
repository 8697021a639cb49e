// The worker thread's entry. If the node cannot be loaded, the rejection ends the thread and reaches the host.
import { writeSync } from 'node:fs';
import { inspect } from 'node:util';
import { parentPort, workerData } from 'node:worker_threads';
import * as z from 'zod/mini';
import { workerSetup } from '../../../preload/contract/areas/custody.ts';
import { serveNode } from './serve-node.ts';

serveNode(z.parse(workerSetup, workerData), {
  post: (message) => parentPort?.postMessage(message),
  listen: (receive) => parentPort?.on('message', receive),
}).then(
  ({ node }) => {
    if (!process.env.BACKPLANE_DEBUG) return;
    node.kernel.events.on('internalError', ({ error }) => writeSync(2, `${inspect(error)}\n`));
  },
  // Electron only warns of an unhandled rejection.
  (error) =>
    setImmediate(() => {
      throw error;
    }),
);
