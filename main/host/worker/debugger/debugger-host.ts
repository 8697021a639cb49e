// Joins the debugger to a session: holds the runner while the node is stopped, drives searches, tells the window, and
// keeps the breakpoints with the image.
import * as z from 'zod/mini';
import { type debuggerArea, savedBreakpoint } from '../../../../preload/contract/areas/debugger.ts';
import type { Handlers } from '../../../../preload/contract/define.ts';
import { Debugger } from '../../../core/debug/source/debugger.ts';
import type { ConsoleRequest } from '../../../core/debug/workbench.ts';
import { ConsoleSession } from './console-session.ts';
import { GdbServer } from './gdb-server.ts';
import { debuggerHandlers, stateOf } from './handlers.ts';
import { BREAKPOINTS_KEY, type DebuggerLink } from './link.ts';

/** An image may come from anywhere. Breakpoints that cannot be read are not worth refusing it for. */
function readBreakpoints(text = '[]'): z.output<typeof savedBreakpoint>[] {
  try {
    return z.parse(z.array(savedBreakpoint), JSON.parse(text));
  } catch {
    return [];
  }
}

export class DebuggerHost {
  readonly control: Debugger;
  readonly handlers: Handlers<typeof debuggerArea>;
  private searching?: NodeJS.Immediate;

  constructor(private readonly link: DebuggerLink) {
    const { session, desk } = link;
    this.control = session.node.workbench.use(Debugger);
    this.control.setBreakpoints(readBreakpoints(desk.get(BREAKPOINTS_KEY)));
    this.handlers = debuggerHandlers(session, this.control);
    this.control.events.on('stopped', () => this.follow('stopped'));
    this.control.events.on('changed', () => this.follow('debuggerChanged'));
    // In a crashed node only the new shell can run, so what the debugger showed stays as it is.
    session.events.on('shellOpened', () => {
      if (session.node.kernel.state.halt && this.control.activity === 'stopped') this.control.move('continue');
    });
  }

  /** A console and gdb would each take the other's stops for its own. */
  get isBusy(): boolean {
    return this.control.isUsedBy('console') || this.control.isUsedBy('gdb');
  }

  openConsole(request: ConsoleRequest): void {
    new ConsoleSession(this.link.session, this.control, request).start();
  }

  serveGdb(port: number): Promise<void> {
    return new GdbServer(this.link.session, this.control, port).start();
  }

  private follow(event: 'stopped' | 'debuggerChanged'): void {
    const { control, link } = this;
    link.session.runner.hold('debugger', control.activity !== 'running');
    this.keepBreakpoints();
    if (control.isUsedBy('window')) link.emit?.(event, stateOf(control));
    if (control.activity === 'searching') this.searchSoon();
  }

  private searchSoon(): void {
    this.searching ??= setImmediate(() => {
      this.searching = undefined;
      if (this.control.searchFurther()) this.searchSoon();
    });
  }

  private keepBreakpoints(): void {
    const { desk, session } = this.link;
    const { breakpoints } = this.control;
    const text = breakpoints.length > 0 ? JSON.stringify(breakpoints) : undefined;
    if (text === desk.get(BREAKPOINTS_KEY)) return;
    if (text === undefined) desk.delete(BREAKPOINTS_KEY);
    else desk.set(BREAKPOINTS_KEY, text);
    session.revision.changes++;
  }
}
