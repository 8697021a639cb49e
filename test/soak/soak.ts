// One long-lived node, a seeded random user, and samples of its memory. The seed fixes the draws; where a quit lands
// depends on the host's speed too.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { seededRandom } from '../support/random.ts';
import { ACTIONS, emptyStores } from './actions.ts';
import { Host } from './host.ts';
import { SAMPLES } from './samples.ts';
import { User } from './user.ts';

/** A node that takes longer over one action is stuck. A first visit to the far past replays for a long time. */
const PATIENCE_MILLISECONDS = 300_000;
const REMEMBERED_ACTIONS = 6;
const DECK = ACTIONS.flatMap(({ act, weight }) => new Array(weight).fill(act));

/** These keep only their newest entries, but take hours to fill. */
const BOUNDED_LOGS = ['system-log', 'shell.faults'];

function stateSizeIn(image) {
  const entries = unzipSync(image, { filter: ({ name }) => name === 'state.json' });
  const state = JSON.parse(strFromU8(entries['state.json']));
  for (const key of BOUNDED_LOGS) delete state.kernel.data[key];
  // Memory has a fixed size, but the list of its stretches that are not zero grows until all have been used.
  return JSON.stringify({ ...state, ram: undefined }).length;
}

export class Soak {
  /** How often each action has been done, by name. */
  counts = {};
  recentActions = [];

  static async start({ seed, model }) {
    if (!SAMPLES[model]) throw new Error(`The models are ${Object.keys(SAMPLES).join(', ')}.`);
    const soak = new Soak({
      host: new Host(),
      random: seededRandom(seed),
      samples: SAMPLES[model],
      folder: mkdtempSync(join(tmpdir(), 'backplane-soak-')),
    });
    await soak.watch(async () => {
      soak.user = await User.arrive(soak.world, { options: { model } });
      await soak.user.settle();
      soak.firstMoment = (await soak.user.call.debuggerState()).earliest;
    });
    return soak;
  }

  constructor(world) {
    this.world = world;
  }

  async perform(act = this.world.random.pick(DECK)) {
    const { user, counts } = this;
    counts[act.name] = (counts[act.name] ?? 0) + 1;
    this.recentActions = [...this.recentActions, act.name].slice(-REMEMBERED_ACTIONS);
    await this.watch(async () => {
      user.recentMoments = [...user.recentMoments, (await user.call.nodePulse()).now].slice(-REMEMBERED_ACTIONS);
      await act(user);
    });
  }

  /** In bytes, after collecting garbage. `isFull` says that history and timeline have begun to drop their oldest. */
  measure() {
    const { call, worker } = this.user;
    return this.watch(async () => {
      const { bytes } = await call.takeImage();
      const state = stateSizeIn(bytes);
      const { heapUsed, arrayBuffers, rss } = await worker.measure();
      const isHistoryFull = (await call.debuggerState()).earliest > this.firstMoment;
      const isTimelineFull = (await call.nodePulse()).timeline.lost > 0;
      return {
        heap: heapUsed,
        buffers: arrayBuffers,
        live: heapUsed + arrayBuffers,
        rss,
        state,
        isHistoryFull,
        isTimelineFull,
      };
    });
  }

  /** What the worker holds beside its history, its timeline and the engine's compiled code, which grows for hours. */
  async measureResidue() {
    await this.perform(emptyStores);
    const { heapUsed, arrayBuffers, code } = await this.watch(() => this.user.worker.measure());
    return heapUsed + arrayBuffers - code;
  }

  /** Loads every part of the worker that the actions need. */
  async doEachAction() {
    for (const { act } of ACTIONS) await this.perform(act);
  }

  /** Fails if the work does, if the host does meanwhile, or if the node is stuck. */
  async watch(work) {
    let timer = null;
    const stuck = new Promise((_, reject) => {
      timer = setTimeout(() => reject(new Error('The node is stuck.')), PATIENCE_MILLISECONDS);
    });
    try {
      return await Promise.race([work(), this.world.host.failed, stuck]);
    } catch (error) {
      const pads = [...(this.user?.pads ?? [])].map(([terminal, text]) => `Pad ${terminal}:\n${text.slice(-1500)}`);
      const account = [error.message, `The last actions: ${this.recentActions.join(', ')}.`, ...pads];
      throw new Error(account.join('\n'), { cause: error });
    } finally {
      clearTimeout(timer);
    }
  }

  close() {
    this.world.host.close();
    rmSync(this.world.folder, { recursive: true, force: true });
  }
}
