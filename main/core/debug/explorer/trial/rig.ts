// A node that is run again and again from checkpoints of the normal run, each time with some changes.
import type { MachineState } from '../../../machine/machine.ts';
import type { Kernel, KernelState } from '../../../os/kernel.ts';
import { FaultStatus, MappingStatus } from '../../../os/status/codes.ts';
import { describeFailure } from '../../../os/status/status.ts';
import { copyData } from '../../../support/plain-data.ts';
import { decodeLatin1 } from '../../../support/text.ts';
import { type Changes, planOf } from '../../faults/plan.ts';
import { MemoryPages, type PageTable } from '../../history/memory-pages.ts';
import { copySharing } from '../../history/shared-data.ts';
import { type Site, Sites } from '../../sites.ts';
import { type SavedVerifier, Verifier } from '../../verifier/verifier.ts';
import type { Workbench } from '../../workbench.ts';
import { feedInput, type OriginNotes, watchTerminal } from '../normal-run.ts';
import { FolderOverlay, type Layer } from './folder-overlay.ts';

/** Work is counted in instructions, and these cost the host as much as many of them. */
const WORK = { step: 40, watchedAccess: 20 };
const MOST_CHECKPOINTS = 200;
const MODULE_MASK = 0x7fff0000;

/** What the run has shown since the origin. */
export interface Progress {
  /** By process, since how the lines of two processes interleave is no business of a driver. */
  output: Record<number, string>;
  /** Faults that the processor or the memory raised. */
  faults: { text: string; site?: Site }[];
  result?: number;
  wantsInput?: boolean;
  /** From then on, any call on eventcounts may read the clock. */
  hasClockEventcount?: boolean;
}

export interface Checkpoint {
  time: number;
  instructionCount: number;
  machine: MachineState;
  kernel: KernelState;
  pages: PageTable;
  verifier: SavedVerifier;
  folder?: Layer;
  progress: Progress;
}

export type RigResult = 'ended' | 'idle' | 'overrun' | 'reached';

const isMachineFault = (status: number): boolean =>
  status === MappingStatus.guardFault || (status & MODULE_MASK) === (FaultStatus.quit & MODULE_MASK);

export class Rig {
  readonly kernel: Kernel;
  readonly verifier: Verifier;
  readonly sites: Sites;
  readonly pages: MemoryPages;
  readonly originTime: number;
  progress: Progress = { output: {}, faults: [] };
  /** When the kernel's current step began: a moment at which a checkpoint can be taken. */
  stepStartedAt = 0;
  private readonly overlay?: FolderOverlay;
  /** In time order. The first is the origin. */
  private readonly checkpoints: Checkpoint[] = [];
  /** The checkpoint that was last taken or restored, with which the next shares what it can. */
  private base?: Checkpoint;
  private workOffset = 0;
  private workLimit = Infinity;

  /** The node is at the origin, and has the real folder mounted. */
  constructor(
    private readonly bench: Workbench,
    private readonly notes: OriginNotes,
  ) {
    const { kernel } = bench;
    this.kernel = kernel;
    this.originTime = kernel.now;
    this.verifier = bench.use(Verifier);
    this.verifier.restore(notes.verifier);
    this.sites = new Sites(kernel);
    this.pages = new MemoryPages(kernel);
    const { folder } = kernel.host;
    this.overlay = folder && new FolderOverlay(folder, notes.folder, () => kernel.calendarTime);
    kernel.host.folder = this.overlay;
    planOf(kernel);
    this.listen();
    this.checkpoints.push(this.capture());
  }

  /** Since `start`. */
  get work(): number {
    return this.kernel.instructionCount + this.workOffset;
  }

  /** What this run has written to the mounted folder. */
  get folderChanges(): unknown[] {
    return [...(this.overlay?.layer ?? [])].filter(([path, entry]) => entry !== this.notes.folder.get(path));
  }

  /** From a listener: makes `run` give up after the current step. */
  cutShort(): void {
    this.workLimit = -1;
    this.kernel.pause();
  }

  /** Goes to a moment of the normal run, from which these changes apply. */
  start(time: number, changes: Changes = { delays: [], faults: [] }): void {
    const { checkpoints } = this;
    const index = checkpoints.findLastIndex((checkpoint) => checkpoint.time <= time);
    const nearest = checkpoints[index];
    this.restore(nearest);
    if (nearest.time < time) {
      this.run(Infinity, time);
      checkpoints.splice(index + 1, 0, this.capture());
      if (checkpoints.length > MOST_CHECKPOINTS) checkpoints.splice(index > MOST_CHECKPOINTS / 2 ? 1 : -1, 1);
    }
    this.beginWith(changes);
  }

  /** As `start`, for a moment of any run. */
  resume(checkpoint: Checkpoint, changes: Changes): void {
    this.restore(checkpoint);
    this.beginWith(changes);
  }

  run(workLimit: number, until = Infinity): RigResult {
    const { kernel, progress } = this;
    this.workLimit = workLimit;
    while (progress.result === undefined) {
      const result = kernel.run(Math.min(until, Number.MAX_SAFE_INTEGER));
      if (progress.wantsInput) {
        progress.wantsInput = false;
        feedInput(this.bench, this.notes.terminal, this.notes.input);
      } else if (result !== 'paused') {
        return result;
      } else if (this.work > this.workLimit && progress.result === undefined) {
        return 'overrun';
      }
    }
    return 'ended';
  }

  private beginWith({ delays, faults }: Changes): void {
    const plan = planOf(this.kernel);
    plan.delays = [...plan.delays, ...delays];
    plan.faults = [...plan.faults, ...faults];
    this.workOffset = -this.kernel.instructionCount;
  }

  private listen(): void {
    const { kernel } = this;
    watchTerminal(kernel, this.notes.terminal, () => this.progress);
    kernel.events.on('stepping', () => {
      this.stepStartedAt = kernel.now;
      this.workOffset += WORK.step;
      if (this.work > this.workLimit) kernel.pause();
    });
    kernel.machine.events.on('memoryAccess', () => {
      this.workOffset += WORK.watchedAccess;
    });
    kernel.events.on('output', ({ terminal, bytes }) => {
      const { output } = this.progress;
      const writer = kernel.state.scheduler.running ?? 0;
      if (terminal === this.notes.terminal) output[writer] = (output[writer] ?? '') + decodeLatin1(bytes);
    });
    kernel.events.on('fault', ({ process, ending }) => {
      if (ending.asynchronous || ending.forCleanupOnly || !isMachineFault(ending.status)) return;
      this.progress.faults.push({ text: describeFailure(ending), site: this.sites.ofFault(process, ending) });
    });
    kernel.events.on('internalError', ({ error }) => {
      throw error;
    });
  }

  capture(): Checkpoint {
    const { kernel, base } = this;
    this.base = {
      time: kernel.now,
      instructionCount: kernel.instructionCount,
      machine: copySharing(kernel.machine.state, base?.machine),
      kernel: copySharing(kernel.state, base?.kernel),
      pages: this.pages.capture(),
      verifier: this.verifier.save(),
      folder: this.overlay?.layer,
      progress: copyData(this.progress),
    };
    return this.base;
  }

  private restore(checkpoint: Checkpoint): void {
    const { kernel, overlay } = this;
    const { machine } = kernel;
    this.pages.restore(checkpoint.pages);
    machine.state = copyData(checkpoint.machine);
    kernel.state = copyData(checkpoint.kernel);
    machine.processor.instructionCount = checkpoint.instructionCount;
    machine.processor.stepOver = false;
    this.verifier.restore(checkpoint.verifier);
    if (overlay && checkpoint.folder) overlay.layer = checkpoint.folder;
    this.progress = copyData(checkpoint.progress);
    this.stepStartedAt = checkpoint.time;
    this.base = checkpoint;
  }
}
