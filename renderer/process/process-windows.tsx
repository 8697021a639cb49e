// Every terminal of the node has a window, and so has every shell of the host.
import * as z from 'zod/mini';
import { host } from '../connection/host.ts';
import { onNodeShown } from '../desk/keeping.ts';
import { defineWindowKind } from '../desk/window-kinds.tsx';
import { removeWindow } from '../desk/windows.ts';
import { ask, report, useDesk } from '../store.ts';
import { HostShellPane } from './HostShellPane.tsx';
import { ShellPane } from './ShellPane.tsx';

const shellOf = (terminal: number) => useDesk.getState().shells[terminal];

export const processWindows = defineWindowKind({
  kind: 'process',
  title: ({ terminal }) => shellOf(terminal)?.name ?? '',
  glyph: '$',
  place: 'left',
  state: z.object({ terminal: z.int() }),
  identity: ({ terminal }) => terminal,
  Body({ state }) {
    const shell = useDesk(({ shells }) => shells[state.terminal]);
    return shell && <ShellPane shell={shell} />;
  },
  async mayClose({ terminal }) {
    const { ended, name } = shellOf(terminal);
    return (
      ended ||
      (await ask({ kind: 'question', title: `Stop ${name} and close its pad?`, choices: ['Stop'] })) !== undefined
    );
  },
  onClosed: ({ terminal }) => shellOf(terminal) && void host.call.closeTerminal({ terminal }).catch(report),
});

const hostShellWindows = defineWindowKind({
  kind: 'host-shell',
  title: ({ shell }) => `host shell ${shell}`,
  glyph: '%',
  place: 'bottomRight',
  transient: true,
  state: z.object({ shell: z.int() }),
  identity: ({ shell }) => shell,
  Body({ state }) {
    const shell = useDesk(({ hostShells }) => hostShells.find(({ id }) => id === state.shell));
    return shell && <HostShellPane shell={shell} />;
  },
  onClosed: ({ shell }) => void host.call.closeHostShell({ id: shell }).catch(() => {}),
});

function matchTerminals(): void {
  const windows = processWindows.all();
  for (const { id, state } of windows) if (!shellOf(state.terminal)) removeWindow(id);
  for (const { terminal } of Object.values(useDesk.getState().shells)) {
    if (!windows.some(({ state }) => state.terminal === terminal)) processWindows.open({ terminal });
  }
}

onNodeShown(matchTerminals);
useDesk.subscribe(({ shells, nodeNumber }, before) => {
  if (shells !== before.shells && nodeNumber === before.nodeNumber) matchTerminals();
});
host.on('hostShellOpened', ({ id }) => hostShellWindows.open({ shell: id }));
host.on('hostShellEnded', ({ id }) => {
  for (const window of hostShellWindows.all()) if (window.state.shell === id) removeWindow(window.id);
});
