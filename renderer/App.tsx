// The whole window: a toolbar, the panes, and a line for messages.
import { useEffect } from 'react';
import type { MenuCommand } from '../preload/contract/workstation.ts';
import { COMMANDS, runCommand } from './commands.ts';
import { Dialog } from './dialogs/Dialog.tsx';
import { HostShellPane } from './panes/HostShellPane.tsx';
import { ShellPane } from './panes/ShellPane.tsx';
import { useDesk } from './store.ts';

function Toolbar() {
  const mounted = useDesk(({ status }) => status?.mountedFolder !== undefined);
  return (
    <nav className="toolbar" aria-label="Workstation">
      {(Object.keys(COMMANDS) as MenuCommand[]).map((name) => (
        <button key={name} type="button" disabled={name === 'unmount' && !mounted} onClick={() => runCommand(name)}>
          {COMMANDS[name].label}
        </button>
      ))}
    </nav>
  );
}

function StatusLine() {
  const { status, model, notice, lost } = useDesk();
  const title = status ? `${status.title}${status.unsaved ? ' (not saved)' : ''} - Backplane` : 'Backplane';
  useEffect(() => {
    document.title = title;
  }, [title]);
  return (
    <footer className="status-line">
      <output className={lost ? 'error' : notice?.kind}>{lost ?? notice?.text}</output>
      {status?.mountedFolder && <span>/host is {status.mountedFolder}</span>}
      <span>{model}</span>
    </footer>
  );
}

export function App() {
  const { shells, hostShells, nodeNumber, dialog, lost } = useDesk();
  return (
    <>
      <Toolbar />
      <main className="desk" inert={lost !== undefined}>
        {Object.values(shells).map((shell) => (
          <ShellPane key={`${nodeNumber}.${shell.terminal}`} shell={shell} />
        ))}
        {hostShells.map((shell) => (
          <HostShellPane key={shell.id} shell={shell} />
        ))}
      </main>
      <StatusLine />
      {dialog && <Dialog key={dialog.request.title} dialog={dialog} />}
    </>
  );
}
