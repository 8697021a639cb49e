// The host shells of one window. They end with it.
import type { IPty } from 'node-pty';
import type { hostShellsArea } from '../../../preload/contract/areas/host-shells.ts';
import type { Emit, Handlers } from '../../../preload/contract/define.ts';
import { startHostShell } from '../pty.ts';

/** A shell is not read while the window is this many characters behind. */
const MOST_UNDRAWN = 64 << 10;

export class HostShells {
  private nextId = 1;
  private readonly shells = new Map<number, { pty: IPty; undrawn: number }>();

  constructor(
    private readonly emit: Emit<typeof hostShellsArea>,
    private readonly startingFolder: () => string,
  ) {}

  handlers(): Handlers<typeof hostShellsArea> {
    return {
      openHostShell: () => this.open(),
      typeInHostShell: ({ id, text }) => this.shells.get(id)?.pty.write(text),
      resizeHostShell: ({ id, columns, rows }) => this.shells.get(id)?.pty.resize(columns, rows),
      acknowledgeHostText: ({ id, length }) => this.addUndrawn(id, -length),
      closeHostShell: ({ id }) => this.close(id),
    };
  }

  closeAll(): void {
    for (const id of this.shells.keys()) this.close(id);
  }

  private open(): number {
    const pty = startHostShell({ cwd: this.startingFolder() });
    const id = this.nextId++;
    this.shells.set(id, { pty, undrawn: 0 });
    this.emit('hostShellOpened', { id });
    pty.onData((text) => {
      this.emit('hostShellOutput', { id, text });
      this.addUndrawn(id, text.length);
    });
    pty.onExit(() => {
      this.shells.delete(id);
      this.emit('hostShellEnded', { id });
    });
    return id;
  }

  private close(id: number): void {
    this.shells.get(id)?.pty.resume();
    this.shells.get(id)?.pty.kill();
    this.shells.delete(id);
  }

  private addUndrawn(id: number, length: number): void {
    const shell = this.shells.get(id);
    if (!shell) return;
    shell.undrawn += length;
    if (shell.undrawn > MOST_UNDRAWN) shell.pty.pause();
    else shell.pty.resume();
  }
}
