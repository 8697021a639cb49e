// How a feature adds a kind of window. It gets back a typed handle with which to open and find its windows.
import type { ComponentType } from 'react';
import * as z from 'zod/mini';
import { type Box, PLACES } from './geometry.ts';
import type { DeskWindow } from './layout.ts';
import { windowKinds } from './registry.ts';
import { addWindow, changeWindow, focusWindow, popWindow, useWindows, windowById } from './windows.ts';

type AnyState = DeskWindow['state'];

export interface WindowProps<State = AnyState> {
  id: number;
  state: State;
  setState(changes: Partial<State>): void;
  /** False while the window is an icon or invisible. It stays mounted, and should stop asking the node. */
  visible: boolean;
}

interface WindowKind<State> {
  /** Goes into images, so it never changes. */
  kind: string;
  title: string | ((state: State) => string);
  /** One or two characters, for the icon. */
  glyph: string;
  place: keyof typeof PLACES | Box;
  /** What an image keeps of the window, as JSON. Without it, nothing. */
  state?: z.ZodMiniType<State>;
  /** Opening gives the window with the same identity, if there is one. Without it, a kind has one window. */
  identity?(state: State): string | number;
  /** Belongs to this run of the workstation and not to the node: no image keeps it. */
  transient?: boolean;
  Body: ComponentType<WindowProps<State>>;
  /** Whether the state holds work that it would be wrong to drop without asking. */
  isUnsaved?(state: State): boolean;
  /** What the save key does in such a window. */
  save?(state: State): Promise<unknown>;
  mayClose?(state: State): Promise<boolean>;
  onClosed?(state: State): void;
}

export interface OpenOptions {
  /** False leaves the keyboard where it is. */
  focus?: boolean;
  /** For a new window. */
  box?: Box;
  /** Makes a window even if there is one with the same identity. */
  another?: boolean;
}

export function defineWindowKind<State extends AnyState = Record<string, never>>(definition: WindowKind<State>) {
  const { kind, title, glyph, place, identity, save, Body } = definition;
  // Every state in the pile has passed `check` or come through the handle.
  const typed = (state: AnyState) => state as State;
  const setState = (id: number, changes: Partial<State>) =>
    changeWindow(id, { state: { ...windowById(id)?.state, ...changes } });

  windowKinds.set(kind, {
    glyph,
    transient: definition.transient ?? false,
    check: (state) => (definition.state ? z.safeParse(definition.state, state).data : {}),
    title: (state) => (typeof title === 'string' ? title : title(typed(state))),
    render: ({ id, state, shown }) => (
      <Body id={id} state={typed(state)} setState={(changes) => setState(id, changes)} visible={shown === 'window'} />
    ),
    isUnsaved: (state) => definition.isUnsaved?.(typed(state)) ?? false,
    save: save && ((state) => save(typed(state))),
    mayClose: async (state) => (await definition.mayClose?.(typed(state))) ?? true,
    onClosed: (state) => definition.onClosed?.(typed(state)),
  });

  /** From the bottom of the pile to the top. */
  const all = () =>
    useWindows
      .getState()
      .windows.filter((window) => window.kind === kind)
      .map((window) => ({ ...window, state: typed(window.state) }));

  /** Shows the window that has this identity, giving it the state, or makes one. Gives its number. */
  function open(state: State, { focus = true, box, another }: OpenOptions = {}): number {
    const twins = another ? [] : all().filter((window) => identity?.(window.state) === identity?.(state));
    const wanted = box ?? (typeof place === 'string' ? PLACES[place] : place);
    const id = twins.at(-1)?.id ?? addWindow(kind, state, wanted, { exactly: box !== undefined });
    setState(id, state);
    if (focus) focusWindow(id);
    else popWindow(id);
    return id;
  }

  return { kind, all, open, setState };
}
