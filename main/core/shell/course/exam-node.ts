// The node on which a driver is checked. It is a fresh one, so nothing on the learner's node can sway the mark, and
// nothing that the driver does can harm that node. It runs a little at a time, and never without a limit.

import { Sites } from '../../debug/sites.ts';
import type { Finding, Place } from '../../debug/verifier/finding.ts';
import { verifierSettings } from '../../debug/verifier/settings.ts';
import { Verifier } from '../../debug/verifier/verifier.ts';
import { type WatchedNode, workbenchOf } from '../../debug/workbench.ts';
import { TICKS_PER_MILLISECOND, TICKS_PER_SECOND } from '../../machine/clock.ts';
import { applyKernelInput, openTerminal } from '../../os/inputs.ts';
import type { Kernel } from '../../os/kernel.ts';
import { traceStack } from '../../os/loader/traceback.ts';
import { innermostRegisters } from '../../os/pokes.ts';
import { ProcessContext } from '../../os/process/context.ts';
import type { Process } from '../../os/process/process.ts';
import { decodeBytes, encodeText } from '../../support/text.ts';
import { shellFrame } from '../interpreter/shell-task.ts';

/** Work is counted in instructions. A step of the kernel costs the host as much as many of them. */
const WORK = { step: 40, beforeRest: 50_000 };
const SLICE_TICKS = 10 * TICKS_PER_MILLISECOND;
export const PATIENCE_SECONDS = 10;
const MOST_OUTPUT = 4000;

/** Long work, which stops now and then so that the learner's node can go on. It may have a line to print. */
export type Steps<Result> = Generator<string | undefined, Result>;

/** `asking`: the program wants its next line. `spinning` and `sleeping`: the limit of work or of time was reached. */
export type Stop = 'asking' | 'ended' | 'crashed' | 'spinning' | 'sleeping' | 'tampered';

export class ExamNode {
  readonly kernel: Kernel;
  readonly findings: Finding[] = [];
  /** The start of what has been printed since the last command or line. */
  output = '';
  /** Of the shell, once it has ended. */
  result?: number;
  process?: Process;
  private readonly sites: Sites;
  private terminal = 0;
  private stop?: Stop;
  private steps = 0;
  private restedAt = 0;

  constructor({ kernel }: WatchedNode) {
    this.kernel = kernel;
    this.sites = new Sites(kernel);
    const verifier = workbenchOf(kernel).use(Verifier);
    verifier.events.on('found', ({ finding }) => this.findings.push(finding));
    const { events } = kernel;
    events.on('stepping', () => {
      this.steps++;
      if (verifierSettings(kernel).off.length > 0) this.halt('tampered');
    });
    events.on('output', ({ bytes }) => {
      this.output += decodeBytes(bytes.subarray(0, Math.max(0, MOST_OUTPUT - this.output.length)));
    });
    events.on('inputWanted', () => this.halt('asking'));
    events.on('processEnded', ({ process, result }) => {
      if (process !== this.process) return;
      this.result = result;
      this.halt('ended');
    });
    events.on('internalError', ({ error }) => {
      throw error;
    });
  }

  openShell(commands: string, workingDirectory: string): void {
    const options = { terminal: ++this.terminal, interactive: false, workingDirectory };
    this.process = openTerminal(this.kernel, options, shellFrame({ commands }));
  }

  typeLine(): void {
    applyKernelInput(this.kernel, { kind: 'type', terminal: this.terminal, bytes: encodeText('\n') });
  }

  endInput(): void {
    applyKernelInput(this.kernel, { kind: 'end-of-file', terminal: this.terminal, forGood: true });
  }

  *run(mostWork: number): Steps<Stop> {
    const { kernel } = this;
    const limit = { work: this.work + mostWork, time: kernel.now + PATIENCE_SECONDS * TICKS_PER_SECOND };
    this.output = '';
    this.stop = undefined;
    for (;;) {
      const result = kernel.run(kernel.now + SLICE_TICKS);
      if (kernel.state.halt) return 'crashed';
      if (this.stop) return this.stop;
      if (this.work > limit.work) return 'spinning';
      if (result === 'idle' || kernel.now > limit.time) return 'sleeping';
      yield* this.rest();
    }
  }

  /** Lets the learner's node go on, if this one has worked for long enough. */
  *rest(): Steps<void> {
    if (this.work - this.restedAt < WORK.beforeRest) return;
    this.restedAt = this.work;
    yield;
  }

  /** The source line that runs next, or whose system call is under way. */
  get place(): Place | undefined {
    const { kernel, process } = this;
    const registers = process && innermostRegisters(kernel, process);
    if (!process || !registers) return undefined;
    const traceback = traceStack(new ProcessContext(kernel, process), registers);
    return this.sites.ofFault(process, { kind: 'fault', status: 0, traceback });
  }

  private get work(): number {
    return this.kernel.instructionCount + this.steps * WORK.step;
  }

  private halt(stop: Stop): void {
    this.stop ??= stop;
    this.kernel.pause();
  }
}
