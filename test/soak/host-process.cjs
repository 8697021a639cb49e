// A process that holds nothing but built workers, so that its memory is the product's. It passes their messages on to
// the soak. Each worker runs this file too, which measures its heap on request.
const { Session } = require('node:inspector');
const { join } = require('node:path');
const { getHeapCodeStatistics } = require('node:v8');
const { BroadcastChannel, isMainThread, threadId, Worker } = require('node:worker_threads');

const probe = new BroadcastChannel('probe');

/** Twice, because the first collection only lets go of what finalisers and weak maps hold. */
async function collectGarbage() {
  const session = new Session();
  session.connect();
  for (let pass = 0; pass < 2; pass++) {
    await new Promise((resolve) => session.post('HeapProfiler.collectGarbage', resolve));
    await new Promise(setImmediate);
  }
  session.disconnect();
}

function relayWorkers() {
  const workers = new Map();
  const requests = {
    start({ id, setup }) {
      const worker = new Worker(__filename, { workerData: setup });
      workers.set(id, worker);
      worker.on('message', (message) => process.send({ id, message }));
      worker.on('error', (error) => console.error('A worker died:', error));
    },
    post: ({ id, message }) => workers.get(id)?.postMessage(message),
    stop({ id }) {
      workers.get(id).terminate();
      workers.delete(id);
    },
    async measure({ id }) {
      await collectGarbage();
      probe.postMessage(workers.get(id).threadId);
    },
  };
  process.on('message', (request) => requests[request.kind](request));
  process.on('disconnect', () => process.exit());
  probe.onmessage = ({ data }) => process.send({ memory: data });
}

function runWorker() {
  probe.onmessage = async ({ data }) => {
    if (data !== threadId) return;
    await collectGarbage();
    const code = getHeapCodeStatistics();
    probe.postMessage({
      ...process.memoryUsage(),
      code: code.code_and_metadata_size + code.bytecode_and_metadata_size,
    });
  };
  require(join(__dirname, '../../dist/node/worker.cjs'));
}

if (isMainThread) relayWorkers();
else runWorker();
