// One node in its worker: what all the contract's areas share.
import { History } from '../../core/debug/history/history.ts';
import type { DomainNode, NodeInput } from '../../core/node.ts';
import { MOUNT_POINT } from '../../core/os/files/host-volume.ts';
import type { KernelEvents } from '../../core/os/kernel-events.ts';
import { Events } from '../../core/support/events.ts';
import { Runner } from './runner.ts';
import { unusedTerminal } from './waiting.ts';
import { createWorkClock } from './work-clock.ts';

export interface ShellOptions {
  interactive: boolean;
  commands?: string;
  name?: string;
  workingDirectory?: string;
}

const SHOWN_EVENTS = ['output', 'inputWanted', 'inputTaken', 'processEnded'] as const;

export class Session {
  readonly events = new Events<{
    edited: { edits: number };
    shellOpened: { terminal: number };
    windowAttached: undefined;
    /** The text of a new finding, which has gone to that terminal. */
    found: { terminal?: number; bytes: Uint8Array };
    /** A finding is to stop the node, and no debugger is there to take it. */
    stopWanted: undefined;
    /** `backplane run` is about to end. */
    runFinished: { failed: boolean };
  }>();
  /** What terminals show: the kernel's events, less those of a replay, and the debugger's console. */
  readonly shown = new Events<Pick<KernelEvents, (typeof SHOWN_EVENTS)[number]>>();
  readonly history: History;
  /** Gives true for an input that is meant for the debugger's console, and so does not enter the node. */
  divertInput?: (input: NodeInput) => boolean;
  readonly runner: Runner;
  /** See `revision` in the contract. */
  readonly revision = { changes: 0, edits: 0 };

  constructor(readonly node: DomainNode) {
    this.runner = new Runner(node);
    this.history = node.workbench.use(History);
    this.history.stopwatch = createWorkClock();
    for (const name of SHOWN_EVENTS) {
      node.kernel.events.on(name, (payload) => node.workbench.replaying || this.shown.emit(name, payload));
    }
    // Until a window or a run is there to see what it does.
    this.runner.hold('unattended');
    this.runner.events.on('sliceEnded', ({ worked }) => {
      if (worked) this.revision.changes++;
    });
  }

  input(input: NodeInput): void {
    if (!this.divertInput?.(input)) this.node.input(input);
    this.runner.wake();
  }

  /** An input from a person at a window. It is work worth saving, and brings the calendar up to date. */
  edit(input: NodeInput): void {
    if (this.divertInput?.(input)) return;
    this.catchUpCalendar();
    this.input(input);
    this.noteEdit();
  }

  noteEdit(): void {
    this.revision.changes++;
    this.events.emit('edited', { edits: ++this.revision.edits });
  }

  /** Emulated time stands still in an idle node. The calendar never goes back, so that file dates keep their order. */
  catchUpCalendar(): void {
    const time = Date.now();
    if (time > this.node.kernel.calendarTime) this.node.input({ kind: 'set-calendar', time });
  }

  /** Gives the new terminal's number. With a folder mounted, a shell starts there. */
  openShell(options: ShellOptions): number {
    const { kernel } = this.node;
    const terminal = unusedTerminal(kernel);
    const workingDirectory = options.workingDirectory ?? (kernel.host.folder && MOUNT_POINT);
    this.input({ kind: 'open-shell', terminal, ...options, workingDirectory });
    this.events.emit('shellOpened', { terminal });
    return terminal;
  }
}
