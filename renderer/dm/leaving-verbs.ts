// The commands that end a session. A node has no accounts and no PROM, so each leads back to a shell.
import { host } from '../connection/host.ts';
import { kindOf } from '../desk/registry.ts';
import { changeWindow, knownWindows, removeWindow } from '../desk/windows.ts';
import { processWindows } from '../process/process-windows.tsx';
import { ask } from '../store.ts';
import type { Verb } from './context.ts';
import { FAULTS } from './pad-verbs.ts';

/** Stops every process, or with `blasts` gives it no time to clean up. Unsaved work is asked about first. */
async function logOut(blasts = false): Promise<void> {
  const shells = processWindows.all();
  const others = knownWindows().filter(({ kind }) => kind !== processWindows.kind);
  for (const window of others) {
    if (!(await kindOf(window)?.mayClose(window.state))) throw new Error('Not logged out');
    // At once, since it is the last window of a pad that asks.
    removeWindow(window.id);
  }
  for (const { id, state } of shells) {
    if (blasts) await host.call.signal({ terminal: state.terminal, status: FAULTS['-b'] });
    removeWindow(id);
  }
}

export const LEAVING_VERBS: Record<string, Verb> = {
  lo: {
    options: ['-f'],
    async run(_, { options }) {
      await logOut('-f' in options);
      await host.call.openShell();
    },
  },
  ex: {
    async run() {
      await logOut();
      const terminal = await host.call.openShell({ name: 'boot_shell' });
      changeWindow(processWindows.open({ terminal }), { maximised: true });
    },
  },
  shut: {
    options: ['-f'],
    async run(_, { options }) {
      await logOut('-f' in options);
      if (!(await ask({ kind: 'question', title: 'Shutdown successful.', choices: ['EX AEGIS'] }))) return;
      await host.call.type({ terminal: await host.call.openShell(), text: 'reboot\n' });
    },
  },
};
