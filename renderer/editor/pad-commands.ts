// The menu items that open, save and search pads.

import { gotoLine } from '@codemirror/search';
import { plainPaste } from '../../preload/contract/text.ts';
import { type Command, defineCommands } from '../commands/registry.ts';
import { host } from '../connection/host.ts';
import { padControls } from '../desk/pad-controls.ts';
import { kindOf } from '../desk/registry.ts';
import { currentWindow, useWindows } from '../desk/windows.ts';
import { browse, openEntry } from '../files/file-windows.tsx';
import { ask, inWorkingDirectory, pick, workingDirectory } from '../store.ts';
import { currentEditor, editWindows, openFile } from './edit-windows.ts';
import { openPads } from './pads.ts';

const currentControls = () => padControls.get(useWindows.getState().current ?? 0);
const isEditing = () => currentWindow()?.kind === editWindows.kind;

function saveCurrent(): (() => Promise<unknown>) | undefined {
  const window = currentWindow();
  const save = window && kindOf(window)?.save;
  return save && (() => save(window.state));
}

async function newFile(): Promise<void> {
  const name = await ask({ kind: 'text', title: 'Edit which new file?', suggestion: inWorkingDirectory('') });
  if (name) await openFile(name, { mayBeNew: true });
}

/** Those under the working directory first. */
async function editableFiles(): Promise<string[]> {
  const trees = await Promise.all([workingDirectory(), '/'].map((pathname) => host.call.listTree({ pathname })));
  return [...new Set(trees.flat())].filter((path) => !/^\/(com|sys\/help)\/|\.bin$/.test(path));
}

async function goToFile(): Promise<void> {
  const path = await pick('Go to which file?', editableFiles(), (each) => {
    const slash = each.lastIndexOf('/');
    return { label: each.slice(slash + 1), detail: each.slice(0, slash) };
  });
  if (path) await openEntry(path);
}

async function saveAllPads(): Promise<void> {
  for (const pad of openPads()) if (pad.modified && !(await pad.save())) return;
}

function toggling(mode: 'readOnly' | 'wraps'): Pick<Command, 'enabled' | 'checked' | 'run'> {
  const isOn = () => isEditing() && currentWindow()?.state[mode] === true;
  return {
    enabled: isEditing,
    checked: isOn,
    run: () => editWindows.setState(currentWindow()?.id ?? 0, { [mode]: !isOn() }),
  };
}

async function revert(): Promise<void> {
  const pad = currentEditor()?.pad;
  const title = `Drop the changes to ${pad?.path}?`;
  if (!pad?.modified || (await ask({ kind: 'question', title, choices: ['Revert'] }))) await pad?.revert();
}

/** As the keys do, to whatever has the keyboard. A page may not paste without the user's leave. */
async function edit(action: string): Promise<void> {
  // The window takes the keyboard back from the menu first.
  await new Promise(requestAnimationFrame);
  if (action === 'paste') document.execCommand('insertText', false, plainPaste(await navigator.clipboard.readText()));
  else if (action === 'undo') currentControls()?.atCursor().undo();
  else document.execCommand(action);
}

defineCommands('File', [
  { id: 'new-file', label: 'New File…', run: newFile },
  { id: 'go-to-file', label: 'Go to File…', keys: ['Mod+P'], run: goToFile },
  {
    id: 'browse',
    label: 'Browse Files',
    keys: ['Mod+Shift+E'],
    toolbar: 'Files',
    run: () => browse(workingDirectory()),
  },
  {
    id: 'save-pad',
    label: 'Save Pad',
    keys: ['Mod+S'],
    enabled: () => saveCurrent() !== undefined,
    run: () => saveCurrent()?.(),
  },
  { id: 'save-pads', label: 'Save All Pads', run: saveAllPads },
  { id: 'revert', label: 'Revert Pad', enabled: isEditing, run: revert },
]);
defineCommands(
  'Edit',
  ['Undo', 'Cut', 'Copy', 'Paste'].map((label) => ({
    id: label,
    label,
    browserOnly: true,
    run: () => edit(label.toLowerCase()),
  })),
);
defineCommands('Edit', [
  { id: 'find', label: 'Find…', keys: ['Mod+F'], run: () => currentControls()?.openFind() },
  {
    id: 'go-to-line',
    label: 'Go to Line…',
    keys: ['Mod+L'],
    enabled: isEditing,
    run() {
      const view = currentEditor()?.view;
      return view && gotoLine(view);
    },
  },
  { id: 'read-only', label: 'Read-Only', ...toggling('readOnly') },
  { id: 'wrap', label: 'Wrap Long Lines', keys: ['Alt+Z'], ...toggling('wraps') },
]);
