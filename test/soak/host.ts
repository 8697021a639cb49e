// The soak's end of host-process.cjs. Whatever that process writes to its error stream is a failure: the workers put
// their internal errors there, even those that no pad would show.
import { fork } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { join } from 'node:path';
import { workerContract } from '../../preload/contract/contract.ts';
import { connect } from '../../preload/contract/rpc.ts';

/** Long enough for the rest of a stack trace to arrive. */
const TRACE_MILLISECONDS = 200;

export class Host {
  arrivals = new EventEmitter();
  workerCount = 0;

  constructor() {
    this.child = fork(join(import.meta.dirname, 'host-process.cjs'), {
      serialization: 'advanced',
      execArgv: [],
      env: { ...process.env, BACKPLANE_DEBUG: '1' },
      stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
    });
    this.child.on('message', ({ id, message, memory }) => this.arrivals.emit(id ?? 'memory', message ?? memory));
    /** Only ever rejects. */
    this.failed = new Promise((_, reject) => {
      let errors = '';
      const fail = (what) => setTimeout(() => reject(new Error(`${what}\n${errors}`)), TRACE_MILLISECONDS);
      this.child.stderr.on('data', (chunk) => {
        errors += chunk;
        fail('The host reported an error:');
      });
      this.child.on('exit', (status, signal) => this.isClosed || fail(`The host ended (${signal ?? status}).`));
    });
  }

  /** Gives the contract's `call` and `on`, and `measure` and `stop`. */
  startWorker(setup) {
    const id = `worker ${++this.workerCount}`;
    const request = (kind, rest) => this.child.connected && this.child.send({ kind, id, ...rest });
    request('start', { setup });
    const connection = connect(workerContract, {
      post: (message) => request('post', { message }),
      listen: (receive) => this.arrivals.on(id, receive),
    });
    return {
      ...connection,
      measure: async () => {
        request('measure');
        return (await once(this.arrivals, 'memory'))[0];
      },
      stop: () => {
        this.arrivals.removeAllListeners(id);
        request('stop');
      },
    };
  }

  close() {
    this.isClosed = true;
    this.child.kill();
  }
}
