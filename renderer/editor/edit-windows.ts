// Opening, saving and closing the windows of edit pads.
import { host } from '../connection/host.ts';
import { onNodeShown } from '../desk/keeping.ts';
import { defineWindowKind, type OpenOptions } from '../desk/window-kinds.tsx';
import { useWindows } from '../desk/windows.ts';
import { ask, inform, inWorkingDirectory } from '../store.ts';
import { goToLine } from './Editor.tsx';
import { cursorOf, EditPad, type EditState, editorViews, editState } from './EditPad.tsx';
import { dropPad, findPad, loadPad, openPads, resumePads, watchPads } from './pads.ts';

export const windowsOn = (path: string): number => editWindows.all().filter(({ state }) => state.path === path).length;

/** False if the user thought better of it. */
export async function savePad(path: string, options: { backUp?: boolean } = {}): Promise<boolean> {
  const isSaved = (await findPad(path)?.save(options)) ?? false;
  if (isSaved) inform(`Wrote ${path}.`);
  return isSaved;
}

async function mayClose({ path }: { path: string }): Promise<boolean> {
  const pad = findPad(path);
  if (!pad?.modified || windowsOn(path) > 1) return true;
  const answer = await ask({
    kind: 'question',
    title: `Save the changes to ${path}?`,
    choices: ['Save', "Don't Save"],
  });
  return answer === 'Save' ? pad.save() : answer !== undefined;
}

function onClosed({ path }: { path: string }): void {
  if (windowsOn(path) === 0) dropPad(path);
}

export const editWindows = defineWindowKind<EditState>({
  kind: 'edit',
  title: ({ path }) => path,
  glyph: '¶',
  place: 'right',
  state: editState,
  identity: ({ path }) => path,
  Body: EditPad,
  save: ({ path }) => savePad(path),
  mayClose,
  onClosed,
});

/** The exact, absolute name of a file, which need not exist if its directory does. */
async function exactPath(name: string, { mayBeNew = false } = {}): Promise<string> {
  const pathname = inWorkingDirectory(name);
  const entry = await host.call.describeFile({ pathname });
  if (entry?.kind === 'directory') throw new Error(`${entry.path} is a directory.`);
  if (entry) return entry.path;
  const leafStart = pathname.lastIndexOf('/') + 1;
  const directory = mayBeNew
    ? await host.call.describeFile({ pathname: pathname.slice(0, leafStart - 1) || '/' })
    : undefined;
  if (directory?.kind !== 'directory') throw new Error(`File not found: ${pathname}`);
  return `${directory.path.replace(/\/$/, '')}/${pathname.slice(leafStart)}`;
}

interface FileOptions extends OpenOptions {
  line?: number;
  column?: number;
  readOnly?: boolean;
  mayBeNew?: boolean;
}

/** Shows a file in an edit pad, and gives the window's number. A relative name starts at the working directory. */
export async function openFile(name: string, options: FileOptions = {}): Promise<number> {
  const { line, column, readOnly } = options;
  const path = await exactPath(name, options);
  const pad = await loadPad(path);
  // A line number may be meant for a file that has only just changed.
  if (line) await pad.check();
  const id = editWindows.open(
    { path, ...(line && { line, column }), ...(readOnly !== undefined && { readOnly }) },
    options,
  );
  const view = editorViews.get(id);
  if (view && line) goToLine(view, line, column);
  return id;
}

/** The pad and the cursor of the current window, if that is an edit pad. */
export function currentEditor() {
  const { current } = useWindows.getState();
  const window = editWindows.all().find(({ id }) => id === current);
  const view = window && editorViews.get(window.id);
  const pad = window && findPad(window.state.path);
  return window && view && pad && { window, view, pad, path: pad.path, ...cursorOf(view.state) };
}

onNodeShown(() => {
  resumePads();
  // Unsaved text always has a window, even if the layout was lost.
  for (const { path } of openPads()) if (windowsOn(path) === 0) editWindows.open({ path }, { focus: false });
});
void watchPads();
