// Somebody at a window: the pads that they see, and the few moves out of which the soak's actions are made.
import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

export const EXAMPLES = '/domain_examples/gpio_examples';
export const FIRST_PAD = 1;

const PAD_LENGTH = 4000;
/** Typing can be lost: a quit drops it, and so does a new past. A person then types again. */
const RETYPE_MILLISECONDS = 1000;

export class User {
  /** The end of each pad's text, by terminal. */
  pads = new Map();
  endedPads = new Set();
  /** By DDF: the sample whose driver is known to be built and described there. */
  installed = new Map();
  /** The moments at which the last few actions began, oldest first. */
  recentMoments = [];
  findings = [];
  changes = new EventEmitter();
  markCount = 0;

  /** `world` holds the host, the random numbers, the model's samples and the mounted folder. */
  static async arrive(world, setup) {
    const user = new User(world, world.host.startWorker({ keepTranscripts: true, folder: world.folder, ...setup }));
    await user.call.attachWindow();
    return user;
  }

  constructor(world, worker) {
    Object.assign(this, { world, worker, call: worker.call, random: world.random });
    worker.on('nodeShown', ({ terminals }) => {
      this.pads.clear();
      for (const update of terminals) this.show(update);
    });
    worker.on('terminalChanged', (update) => {
      this.show(update);
      this.call.acknowledgeText({ length: update.text.length });
    });
    worker.on('terminalClosed', ({ terminal }) => {
      this.pads.delete(terminal);
      this.endedPads.delete(terminal);
    });
    worker.on('verifierChanged', ({ findings }) => {
      this.findings = findings;
    });
    worker.on('stopped', (state) => this.changes.emit('stopped', state));
  }

  show({ terminal, text, ended }) {
    this.pads.set(terminal, ((this.pads.get(terminal) ?? '') + text).slice(-PAD_LENGTH));
    if (ended) this.endedPads.add(terminal);
    else this.endedPads.delete(terminal);
    this.changes.emit('pad');
  }

  /** The soak as a whole gives up on an action that waits for too long. */
  async until(isDone) {
    while (!isDone()) await once(this.changes, 'pad');
  }

  type(line, terminal = FIRST_PAD) {
    return this.call.type({ terminal, text: `${line}\n` });
  }

  /** Types a line and waits until the shell has done it. Gives what it printed. */
  async enter(line, terminal = FIRST_PAD) {
    const mark = `mark-${++this.markCount}`;
    this.pads.set(terminal, '');
    await this.type(`${line}\nargs ${mark}`, terminal);
    await this.until(() => this.pads.get(terminal).includes(`\n${mark}\n`));
    return this.pads.get(terminal);
  }

  /** As `enter`, for commands that must succeed. */
  async run(commands, terminal = FIRST_PAD) {
    const text = await this.enter(`${commands}; args succeeded`, terminal);
    if (!text.includes('\nsucceeded\n')) throw new Error(`This failed: ${commands}`);
    return text;
  }

  /** Lets the node get on with something. Short waits are as likely as long ones. */
  dawdle() {
    return sleep(2 ** this.random.between(0, 7));
  }

  /** Waits for the shell to answer, whatever the pad was doing. */
  async settle(terminal = FIRST_PAD) {
    const mark = `mark-${++this.markCount}`;
    const retyping = setInterval(() => this.type(`args ${mark}`, terminal), RETYPE_MILLISECONDS);
    await this.type(`args ${mark}`, terminal);
    await this.until(() => this.pads.get(terminal).includes(`\n${mark}\n`));
    clearInterval(retyping);
  }

  /** Makes a call that ends with the node stopped. Gives the debugger's state. */
  async stopAfter(makeCall) {
    const [[state]] = await Promise.all([once(this.changes, 'stopped'), makeCall()]);
    return state;
  }

  pickSample() {
    return this.random.pick(this.world.samples);
  }

  async build(sample, terminal = FIRST_PAD) {
    await this.run(buildCommands(sample), terminal);
    this.installed.set(sample.ddf, sample);
  }

  async pickBuiltSample() {
    const sample = this.pickSample();
    if (this.installed.get(sample.ddf) !== sample) await this.build(sample);
    return sample;
  }

  /** After a disturbance, so that the next undisturbed run has only itself to blame. */
  async tidyUp() {
    await this.call.cancelFaults();
    await this.call.clearFindings();
  }
}

export const buildCommands = ({ folder }) => `wd ${EXAMPLES}/${folder}; build_lib.sh; build_ddf.sh`;
export const testCommand = ({ folder, ddf, program }) => `aqdev ${ddf} -c ${EXAMPLES}/${folder}/${program}`;
