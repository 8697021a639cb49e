// The Help menu, the welcome pad, and the two ways to type a command.
import { shownKey } from '../commands/keys.ts';
import { allCommands, defineCommands, isEnabled, runCommand } from '../commands/registry.ts';
import { host } from '../connection/host.ts';
import { onNodeShown } from '../desk/keeping.ts';
import { defineWindowKind } from '../desk/window-kinds.tsx';
import { focusCommandWindow } from '../dm/command-window.ts';
import { openFile } from '../editor/edit-windows.ts';
import { pick } from '../store.ts';
import { Welcome } from './Welcome.tsx';

const HELP_DIRECTORY = '/sys/help';

const welcomeWindow = defineWindowKind({
  kind: 'welcome',
  title: 'Welcome',
  glyph: '?',
  place: 'right',
  Body: Welcome,
});

const showPage = (path: string) => openFile(path, { readOnly: true });

async function chooseTopic(): Promise<void> {
  const path = await pick('Help on which topic?', host.call.listTree({ pathname: HELP_DIRECTORY }), (each) => {
    const names = each
      .slice(HELP_DIRECTORY.length + 1)
      .replace(/\.hlp$/, '')
      .split('/');
    return { label: names.pop() ?? '', detail: names.join(' ') };
  });
  if (path) await showPage(path);
}

async function chooseCommand(): Promise<void> {
  const commands = allCommands().filter(isEnabled);
  const command = await pick('Run which command?', commands, (each) => ({ label: each.label, detail: shownKey(each) }));
  if (command) await runCommand(command.id);
}

defineCommands('View', [
  { id: 'list-commands', label: 'All Commands…', keys: ['Mod+Shift+P'], run: chooseCommand },
  { id: 'command-window', label: 'Display Manager Command', keys: ['F2'], run: focusCommandWindow },
]);
defineCommands('Help', [
  { id: 'welcome', label: 'Welcome', run: () => welcomeWindow.open({}) },
  { id: 'help-topic', label: 'Help on a Topic…', keys: ['F1'], run: chooseTopic },
  { id: 'help-keys', label: 'Keys', run: () => showPage(`${HELP_DIRECTORY}/dm/keys.hlp`) },
  { id: 'help-dm', label: 'Display Manager Commands', run: () => showPage(`${HELP_DIRECTORY}/dm/commands.hlp`) },
]);

onNodeShown(({ isNew }) => isNew && welcomeWindow.open({}, { focus: false }));
