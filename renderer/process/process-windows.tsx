// Every terminal of the node has a window, and so has every shell of the host.
import * as z from 'zod/mini';
import { type Command, defineCommands } from '../commands/registry.ts';
import { host } from '../connection/host.ts';
import { keepWithNode, onNodeShown } from '../desk/keeping.ts';
import { defineWindowKind } from '../desk/window-kinds.tsx';
import { removeWindow, ringAlarm, useWindows } from '../desk/windows.ts';
import { ask, currentShell, report, type Shell, useDesk } from '../store.ts';
import { HostShellPane } from './HostShellPane.tsx';
import { rememberLine } from './history.ts';
import { ProcessPad, type ProcessState, processState } from './ProcessPad.tsx';

export const shellOf = (terminal: number): Shell | undefined => useDesk.getState().shells[terminal];

async function mayClose({ terminal, name }: ProcessState): Promise<boolean> {
  const title = `Stop ${name} and close its pad?`;
  return (
    shellOf(terminal)?.ended !== false || (await ask({ kind: 'question', title, choices: ['Stop'] })) !== undefined
  );
}

function onClosed({ terminal }: ProcessState): void {
  keepWithNode(`input.${terminal}`, undefined);
  if (shellOf(terminal)) host.call.closeTerminal({ terminal }).catch(report);
}

export const processWindows = defineWindowKind({
  kind: 'process',
  title: ({ name, terminal }) => name ?? `pad${terminal}`,
  glyph: '$',
  place: 'left',
  state: processState,
  identity: ({ terminal }) => terminal,
  Body(props) {
    const shell = useDesk(({ shells }) => shells[props.state.terminal]);
    return shell && <ProcessPad {...props} shell={shell} />;
  },
  mayClose,
  onClosed,
});

export const windowOfTerminal = (terminal: number) =>
  processWindows.all().find(({ state }) => state.terminal === terminal);

/** Gives a shell its window, and keeps that in step with it. */
function follow({ terminal, name, ended }: Shell): void {
  const window = windowOfTerminal(terminal);
  if (!window) processWindows.open({ terminal, name });
  else if (ended && window.state.closesAtEnd) removeWindow(window.id);
  else if (!ended && window.state.name !== name) processWindows.setState(window.id, { name });
}

onNodeShown(() => {
  for (const { id, state } of processWindows.all()) if (!shellOf(state.terminal)) removeWindow(id);
  for (const shell of Object.values(useDesk.getState().shells)) follow(shell);
});
useDesk.subscribe(({ shells, nodeNumber }, before) => {
  if (shells === before.shells || nodeNumber !== before.nodeNumber) return;
  for (const shell of Object.values(shells)) if (shell !== before.shells[shell.terminal]) follow(shell);
});
host.on('terminalChanged', ({ terminal, text }) => {
  const window = text === '' ? undefined : windowOfTerminal(terminal);
  if (window && !window.state.closesAtEnd) ringAlarm(window.id);
});

/** Before any other character, the shell keeps an `@`. */
const ESCAPED = /[ \t;|&<>()'"^!#@\P{ASCII}]/gu;

/** The words as a command, each with its special characters escaped. */
export const shellLine = (words: string[]) => words.map((word) => word.replace(ESCAPED, '@$&') || "''").join(' ');

/** Types a line at a shell's prompt, in a new shell if every one is busy. Gives the number of its window. */
export async function typeInIdleShell(line: string): Promise<number> {
  const shells = [currentShell(), ...Object.values(useDesk.getState().shells)];
  const idle = shells.find((shell) => shell && !shell.ended && shell.prompt === '$ ' && shell.typedAhead === '');
  const terminal = idle?.terminal ?? (await host.call.openShell());
  const id = processWindows.open({ terminal });
  rememberLine(line);
  await host.call.type({ terminal, text: `${line}\n` });
  return id;
}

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
  // It may have ended already.
  onClosed: ({ shell }) => void host.call.closeHostShell({ id: shell }).catch(() => {}),
});

host.on('hostShellOpened', ({ id }) => hostShellWindows.open({ shell: id }));
host.on('hostShellEnded', ({ id }) => {
  for (const window of hostShellWindows.all()) if (window.state.shell === id) removeWindow(window.id);
});

const currentProcess = () => processWindows.all().find(({ id }) => id === useWindows.getState().current);

function toggling(mode: 'hold' | 'autohold'): Pick<Command, 'enabled' | 'checked' | 'run'> {
  return {
    enabled: () => currentProcess() !== undefined,
    checked: () => currentProcess()?.state[mode] ?? false,
    run() {
      const window = currentProcess();
      if (window) processWindows.setState(window.id, { [mode]: !window.state[mode] });
    },
  };
}

function quitProgram(): Promise<void> | undefined {
  const shell = currentShell();
  return shell && host.call.signal({ terminal: shell.terminal });
}

defineCommands('View', [
  { id: 'hold', label: 'Hold the Transcript', keys: ['Alt+L', 'Pause'], ...toggling('hold') },
  { id: 'autohold', label: 'Hold After Each Windowful', ...toggling('autohold') },
]);
defineCommands('Node', [{ id: 'quit-program', label: 'Quit the Running Program', run: quitProgram }]);
