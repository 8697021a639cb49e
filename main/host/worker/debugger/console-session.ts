// One run of the `debug` command. While it lasts, the terminal's input waits here and not in the node: a line goes to
// the console when the node is stopped, and to the program when the program asks for one.

import { DebugConsole } from '../../../core/debug/source/console/console.ts';
import type { Debugger } from '../../../core/debug/source/debugger.ts';
import type { Stop } from '../../../core/debug/source/stop.ts';
import type { ConsoleRequest } from '../../../core/debug/workbench.ts';
import type { NodeInput } from '../../../core/node.ts';
import { Severity } from '../../../core/os/status/severity.ts';
import { decodeBytes, encodeText } from '../../../core/support/text.ts';
import { type TextInput, toPlainText } from '../../../core/support/text-stream.ts';
import type { Session } from '../session.ts';
import { wantsInput } from '../waiting.ts';

const PROMPT = '(debug) ';

export class ConsoleSession {
  private readonly console: DebugConsole;
  private readonly requestedAt: number;
  private readonly earlierBreakpoints: Set<number>;
  private listeners: (() => void)[] = [];
  private readonly piped: TextInput = {};
  private typed: string;
  /** An end of file follows what has been typed. */
  private end?: 'once' | 'for-good';
  private collected = '';
  private isLoaded = false;
  private isPrompting = false;
  private endedAt?: number;

  constructor(
    private readonly session: Session,
    private readonly control: Debugger,
    private readonly request: ConsoleRequest,
  ) {
    const { kernel } = control;
    this.requestedAt = kernel.now;
    this.earlierBreakpoints = new Set(control.breakpoints.map(({ id }) => id));
    this.typed = request.text;
    if (!request.readsTerminal || kernel.state.terminals[request.terminal].closed) this.end = 'for-good';
    this.console = new DebugConsole(control, {
      write: (channel, text) => this.write(channel, text),
      leave: (how) => this.leave(how),
    });
  }

  start(): void {
    const { session, control, request } = this;
    const { kernel, workbench } = session.node;
    control.setUser('console', true);
    if (request.readsTerminal) session.divertInput = (input) => this.divert(input);
    this.listeners = [
      kernel.events.on(
        'imageLoaded',
        ({ process, image }) => process.id === request.process && this.loaded(image.path),
      ),
      workbench.events.on(
        'debuggedProgramEnded',
        ({ process, severity }) => process === request.process && this.ended(severity),
      ),
      session.shown.on('processEnded', ({ process }) => process.id === request.process && this.close()),
      session.runner.events.on('sliceEnded', () => this.feedProgram()),
      session.history.events.on('branched', () => this.branched()),
      control.events.on('stopped', (stop) => this.stopped(stop)),
      control.events.on('idle', () => this.idle()),
    ];
    // This outlasts a console that has detached.
    const stopListening = workbench.events.on('consoleDismissed', ({ process, reply }) => {
      if (process !== request.process) return;
      stopListening();
      reply.output = this.collected;
      // No input may enter a node in the middle of a step.
      session.runner.hold('console');
      setImmediate(() => {
        this.close();
        session.runner.hold('console', false);
      });
    });
  }

  private get isOpen(): boolean {
    return this.listeners.length > 0;
  }

  private get isInteractive(): boolean {
    const { readsTerminal, terminal } = this.request;
    return readsTerminal && this.control.kernel.state.terminals[terminal].interactive;
  }

  /** A program's own libraries are loaded in the same step, before it. */
  private loaded(path: string): void {
    if (this.isLoaded) return;
    const kept = this.earlierBreakpoints.size;
    const note = kept > 0 ? `. Breakpoints kept from before: ${kept}` : '';
    this.control.stop({ reason: 'program-start', message: `Loaded ${path}${note}`, process: this.request.process });
  }

  private ended(severity: number): void {
    if (!this.isLoaded) return;
    const name = Object.entries(Severity).find(([, value]) => value === severity)?.[0] ?? severity;
    const how = severity === Severity.programFaulted ? 'by a fault' : `with severity ${name}`;
    this.control.stop({
      reason: 'program-end',
      message: `The program has ended ${how}`,
      process: this.request.process,
    });
  }

  private idle(): void {
    const { kernel } = this.control;
    const { terminal, process } = this.request;
    if (!this.isLoaded || this.session.runner.realTime || wantsInput(kernel, terminal)) return;
    this.control.stop({
      reason: 'pause',
      message: 'The program waits, and nothing is left that could wake it',
      process,
    });
  }

  private branched(): void {
    this.endedAt = undefined;
    if (this.control.kernel.now < this.requestedAt) setImmediate(() => this.close());
  }

  private stopped(stop: Stop): void {
    const { control } = this;
    if (!this.isLoaded) control.floor = control.kernel.now;
    this.isLoaded = true;
    if (stop.reason === 'program-end') this.endedAt = control.kernel.now;
    if (this.isPrompting && this.isInteractive) this.write('error', '\n');
    this.isPrompting = false;
    this.console.showStop(stop);
    setImmediate(() => this.serve());
  }

  private divert(input: NodeInput): boolean {
    if (!('terminal' in input) || input.terminal !== this.request.terminal) return false;
    if (input.kind === 'signal' && input.status !== undefined) {
      this.leave('detach');
      return false;
    }
    if (input.kind === 'type')
      this.typed += decodeBytes(toPlainText(this.isInteractive ? {} : this.piped, input.bytes));
    else if (input.kind === 'end-of-file') this.end = input.forGood ? 'for-good' : 'once';
    else if (input.kind === 'signal' && this.isLoaded) this.interrupt();
    else return false;
    this.serve();
    this.feedProgram();
    return true;
  }

  /** At the prompt a quit only abandons the line. */
  private interrupt(): void {
    if (this.isPrompting && this.isInteractive) this.write('error', '\n');
    this.isPrompting = false;
    this.control.pause();
  }

  /** Null is the end of the file, and undefined that nothing has come yet. */
  private takeLine(): string | null | undefined {
    const length = this.typed.indexOf('\n') + 1 || (this.end ? this.typed.length : 0);
    const line = this.typed.slice(0, length);
    this.typed = this.typed.slice(length);
    if (line !== '' || !this.end) return line || undefined;
    if (this.end === 'once') this.end = undefined;
    return null;
  }

  private feedProgram(): void {
    const { node, runner } = this.session;
    const { terminal, readsTerminal } = this.request;
    if (!readsTerminal || this.control.activity !== 'running' || !wantsInput(node.kernel, terminal)) return;
    const line = this.takeLine();
    if (line === undefined) return;
    node.input(line === null ? { kind: 'end-of-file', terminal } : { kind: 'type', terminal, bytes: encodeText(line) });
    runner.wake();
  }

  private serve(): void {
    const { session, control, console } = this;
    const { terminal, readsTerminal } = this.request;
    while (this.isOpen && control.activity === 'stopped') {
      if (console.goOn()) continue;
      const line = this.takeLine();
      if (!this.isPrompting && this.isInteractive) this.write('error', PROMPT);
      this.isPrompting = line === undefined;
      if (line === undefined) {
        session.shown.emit('inputWanted', { terminal });
        break;
      }
      if (readsTerminal) session.shown.emit('inputTaken', { terminal, bytes: line === null ? null : encodeText(line) });
      if (line === null && this.isInteractive) this.write('error', '\n');
      console.execute(line ?? 'quit', this.isInteractive);
    }
    // A program that was stopped while it waited for a line does not ask again.
    if (readsTerminal && control.activity === 'running' && wantsInput(control.kernel, terminal)) {
      session.shown.emit('inputWanted', { terminal });
    }
    session.runner.announce();
  }

  private write(channel: 'output' | 'error', text: string): void {
    const { terminal, collectsOutput } = this.request;
    if (collectsOutput && channel === 'output') this.collected += text;
    else this.session.shown.emit('output', { terminal, channel, bytes: encodeText(text) });
  }

  private leave(how: 'quit' | 'detach'): void {
    const { control, endedAt } = this;
    const { process } = this.request;
    this.stopListening();
    if (endedAt !== undefined) control.goTo(endedAt);
    // A program that stands at a fault is about to end by it, and says so.
    else if (how === 'quit' && !control.current?.fault) control.poke({ target: 'end-program', process });
    this.release();
  }

  private close(): void {
    if (!this.isOpen) return;
    this.stopListening();
    this.release();
  }

  private stopListening(): void {
    for (const stop of this.listeners.splice(0)) stop();
    if (this.request.readsTerminal) this.session.divertInput = undefined;
  }

  /** Gives the node back, with whatever was typed for its shell. A watchpoint's address means nothing any more. */
  private release(): void {
    const { session, control, typed, end } = this;
    const { terminal, readsTerminal } = this.request;
    control.floor = 0;
    control.setBreakpoints(
      control.breakpoints.filter(({ id, place }) => place.kind !== 'watch' || this.earlierBreakpoints.has(id)),
    );
    control.setUser('console', false);
    if (readsTerminal && typed !== '') session.input({ kind: 'type', terminal, bytes: encodeText(typed) });
    if (readsTerminal && end) session.input({ kind: 'end-of-file', terminal, forGood: end === 'for-good' });
    if (control.activity !== 'running') control.move('continue');
  }
}
