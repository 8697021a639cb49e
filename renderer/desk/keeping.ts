// Keeps the layout with the node, and brings it back when a node is shown.
import { host } from '../connection/host.ts';
import { report, useDesk } from '../store.ts';
import { type DeskWindow, decodeLayout, encodeLayout } from './layout.ts';
import { kindOf } from './registry.ts';
import { refocus, useWindows } from './windows.ts';

const LAYOUT_KEY = 'layout';

type NodeListener = (node: { isNew: boolean }) => void;
const nodeListeners: NodeListener[] = [];
let isRestoring = false;

/** `listener` runs whenever another node is shown, once its windows are back. A new node never had any. */
export const onNodeShown = (listener: NodeListener): void => void nodeListeners.push(listener);

/** Keeps a text with the node, or drops it. It comes back in `useDesk`'s `windowState`. */
export function keepWithNode(key: string, text: string | undefined, { unsavedWork = false } = {}): void {
  const { windowState, lost } = useDesk.getState();
  if (lost || windowState[key] === text) return;
  // In place, since nothing is drawn from it.
  if (text === undefined) delete windowState[key];
  else windowState[key] = text;
  host.call.keepWindowState({ key, text, unsavedWork }).catch(report);
}

const isTransient = (window: DeskWindow) => kindOf(window)?.transient ?? false;

function checked(window: DeskWindow): DeskWindow[] {
  const kind = kindOf(window);
  const state = kind ? kind.check(window.state) : window.state;
  return state && !kind?.transient ? [{ ...window, state }] : [];
}

export function restoreLayout(): void {
  const before = useWindows.getState();
  const layout = decodeLayout(useDesk.getState().windowState[LAYOUT_KEY]);
  const restored = layout?.windows.flatMap(checked) ?? [];
  const lastId = Math.max(0, ...restored.map(({ id }) => id));
  const staying = before.windows.filter(isTransient).map((window, index) => ({ ...window, id: lastId + index + 1 }));
  const theme = layout?.theme ?? before.theme;
  isRestoring = true;
  useWindows.setState({ theme, windows: [...staying, ...restored], alarms: [], current: undefined });
  isRestoring = false;
  for (const listener of nodeListeners) listener({ isNew: !layout });
  refocus();
}

useWindows.subscribe(({ theme, windows }, before) => {
  if (theme === before.theme && windows === before.windows) return;
  // At once, because the root's colours are read as the windows are drawn.
  document.documentElement.dataset.theme = theme;
  const isEdited = (window: DeskWindow) =>
    kindOf(window)?.isUnsaved(window.state) &&
    before.windows.some(({ id, state }) => id === window.id && state !== window.state);
  const text = encodeLayout({ theme, windows: windows.filter((window) => !isTransient(window)) });
  keepWithNode(LAYOUT_KEY, text, { unsavedWork: !isRestoring && windows.some(isEdited) });
});
