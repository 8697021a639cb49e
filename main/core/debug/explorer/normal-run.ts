// The run with normal timing. It is the only one that the user sees, and it leaves the origin from which all the others
// start: the node as its first device is acquired, when the compiling is over.
import type { HostFolder } from '../../os/files/host-volume.ts';
import { gpioEvents } from '../../os/gpio/gpio-events.ts';
import { peekGpioState } from '../../os/gpio/state.ts';
import type { Kernel } from '../../os/kernel.ts';
import { Severity } from '../../os/status/severity.ts';
import { type SavedVerifier, Verifier } from '../verifier/verifier.ts';
import type { Workbench } from '../workbench.ts';
import { FolderOverlay, type Layer, preservingIn } from './trial/folder-overlay.ts';

/** All that goes with the origin's snapshot. */
export interface OriginNotes {
  terminal: number;
  verifier: SavedVerifier;
  folder: Layer;
  /** The whole of standard input, if it is first read after the origin. */
  input?: Uint8Array;
}

export type NormalEnding = 'finished' | 'failed' | 'limit' | 'stuck';

/** A fault's status is larger than any severity, and may have its top bit set. */
export const isFailure = (result: number): boolean => result >>> 0 >= Severity.error;

export function feedInput({ node }: Workbench, terminal: number, bytes: Uint8Array | undefined): void {
  if (bytes) node.input({ kind: 'type', terminal, bytes });
  node.input({ kind: 'end-of-file', terminal, forGood: true });
}

/** Pauses the kernel when the terminal's shell ends, and when a process wants input. */
export function watchTerminal(
  kernel: Kernel,
  terminal: number,
  status: () => { result?: number; wantsInput?: boolean },
): void {
  kernel.events.on('inputWanted', (wanted) => {
    if (wanted.terminal !== terminal) return;
    status().wantsInput = true;
    kernel.pause();
  });
  kernel.events.on('processEnded', ({ process, result }) => {
    if (process.terminal !== terminal || process.parent !== undefined) return;
    status().result = result;
    kernel.pause();
  });
}

export class NormalRun<State> {
  readonly verifier: Verifier;
  /** Absent until a device is acquired. */
  origin?: { state: State; notes: OriginNotes };
  private readonly status: { result?: number; wantsInput?: boolean } = {};
  private past?: FolderOverlay;
  private hasDevice: boolean;

  /** The shell has been opened on `terminal`. `limit` is a time, in ticks. */
  constructor(
    private readonly bench: Workbench<State>,
    private readonly terminal: number,
    private readonly limit = Infinity,
  ) {
    const { kernel } = bench;
    this.verifier = bench.use(Verifier);
    this.hasDevice = Object.keys(peekGpioState(kernel).devices).length > 0;
    watchTerminal(kernel, terminal, () => this.status);
    gpioEvents(kernel).on('acquired', () => {
      this.hasDevice = true;
      kernel.pause();
    });
  }

  /** Runs for at most this many ticks. After `input`, call `supplyInput`. */
  advance(ticks: number): NormalEnding | 'input' | 'running' {
    const { bench, status } = this;
    if (this.hasDevice && !this.origin) this.takeOrigin(bench.kernel.host.folder);
    const result = bench.run(Math.min(bench.kernel.now + ticks, this.limit));
    if (this.origin && this.past) this.origin.notes.folder = this.past.layer;
    if (bench.kernel.state.halt) return 'failed';
    if (status.result !== undefined) return isFailure(status.result) ? 'failed' : 'finished';
    if (status.wantsInput) return 'input';
    if (bench.kernel.now >= this.limit) return 'limit';
    return result === 'idle' ? 'stuck' : 'running';
  }

  supplyInput(bytes: Uint8Array): void {
    this.status.wantsInput = false;
    if (this.origin) this.origin.notes.input = bytes;
    feedInput(this.bench, this.terminal, bytes);
  }

  private takeOrigin(host: HostFolder | undefined): void {
    const { kernel, node } = this.bench;
    const notes = { terminal: this.terminal, verifier: this.verifier.save(), folder: new Map() };
    this.origin = { state: node.snapshot(), notes };
    if (!host) return;
    this.past = new FolderOverlay(host, notes.folder, () => kernel.calendarTime);
    kernel.host.folder = preservingIn(this.past, host);
  }
}
