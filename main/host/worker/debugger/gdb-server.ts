// `backplane run --gdb PORT`: the first program waits, at its first instruction, for one gdb on loopback.
import { createServer, type Server, type Socket } from 'node:net';
import { GdbStub } from '../../../core/debug/gdb/stub.ts';
import type { Debugger } from '../../../core/debug/source/debugger.ts';
import { startOf } from '../../../core/debug/source/images.ts';
import { FaultStatus } from '../../../core/os/status/codes.ts';
import { encodeText } from '../../../core/support/text.ts';
import { Refusal } from '../../refusal.ts';
import type { Session } from '../session.ts';
import { liveTerminals } from '../waiting.ts';

const LOOPBACK = '127.0.0.1';

function listen(server: Server, port: number): Promise<number> {
  return new Promise((resolve, reject) => {
    server.once('error', ({ code }: NodeJS.ErrnoException) => {
      reject(new Refusal(`--gdb cannot listen on port ${port}: ${code === 'EADDRINUSE' ? 'it is in use' : code}`));
    });
    server.listen(port, LOOPBACK, () => {
      const address = server.address();
      resolve(typeof address === 'object' && address ? address.port : port);
    });
  });
}

export class GdbServer {
  private readonly server = createServer((socket) => this.accept(socket));

  constructor(
    private readonly session: Session,
    private readonly control: Debugger,
    private readonly port: number,
  ) {}

  /** The port is tried now, but opened only at the stop: gdb tries a closed port again, and gives up on a silent one. */
  async start(): Promise<void> {
    const { control, server } = this;
    await listen(server, this.port);
    await new Promise((resolve) => server.close(resolve));
    const saved = control.breakpoints;
    control.setBreakpoints([]);
    control.setUser('gdb', true);
    const stopWatchingLoads = control.kernel.events.on('imageLoaded', ({ image }) => {
      const address = startOf(image);
      if (address !== undefined) control.addBreakpoint({ kind: 'address', address });
    });
    const stopWaiting = control.events.on('stopped', () => {
      stopWatchingLoads();
      stopWaiting();
      control.setBreakpoints([]);
      this.open();
    });
    // An image's own breakpoints would be stops that gdb knows nothing of, so they are set aside for this run.
    this.session.events.on('runFinished', () => control.setBreakpoints(saved));
  }

  private open(): void {
    listen(this.server, this.port).then(
      (port) => this.say(`waiting for gdb: target remote ${LOOPBACK}:${port}`),
      (error: Error) => {
        this.say(error.message);
        this.release('kill');
      },
    );
  }

  private say(text: string): void {
    const { session } = this;
    const [terminal] = liveTerminals(session.node.kernel).slice(-1);
    session.shown.emit('output', { terminal, channel: 'error', bytes: encodeText(`backplane: ${text}\n`) });
    session.runner.announce();
  }

  private accept(socket: Socket): void {
    const { control, server } = this;
    if (!server.listening) {
      socket.destroy();
      return;
    }
    let stub: GdbStub | undefined;
    const leave = (how: 'kill' | 'detach') => {
      if (!stub) return;
      stub.close();
      stub = undefined;
      socket.end();
      this.release(how);
    };
    socket.setNoDelay(true).setEncoding('latin1');
    // A connection that says nothing, such as a script's test of whether the port is open, is not gdb.
    socket.once('data', () => {
      if (!server.listening) return;
      server.close();
      stub = new GdbStub(control, { write: (text) => socket.write(text, 'latin1'), leave });
      this.session.events.on('runFinished', ({ failed }) => stub?.reportExit(Number(failed)));
    });
    socket.on('data', (text: string) => stub?.receive(text));
    socket.on('error', () => leave('detach')).on('close', () => leave('detach'));
  }

  private release(how: 'kill' | 'detach'): void {
    const { control, session } = this;
    control.pause();
    control.setUser('gdb', false);
    const terminal = control.kernel.findProcess(control.process)?.terminal;
    if (how === 'kill' && terminal !== undefined) session.input({ kind: 'signal', terminal, status: FaultStatus.stop });
    control.move('continue');
  }
}
