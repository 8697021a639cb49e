// What the Display Manager's editing commands need of a window. Edit pads and process windows each supply it.

/** Positions count characters from the start. */
export interface PadText {
  readonly text: string;
  readonly selection: { anchor: number; head: number };
  readonly readOnly: boolean;
  select(anchor: number, head?: number): void;
  /** The changes are in order, and their positions are those before any of them. */
  change(changes: { from: number; to?: number; insert?: string }[]): void;
  /** False if there was nothing to undo. */
  undo(): boolean;
}

export interface PadControls {
  /** Where the cursor is: in a process window, the transcript or the input pad. */
  atCursor(): PadText;
  /** What a search looks through, and what the window scrolls over. */
  shown(): PadText;
  /** The first line in sight, from 0, and how many are. */
  sight(): { top: number; lines: number };
  scrollTo(top: number): void;
  scrollSideways?(columns: number): void;
  openFind(): void;
  /** Of a process window that still has one. */
  inputPad?: PadText & { send(): void; endOfFile(): void };
}

/** By window. */
export const padControls = new Map<number, PadControls>();

/** Gives a function that withdraws them. */
export function offerControls(id: number, controls: PadControls): () => void {
  padControls.set(id, controls);
  return () => void (padControls.get(id) === controls && padControls.delete(id));
}
