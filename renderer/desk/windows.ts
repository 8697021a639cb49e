// The pile of windows, and all that can be done to one whatever it shows.
import { create } from 'zustand';
import { type Box, cascaded, overlap, PLACES, tiles } from './geometry.ts';
import { COLOUR_PAIRS, type DeskWindow, type Layout, MOST_WINDOWS } from './layout.ts';
import { kindOf } from './registry.ts';

interface Windows extends Layout {
  /** The window that has the keyboard, or had it before a menu or the command line took it. */
  current?: number;
  /** A new record each time that a window is to take the keyboard. */
  focusRequest?: { id: number };
  /** Windows that got output while they could not be seen. */
  alarms: number[];
}

export const useWindows = create<Windows>(() => ({ theme: 'colour', windows: [], alarms: [] }));
const { getState, setState } = useWindows;

export const knownWindows = (): DeskWindow[] => getState().windows.filter(kindOf);
export const visibleWindows = (): DeskWindow[] => knownWindows().filter(({ shown }) => shown === 'window');
export const windowById = (id: number | undefined) => getState().windows.find((window) => window.id === id);
export const currentWindow = () => windowById(getState().current);
export const boxOf = ({ box, maximised }: DeskWindow): Box => (maximised ? PLACES.whole : box);
export const titleOf = (window: DeskWindow): string => kindOf(window)?.title(window.state) ?? window.kind;

export function changeWindow(id: number, changes: Partial<DeskWindow>): void {
  setState(({ windows }) => ({
    windows: windows.map((window) => (window.id === id ? { ...window, ...changes } : window)),
  }));
}

/** Puts a new window on top, and gives its number. */
export function addWindow(kind: string, state: DeskWindow['state'], place: Box, { exactly = false } = {}): number {
  const { windows } = getState();
  if (windows.length >= MOST_WINDOWS) throw new Error(`At most ${MOST_WINDOWS} windows can be open.`);
  const id = Math.max(0, ...windows.map((window) => window.id)) + 1;
  const box = exactly ? place : cascaded(place, visibleWindows().map(boxOf));
  const colour = (id - 1) % COLOUR_PAIRS;
  setState({ windows: [...windows, { id, kind, state, box, colour, shown: 'window', maximised: false }] });
  return id;
}

/** Brings a window to the top, from its icon if need be. The keyboard stays where it is. */
export function popWindow(id: number): void {
  const { windows, alarms } = getState();
  const window = windowById(id);
  if (alarms.includes(id)) setState({ alarms: alarms.filter((other) => other !== id) });
  if (!window || (window === windows.at(-1) && window.shown === 'window')) return;
  setState({ windows: [...windows.filter((other) => other !== window), { ...window, shown: 'window' }] });
}

export function focusWindow(id: number): void {
  popWindow(id);
  setState({ current: id, focusRequest: { id } });
}

/** Gives the keyboard back to the current window, or else to the top one. */
export function refocus(): void {
  const window = currentWindow();
  const id = window?.shown === 'window' ? window.id : visibleWindows().at(-1)?.id;
  setState({ current: id, focusRequest: id === undefined ? undefined : { id } });
}

export function pushWindow(id: number): void {
  const window = windowById(id);
  if (!window) return;
  setState(({ windows }) => ({
    windows: [window, ...windows.filter((other) => other !== window)],
    current: undefined,
  }));
  refocus();
}

export function hideWindow(id: number, shown: 'icon' | 'invisible'): void {
  changeWindow(id, { shown });
  refocus();
}

/** Whether any part of the window is out of sight. */
export function isCovered(id: number): boolean {
  const pile = visibleWindows();
  const index = pile.findIndex((window) => window.id === id);
  return index < 0 || pile.slice(index + 1).some((above) => overlap(boxOf(above), boxOf(pile[index])));
}

/** Says that a window has something new. The alarm shows only if it is covered. */
export function ringAlarm(id: number): void {
  const { alarms } = getState();
  if (!alarms.includes(id) && isCovered(id)) setState({ alarms: [...alarms, id] });
}

/** Goes through the windows in the order in which they were made. */
export function focusNextWindow(step: 1 | -1, among = visibleWindows()): void {
  const ids = among.map(({ id }) => id).sort((one, other) => step * (one - other));
  const next = ids[(ids.indexOf(getState().current ?? 0) + 1) % ids.length];
  if (next !== undefined) focusWindow(next);
}

export function tileWindows(): void {
  const windows = visibleWindows().sort((one, other) => one.box.left - other.box.left || one.box.top - other.box.top);
  for (const [index, box] of tiles(windows.length).entries())
    changeWindow(windows[index].id, { box, maximised: false });
}

/** Asks nothing. */
export function removeWindow(id: number): void {
  const window = windowById(id);
  if (!window) return;
  const wasCurrent = getState().current === id;
  setState(({ windows, alarms }) => ({
    windows: windows.filter((other) => other !== window),
    alarms: alarms.filter((other) => other !== id),
  }));
  kindOf(window)?.onClosed(window.state);
  if (wasCurrent) refocus();
}

/** Closes a window if its kind agrees, which may mean asking the user. */
export async function closeWindow(id: number): Promise<void> {
  const window = windowById(id);
  if (window && (await kindOf(window)?.mayClose(window.state))) removeWindow(id);
}
