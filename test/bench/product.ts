// The built product, as the benchmark drives it: the command, and a node's worker thread as a window's host does.
// Either way the verifier, the timeline and the history are on, as they are for a user.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { Worker } from 'node:worker_threads';
import { strFromU8, unzipSync } from 'fflate';
import { workerContract } from '../../preload/contract/contract.ts';
import { connect } from '../../preload/contract/rpc.ts';
import { execute } from './timing.ts';

export const BM_EXAMPLE = '/domain_examples/gpio_examples/bm_example';
export const BUILD_BM = `wd ${BM_EXAMPLE}; build_lib.sh; build_ddf.sh`;
export const TEST_BM = 'aqdev /dev/bm -c bm_test';

const PATIENCE_MILLISECONDS = 300_000;

export const readSource = (name) => readFileSync(join(import.meta.dirname, name), 'utf8');

/** A running node with one pad. */
class OpenNode {
  /** What the pad has shown since the last `type`. */
  text = '';
  prompt = '';

  constructor(thread) {
    this.thread = thread;
    const { call, on, close } = connect(workerContract, {
      post: (message) => thread.postMessage(message),
      listen: (receive) => thread.on('message', receive),
    });
    Object.assign(this, { call, on });
    thread.on('error', close);
    on('terminalChanged', ({ text, prompt }) => {
      this.text += text;
      this.prompt = prompt;
      call.acknowledgeText({ length: text.length });
    });
  }

  /** The next event of this name that passes the test. */
  next(name, test = () => true) {
    return new Promise((resolve, reject) => {
      const giveUp = () => reject(new Error(`no ${name} came; the pad shows: ${this.text.slice(-300)}`));
      const timer = setTimeout(giveUp, PATIENCE_MILLISECONDS);
      const stopListening = this.on(name, (payload) => {
        if (!test(payload)) return;
        clearTimeout(timer);
        stopListening();
        resolve(payload);
      });
    });
  }

  /** Types a line, and waits for the prompt or for some text. Gives what followed the line's echo. */
  async type(line, awaited = undefined) {
    this.text = '';
    const isDone = () => this.text !== '' && (this.prompt === '$ ' || (awaited && this.text.includes(awaited)));
    await Promise.all([this.next('terminalChanged', isDone), this.call.type({ terminal: 1, text: `${line}\n` })]);
    return this.text.slice(this.text.indexOf('\n') + 1);
  }

  /** As `type`, for commands that must succeed. */
  async run(commands) {
    const text = await this.type(`${commands}; args succeeded`);
    if (!text.endsWith('succeeded\n')) throw new Error(`${commands} failed: ${text.slice(-300)}`);
    return text.replace(/succeeded\n$/, '');
  }

  async instructionCount() {
    return instructionsIn((await this.call.takeImage()).bytes);
  }
}

export function instructionsIn(image) {
  const state = unzipSync(image, { filter: ({ name }) => name === 'state.json' })['state.json'];
  return JSON.parse(strFromU8(state)).instructionCount;
}

/** `folder` is a scratch folder, which every node has as /host. */
export class Product {
  nodes = [];

  constructor(dist, folder) {
    this.dist = resolve(dist);
    this.folder = folder;
    this.cli = join(this.dist, 'node/cli.cjs');
  }

  path(name) {
    return join(this.folder, name);
  }

  /** Copies one of the benchmark's own files to the folder. */
  provide(name) {
    copyFileSync(join(import.meta.dirname, name), this.path(basename(name)));
  }

  write(name, text) {
    writeFileSync(this.path(name), text);
  }

  /** An outside tool, in the folder. */
  tool(command, ...words) {
    return execute(command, words, { cwd: this.folder }).output;
  }

  backplane(...words) {
    return execute(process.execPath, [this.cli, ...words], { cwd: this.folder });
  }

  /** Gives what the commands print. */
  run(commands, ...options) {
    return this.backplane('run', '--mount', this.folder, ...options, '-c', commands).output;
  }

  async open(setup = {}) {
    const workerData = { keepTranscripts: true, folder: this.folder, ...setup };
    const node = new OpenNode(new Worker(join(this.dist, 'node/worker.cjs'), { workerData }));
    this.nodes.push(node);
    await Promise.all([node.next('nodeShown'), node.call.attachWindow()]);
    return node;
  }

  close() {
    return Promise.all(this.nodes.splice(0).map(({ thread }) => thread.terminate()));
  }
}
