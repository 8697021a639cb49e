// `backplane run`, in the worker. Piped input enters a line at a time, at the very step that asks for it, and the
// node stands still until the line is there. So a run does not depend on the host's timing.
import type { batchArea, RunOutcome } from '../../../../preload/contract/areas/batch.ts';
import type { Emit, Handlers, InputOf } from '../../../../preload/contract/define.ts';
import { TICKS_PER_SECOND } from '../../../core/machine/clock.ts';
import type { RunResult } from '../../../core/os/kernel.ts';
import { isFrozen } from '../../../core/os/process/halt.ts';
import { Severity } from '../../../core/os/status/severity.ts';
import type { Pads } from '../pads.ts';
import type { Session } from '../session.ts';
import { liveTerminals, ownerOf, ownsTerminal, wantsInput } from '../waiting.ts';
import { LineBuffer, ScriptBuffer } from './line-buffer.ts';
import { BatchOutput } from './output.ts';

type Area = typeof batchArea;
type RunOptions = InputOf<Area['calls']['run']>;

class BatchRun {
  readonly output: BatchOutput;
  private readonly piped: LineBuffer;
  private terminal = 0;
  /** The shell came with the image, and has not asked for input yet. When it ends, the run's own shell follows. */
  private resumed = false;
  /** How the shell ended, once it has. */
  private result?: number;
  private inputWanted = false;
  private inputRequested = false;
  private isStopWanted = false;
  private limitTimer?: NodeJS.Timeout;

  constructor(
    private readonly session: Session,
    private readonly pads: Pads,
    private readonly emit: Emit<Area>,
    private readonly options: RunOptions,
    private readonly settle: (outcome: RunOutcome) => void,
  ) {
    const { node, runner } = session;
    this.output = new BatchOutput(runner, emit);
    this.piped = options.commands === undefined ? new ScriptBuffer() : new LineBuffer();
    runner.limit = node.kernel.now + Math.ceil((options.limitSeconds ?? Infinity) * TICKS_PER_SECOND);
    this.listen();
    runner.hold('unattended', false);
    if (!this.resumeShell()) this.openShell();
  }

  supplyInput(bytes: Uint8Array | undefined): void {
    const { session, terminal } = this;
    this.inputRequested = false;
    if (this.options.interactive) {
      session.input(bytes ? { kind: 'type', terminal, bytes } : { kind: 'end-of-file', terminal });
    } else {
      this.piped.add(bytes);
      this.feedLine();
    }
  }

  quit(): void {
    this.session.input({ kind: 'signal', terminal: this.terminal });
  }

  finish(outcome: RunOutcome): void {
    this.session.runner.hold('finished');
    this.session.events.emit('runFinished', { failed: outcome !== 'finished' });
    this.output.flush();
    this.settle(this.session.node.kernel.state.halt ? 'crashed' : outcome);
  }

  private listen(): void {
    const { kernel } = this.session.node;
    this.session.shown.on('output', ({ terminal, channel, bytes }) => {
      if (terminal === this.terminal) this.output.write(channel, bytes);
    });
    this.session.events.on('found', ({ terminal, bytes }) => {
      if (terminal !== this.terminal) this.output.write('error', bytes);
    });
    this.session.events.on('stopWanted', () => {
      this.isStopWanted = true;
      kernel.pause();
    });
    this.session.shown.on('inputWanted', ({ terminal }) => {
      if (terminal !== this.terminal) return;
      this.inputWanted = true;
      kernel.pause();
    });
    this.session.shown.on('processEnded', ({ process, result }) => {
      if (!ownsTerminal(process, this.terminal)) return;
      this.result = result;
      kernel.pause();
    });
    this.session.runner.events.on('sliceEnded', ({ result }) => this.afterSlice(result));
  }

  /** A stopped run always goes on first. A window's shell is taken over only if there are no commands to run. */
  private resumeShell(): boolean {
    const { kernel } = this.session.node;
    const live = liveTerminals(kernel);
    const stoppedRun = live.find((terminal) => !kernel.state.terminals[terminal].interactive);
    const terminal = stoppedRun ?? (this.options.commands === undefined ? live.at(0) : undefined);
    if (terminal === undefined || kernel.state.halt) return false;
    this.terminal = terminal;
    this.resumed = true;
    this.session.input({ kind: 'reconnect', terminal, interactive: this.options.interactive });
    return true;
  }

  private openShell(): void {
    const { commands, interactive } = this.options;
    this.resumed = false;
    this.result = undefined;
    this.inputWanted = false;
    this.terminal = this.session.openShell({ commands, interactive });
  }

  private afterSlice(result: RunResult): void {
    const { node, runner } = this.session;
    this.output.flush();
    clearTimeout(this.limitTimer);
    if (this.isStopWanted) this.finish('stopped');
    else if (this.result !== undefined) this.shellEnded(this.result);
    else if (node.kernel.now >= runner.limit) this.finish('limit');
    else if (result === 'idle' && this.isShellFrozen()) this.finish('crashed');
    else if (this.inputWanted) this.provideInput();
    else if (result === 'idle' && !wantsInput(node.kernel, this.terminal)) this.waitForLine();
  }

  private isShellFrozen(): boolean {
    const { kernel } = this.session.node;
    const shell = ownerOf(kernel, this.terminal);
    return shell !== undefined && isFrozen(kernel, shell);
  }

  /** Only a host program on a serial line can still wake the node. Its clock stands still, so the host's counts. */
  private waitForLine(): void {
    const { node, runner } = this.session;
    const milliseconds = (1000 * (runner.limit - node.kernel.now)) / TICKS_PER_SECOND;
    if (!runner.realTime) this.finish('stuck');
    else if (milliseconds < 2 ** 31) this.limitTimer = setTimeout(() => this.finish('limit'), milliseconds);
  }

  private shellEnded(result: number): void {
    this.pads.forget(this.terminal);
    // A fault's status is larger than any severity, and may have its top bit set.
    if (result >>> 0 >= Severity.error) this.finish('failed');
    else if (this.resumed) this.openShell();
    else this.finish('finished');
  }

  private provideInput(): void {
    this.inputWanted = false;
    if (this.resumed && this.options.commands !== undefined) {
      this.openShell();
      return;
    }
    this.resumed = false;
    if (this.options.interactive) this.requestInput();
    else this.feedLine();
  }

  private feedLine(): void {
    const { session, terminal } = this;
    const bytes = this.piped.take();
    session.runner.hold('input', bytes === undefined);
    if (bytes === undefined) this.requestInput();
    else session.input(bytes ? { kind: 'type', terminal, bytes } : { kind: 'end-of-file', terminal, forGood: true });
  }

  private requestInput(): void {
    if (!this.inputRequested) this.emit('inputNeeded', {});
    this.inputRequested = true;
  }
}

export function batchHandlers(session: Session, pads: Pads, emit: Emit<Area>): Omit<Handlers<Area>, 'serveGdb'> {
  let run: BatchRun | undefined;
  return {
    run: (options) =>
      new Promise((resolve) => {
        run = new BatchRun(session, pads, emit, options, resolve);
      }),
    supplyInput: ({ bytes }) => run?.supplyInput(bytes),
    acknowledgeOutput: ({ length }) => run?.output.acknowledge(length),
    quit: () => run?.quit(),
    stopRun: () => run?.finish('stopped'),
  };
}
