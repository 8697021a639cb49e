// Loaded into the command with --require, to give it bad luck. SIGUSR2 kills the newest worker thread.
let newest;
process.on('worker', (worker) => {
  newest = worker;
});
process.on('SIGUSR2', () => newest.terminate());
// A full disk sends no signal, so the limit that stands for one must not kill either.
process.on('SIGXFSZ', () => {});
