// The part of the debugger that every worker has. Most runs never debug, so the rest is loaded when it is first needed.
import type { batchArea } from '../../../../preload/contract/areas/batch.ts';
import { debuggerArea } from '../../../../preload/contract/areas/debugger.ts';
import type { Emit, Handlers } from '../../../../preload/contract/define.ts';
import type { Stop } from '../../../core/debug/source/stop.ts';
import type { Session } from '../session.ts';
import type { DebuggerHost } from './debugger-host.ts';

type Area = typeof debuggerArea;

/** Where an image keeps them, among the texts of its window. */
export const BREAKPOINTS_KEY = 'debugger/breakpoints';

/** An image with a message here opens in a window with its node stopped. */
export const STOP_KEY = 'debugger/stop';

export class DebuggerLink {
  emit?: Emit<Area>;
  private loading?: Promise<DebuggerHost>;
  private host?: DebuggerHost;
  private isConsoleComing = false;

  private constructor(
    readonly session: Session,
    readonly desk: Map<string, string>,
  ) {
    const { runner, node } = session;
    node.workbench.events.on('consoleWanted', ({ request, reply }) => {
      reply.accepted = !this.isConsoleComing && !this.host?.isBusy;
      if (!reply.accepted) return;
      this.isConsoleComing = true;
      runner.hold('console');
      this.load().then((host) => {
        this.isConsoleComing = false;
        host.openConsole(request);
        runner.hold('console', false);
      });
    });
    session.events.on('windowAttached', () => this.host?.control.setUser('window', true));
  }

  /** Breakpoints that came with an image must be in place before the node runs. */
  static async open(session: Session, desk: Map<string, string>): Promise<DebuggerLink> {
    const link = new DebuggerLink(session, desk);
    const message = desk.get(STOP_KEY);
    desk.delete(STOP_KEY);
    if (desk.has(BREAKPOINTS_KEY) || message !== undefined) await link.load();
    if (message !== undefined) session.events.on('windowAttached', () => link.stopOnOpening(message));
    return link;
  }

  handlers(emit: Emit<Area>): Handlers<Area> & Pick<Handlers<typeof batchArea>, 'serveGdb'> {
    this.emit = emit;
    const forward = (name: string) => async (input: never) => {
      const host = await this.load();
      if (!host.control.isUsedBy('window')) host.control.setUser('window', true);
      return host.handlers[name as keyof Area['calls']](input);
    };
    const forwarders = Object.keys(debuggerArea.calls).map((name) => [name, forward(name)]);
    return { ...Object.fromEntries(forwarders), serveGdb: async ({ port }) => (await this.load()).serveGdb(port) };
  }

  /** False if there is nobody who could make the node go on again. */
  stop(stop: Stop): boolean {
    const control = this.host?.control;
    const isAttended = ['window', 'console', 'gdb'].some((user) => control?.isUsedBy(user));
    if (isAttended) control?.stop(stop);
    return isAttended;
  }

  /** A window must have been shown the node before it is told of a stop. */
  private stopOnOpening(message: string): void {
    const { runner } = this.session;
    runner.hold('opening');
    setImmediate(() => {
      this.stop({ reason: 'finding', message });
      runner.hold('opening', false);
    });
  }

  private load(): Promise<DebuggerHost> {
    this.loading ??= import('./debugger-host.ts').then(({ DebuggerHost }) => {
      this.host = new DebuggerHost(this);
      return this.host;
    });
    return this.loading;
  }
}
