// The View and Window menus.
import { type Command, commandsChanged, defineCommands } from '../commands/registry.ts';
import { pick } from '../store.ts';
import { type Box, grown, moved } from './geometry.ts';
import type { DeskWindow, Theme } from './layout.ts';
import {
  boxOf,
  changeWindow,
  closeWindow,
  currentWindow,
  focusNextWindow,
  focusWindow,
  hideWindow,
  knownWindows,
  pushWindow,
  tileWindows,
  titleOf,
  useWindows,
} from './windows.ts';

const THEMES: Record<Theme, string> = { colour: 'Colour', mono: 'Monochrome', inverse: 'Monochrome, Inverted' };
const STEP = 0.025;
const DIRECTIONS = { Left: [-STEP, 0], Right: [STEP, 0], Up: [0, -STEP], Down: [0, STEP] };

const onCurrent = (act: (window: DeskWindow) => unknown): Pick<Command, 'enabled' | 'run'> => ({
  enabled: () => currentWindow() !== undefined,
  run() {
    const window = currentWindow();
    return window && act(window);
  },
});

const reshaping = (change: (box: Box) => Box) =>
  onCurrent((window) => changeWindow(window.id, { box: change(boxOf(window)), maximised: false }));

async function chooseWindow(): Promise<void> {
  const windows = knownWindows().reverse();
  const window = await pick('Go to which window?', windows, (window) => ({ label: titleOf(window) }));
  if (window) focusWindow(window.id);
}

defineCommands(
  'View',
  Object.entries(THEMES).map(([theme, label]) => ({
    id: `theme-${theme}`,
    label,
    checked: () => useWindows.getState().theme === theme,
    run: () => useWindows.setState({ theme: theme as Theme }),
  })),
);
defineCommands('Window', [
  { id: 'next-window', label: 'Next Window', keys: ['F6'], run: () => focusNextWindow(1) },
  { id: 'previous-window', label: 'Previous Window', keys: ['Shift+F6'], run: () => focusNextWindow(-1) },
  { id: 'choose-window', label: 'Go to Window…', keys: ['Alt+G'], run: chooseWindow },
]);
defineCommands('Window', [
  { id: 'tile', label: 'Tile Windows', keys: ['Alt+T'], run: tileWindows },
  {
    id: 'maximise',
    label: 'Maximise or Restore',
    keys: ['Alt+M'],
    ...onCurrent(({ id, maximised }) => changeWindow(id, { maximised: !maximised })),
  },
  { id: 'push', label: 'Push to the Bottom', keys: ['Alt+P'], ...onCurrent(({ id }) => pushWindow(id)) },
  { id: 'icon', label: 'Make an Icon', keys: ['Alt+I'], ...onCurrent(({ id }) => hideWindow(id, 'icon')) },
  { id: 'close', label: 'Close Window', keys: ['Mod+W', 'Alt+Q'], ...onCurrent(({ id }) => closeWindow(id)) },
]);
defineCommands(
  undefined,
  Object.entries(DIRECTIONS).flatMap(([name, [across, down]]) => [
    {
      id: `move-${name}`,
      label: `Move Window ${name}`,
      keys: [`Alt+Shift+${name}`],
      ...reshaping((box) => moved(box, across, down)),
    },
    {
      id: `grow-${name}`,
      label: `Move Window's Corner ${name}`,
      keys: [`Mod+Alt+Shift+${name}`],
      ...reshaping((box) => grown(box, 'se', across, down)),
    },
  ]),
);

useWindows.subscribe(commandsChanged);
