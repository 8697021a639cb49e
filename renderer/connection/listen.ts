// Turns the host's events into changes of the store.
import type { TerminalUpdate } from '../../preload/contract/areas/terminals.ts';
import { runCommand } from '../commands/registry.ts';
import { restoreLayout } from '../desk/keeping.ts';
import { ask, report, type Shell, useDesk } from '../store.ts';
import { host, hostLost } from './host.ts';
import { TextFeed } from './text-feed.ts';

const { getState, setState } = useDesk;

/** An acknowledgement fails only when its node or shell has gone. */
const ignore = () => {};

const newFeed = (history: string) =>
  new TextFeed(history, (length) => host.call.acknowledgeText({ length }).catch(ignore));

function updateShell({ text, ...update }: TerminalUpdate): void {
  const known: Shell | undefined = getState().shells[update.terminal];
  const feed = known?.feed ?? newFeed('');
  feed.add(text);
  const isSame = known && Object.entries(update).every(([key, value]) => known[key as keyof Shell] === value);
  if (!isSame) setState(({ shells }) => ({ shells: { ...shells, [update.terminal]: { ...update, feed } } }));
}

function hostShellFeed(id: number): TextFeed {
  const known = getState().hostShells.find((shell) => shell.id === id);
  if (known) return known.feed;
  const feed = new TextFeed('', (length) => host.call.acknowledgeHostText({ id, length }).catch(ignore));
  setState(({ hostShells }) => ({ hostShells: [...hostShells, { id, feed }] }));
  return feed;
}

export function listenToHost(): void {
  host.on('nodeShown', ({ model, terminals, windowState }) => {
    const shells = terminals.map(({ text, ...shell }) => [shell.terminal, { ...shell, feed: newFeed(text) }]);
    setState(({ nodeNumber }) => ({
      model,
      windowState,
      nodeNumber: nodeNumber + 1,
      shells: Object.fromEntries(shells),
      currentTerminal: undefined,
    }));
    restoreLayout();
  });
  host.on('terminalChanged', updateShell);
  host.on('terminalClosed', ({ terminal }) =>
    setState(({ shells: { [terminal]: _closed, ...shells } }) => ({ shells })),
  );
  host.on('hostShellOpened', ({ id }) => hostShellFeed(id));
  host.on('hostShellOutput', ({ id, text }) => hostShellFeed(id).add(text));
  host.on('hostShellEnded', ({ id }) =>
    setState(({ hostShells }) => ({ hostShells: hostShells.filter((shell) => shell.id !== id) })),
  );
  host.on('statusChanged', (status) => setState({ status }));
  host.on('notice', (notice) => setState({ notice }));
  host.on('menuCommand', runCommand);
  host.on('dialogOpened', ({ id, request }) => {
    ask(request)
      .then((answer) => host.call.answerDialog({ id, answer }))
      .catch(report);
  });
  hostLost.then((lost) => setState({ lost }));
  host.call.windowReady().catch(report);
}
