// Keeps a transcript of every terminal, and tells the window, if there is one, what each slice has added.

import type { TerminalUpdate, terminalsArea } from '../../../preload/contract/areas/terminals.ts';
import type { Emit, Handlers } from '../../../preload/contract/define.ts';
import { HOME_DIRECTORY } from '../../core/os/process/processes.ts';
import { FaultStatus } from '../../core/os/status/codes.ts';
import { decodeBytes, encodeText } from '../../core/support/text.ts';
import type { Session } from './session.ts';
import { Transcript } from './transcript.ts';
import { liveTerminals, ownerOf, ownsTerminal } from './waiting.ts';

/** The node waits while the window is this many characters behind, so that a flood never delays a key. */
const MOST_UNDRAWN = 32 << 10;
const MOST_TYPED_AHEAD_SHOWN = 2000;

export class Pads {
  private readonly transcripts = new Map<number, Transcript>();
  private readonly changed = new Set<number>();
  private readonly lastOutputAt = new Map<number, number>();
  private watched = false;
  private undrawn = 0;
  private writtenInSlice = 0;

  constructor(
    private readonly session: Session,
    private readonly emit: Emit<typeof terminalsArea>,
  ) {}

  /** Starts to keep transcripts, going on from these. */
  record(saved: Map<number, string>): void {
    const { kernel } = this.session.node;
    for (const terminal of [...saved.keys(), ...liveTerminals(kernel)]) {
      this.transcripts.set(terminal, new Transcript(saved.get(terminal)));
    }
    this.session.shown.on('output', ({ terminal, bytes }) => {
      const transcript = this.touch(terminal);
      transcript?.write(bytes);
      if (transcript) this.lastOutputAt.set(terminal, Math.max(kernel.now, this.lastOutputAt.get(terminal) ?? 0));
      this.writtenInSlice += bytes.length;
      if (this.writtenInSlice > MOST_UNDRAWN) kernel.pause();
    });
    this.session.shown.on('inputWanted', ({ terminal }) => this.touch(terminal)?.settle());
    this.session.shown.on('inputTaken', ({ terminal, bytes }) => {
      if (bytes) this.touch(terminal)?.write(bytes);
      else this.touch(terminal)?.remark('EOF', { afterPrompt: true });
    });
    this.session.shown.on('processEnded', ({ process }) => {
      const { terminal = 0 } = process;
      if (ownsTerminal(process, terminal)) this.touch(terminal)?.remark('Pad Closed');
    });
    this.session.events.on('shellOpened', ({ terminal }) => {
      this.transcripts.set(terminal, new Transcript());
      this.touch(terminal);
    });
    this.session.history.events.on('branched', () => {
      // A shell that was opened in the old future has gone.
      for (const terminal of this.transcripts.keys()) this.touch(terminal);
      for (const terminal of liveTerminals(kernel)) {
        if (this.isAheadOfNode(terminal))
          this.touch(terminal)?.remark('Changed in the past: the run goes on from there');
      }
    });
    this.session.runner.events.on('sliceEnded', () => {
      this.bringBackPads();
      this.sendNews();
    });
  }

  get saved(): Map<number, string> {
    return new Map([...this.transcripts].map(([terminal, { saved }]) => [terminal, saved]));
  }

  forget(terminal: number): void {
    this.transcripts.delete(terminal);
    this.lastOutputAt.delete(terminal);
  }

  /** A window has come. Gives every pad whole. */
  watch(): TerminalUpdate[] {
    this.unwatch();
    this.watched = true;
    return [...this.transcripts].map(([terminal, transcript]) => ({
      ...this.newsOf(terminal, transcript),
      text: transcript.history,
    }));
  }

  unwatch(): void {
    this.watched = false;
    this.addUndrawn(-this.undrawn);
  }

  handlers(): Handlers<typeof terminalsArea> {
    const { session } = this;
    const edit: Session['edit'] = (input) => {
      session.edit(input);
      if ('terminal' in input) this.touch(input.terminal);
    };
    return {
      openShell: (options) => session.openShell({ ...options, interactive: true }),
      type: ({ terminal, text }) => edit({ kind: 'type', terminal, bytes: encodeText(text) }),
      takeBackTyping({ terminal }) {
        const typed = session.node.kernel.state.terminals[terminal]?.typed ?? [];
        const text = typed.map((bytes) => (bytes ? decodeBytes(bytes) : '')).join('');
        edit({ kind: 'take-back', terminal });
        return text;
      },
      endOfFile: ({ terminal }) => edit({ kind: 'end-of-file', terminal }),
      signal: ({ terminal, status }) => edit({ kind: 'signal', terminal, status }),
      suspend: ({ terminal, suspended }) => edit({ kind: 'suspend', terminal, suspended }),
      closeTerminal: ({ terminal }) => {
        this.forget(terminal);
        this.emit('terminalClosed', { terminal });
        if (!ownerOf(session.node.kernel, terminal)) return;
        edit({ kind: 'signal', terminal, status: FaultStatus.stop });
        edit({ kind: 'end-of-file', terminal, forGood: true });
      },
      acknowledgeText: ({ length }) => this.addUndrawn(-length),
    };
  }

  /** Whether the pad shows output from a moment that the node has gone back before. It says so only once. */
  private isAheadOfNode(terminal: number): boolean {
    return (this.lastOutputAt.get(terminal) ?? 0) > this.session.node.kernel.now && this.lastOutputAt.delete(terminal);
  }

  /** A change in the past can undo the closing of a pad. Its shell must not live on unseen, perhaps holding a device. */
  private bringBackPads(): void {
    const { node, history } = this.session;
    if (node.kernel.now < history.latest) return;
    for (const terminal of liveTerminals(node.kernel)) {
      if (this.transcripts.has(terminal) || node.kernel.state.terminals[terminal].closed) continue;
      this.transcripts.set(terminal, new Transcript());
      this.touch(terminal)?.remark('Changed in the past: this pad is open again');
    }
  }

  private touch(terminal: number): Transcript | undefined {
    this.changed.add(terminal);
    return this.transcripts.get(terminal);
  }

  private sendNews(): void {
    for (const terminal of this.changed) {
      const transcript = this.transcripts.get(terminal);
      const news = transcript && this.newsOf(terminal, transcript);
      if (!news || !this.watched) continue;
      this.emit('terminalChanged', news);
      this.addUndrawn(news.text.length);
    }
    this.changed.clear();
    this.writtenInSlice = 0;
  }

  private newsOf(terminal: number, transcript: Transcript): TerminalUpdate {
    const { kernel } = this.session.node;
    const owner = ownerOf(kernel, terminal);
    const typed = owner ? kernel.state.terminals[terminal].typed : [];
    const typedAhead = typed.map((bytes) => (bytes ? decodeBytes(bytes.subarray(0, MOST_TYPED_AHEAD_SHOWN)) : ''));
    return {
      terminal,
      name: owner?.name ?? `pad${terminal}`,
      workingDirectory: owner?.workingDirectory ?? HOME_DIRECTORY,
      ...transcript.takeNews(),
      typedAhead: typedAhead.join(''),
      ended: !owner,
    };
  }

  private addUndrawn(length: number): void {
    this.undrawn = Math.max(0, this.undrawn + length);
    this.session.runner.hold('window', this.undrawn > MOST_UNDRAWN);
  }
}
