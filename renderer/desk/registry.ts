// The kinds of window, as the window manager sees them: with states that it knows nothing about.
import type { ReactNode } from 'react';
import type { DeskWindow } from './layout.ts';

type State = DeskWindow['state'];

export interface RegisteredKind {
  glyph: string;
  transient: boolean;
  /** Undefined if the state, which may come from any image, is not one of this kind. */
  check(state: State): State | undefined;
  title(state: State): string;
  render(window: DeskWindow): ReactNode;
  isUnsaved(state: State): boolean;
  save?(state: State): Promise<unknown>;
  mayClose(state: State): Promise<boolean>;
  onClosed(state: State): void;
}

export const windowKinds = new Map<string, RegisteredKind>();

export const kindOf = ({ kind }: DeskWindow): RegisteredKind | undefined => windowKinds.get(kind);
