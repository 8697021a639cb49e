// Preloaded into each thread of a run of the command, this writes V8's code cache as the run ends.
// main/host/launch/code-cache.ts reads it.
const { dirname, join } = require('node:path');
const { BroadcastChannel, getEnvironmentData, isMainThread, setEnvironmentData } = require('node:worker_threads');

const PATIENCE_MILLISECONDS = 60_000;

if (isMainThread) setEnvironmentData('folder', dirname(process.argv[1]));
const { writeCaches } = require(join(getEnvironmentData('folder'), 'code-cache.cjs'));
const channel = new BroadcastChannel('code cache');

if (isMainThread) {
  // The worker is about to be ended without warning.
  process.on('exit', () => {
    writeCaches();
    const written = new Int32Array(new SharedArrayBuffer(4));
    channel.postMessage(written);
    Atomics.wait(written, 0, 0, PATIENCE_MILLISECONDS);
  });
  channel.unref();
} else {
  channel.onmessage = ({ data: written }) => {
    writeCaches();
    Atomics.store(written, 0, 1);
    Atomics.notify(written, 0);
  };
}
