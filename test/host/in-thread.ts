// The worker's side of the contract, run in this thread so that tests can look at its node.
import { MessageChannel } from 'node:worker_threads';
import { onTestFinished } from 'vitest';
import { serveNode } from '../../main/host/worker/serve-node.ts';
import { workerContract } from '../../preload/contract/contract.ts';
import { connect } from '../../preload/contract/rpc.ts';

export async function startNode(setup = {}) {
  const { port1, port2 } = new MessageChannel();
  const channelOn = (port) => ({
    post: (message) => port.postMessage(message),
    listen: (take) => port.on('message', take),
  });
  const session = await serveNode({ keepTranscripts: true, ...setup }, channelOn(port1));
  onTestFinished(() => {
    session.runner.hold('test');
    port1.close();
  });
  const worker = connect(workerContract, channelOn(port2));
  const pad = { text: '', prompt: '', typedAhead: '' };
  worker.on('nodeShown', ({ terminals }) => Object.assign(pad, terminals[0]));
  worker.on('terminalChanged', (update) => Object.assign(pad, update, { text: pad.text + update.text }));
  return { ...worker, session, pad, kernel: session.node.kernel };
}
