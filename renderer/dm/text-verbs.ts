// The commands that move through a pad's text, change it and search it. They work alike in every pad.
import { host } from '../connection/host.ts';
import type { PadText } from '../desk/pad-controls.ts';
import { inform } from '../store.ts';
import { type DmContext, ON_OR_OFF, switched, takeMark, type Verb } from './context.ts';
import { syntaxError } from './syntax.ts';

const TAB_STOP = 8;

const searching = { pattern: '', matchesCase: false };

/** Both from 1. */
export function positionOf(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}

/** The nearest place that the text has. */
export function offsetOf(text: string, line: number, column: number): number {
  const lines = text.split('\n');
  const index = Math.max(0, Math.min(line, lines.length) - 1);
  const start = lines.slice(0, index).reduce((total, { length }) => total + length + 1, 0);
  return start + Math.max(0, Math.min(column - 1, lines[index].length));
}

type Position = ReturnType<typeof positionOf>;

export function moveCursor(pad: PadText, to: (from: Position) => Partial<Position>): void {
  const { text, selection } = pad;
  const from = positionOf(text, selection.head);
  const { line = from.line, column = from.column } = to(from);
  pad.select(offsetOf(text, line, column));
}

export function writable(pad: PadText): PadText {
  if (pad.readOnly) throw new Error('Text is read-only');
  return pad;
}

/** The selection; or from the mark to the cursor; or from the cursor to the end of the line. */
export function takeRange(context: DmContext, pad: PadText): { from: number; to: number } {
  const { text, selection } = pad;
  const { anchor, head } = selection;
  const mark = takeMark();
  const marked = mark?.window === context.window.id ? mark.offset : undefined;
  const other = anchor === head ? (marked ?? offsetOf(text, positionOf(text, head).line, Infinity) + 1) : anchor;
  return { from: Math.min(head, other), to: Math.min(text.length, Math.max(head, other)) };
}

export function insertText({ controls }: DmContext, insert: string): void {
  const pad = writable(controls.inputPad ?? controls.atCursor());
  const from = pad.selection.head;
  pad.change([{ from, insert }]);
  pad.select(from + insert.length);
}

function findMatches(pattern: string, text: string, replacement?: string) {
  searching.pattern = pattern || searching.pattern;
  if (searching.pattern === '') throw new Error('There is no search to repeat');
  return host.call.findPattern({ pattern: searching.pattern, text, replacement, ignoreCase: !searching.matchesCase });
}

export async function search({ controls }: DmContext, pattern: string, backward: boolean): Promise<void> {
  const pad = controls.shown();
  const { anchor, head } = pad.selection;
  const start = Math.min(anchor, head);
  const matches = await findMatches(pattern, pad.text);
  const isNext = ({ from, to }: { from: number; to: number }) =>
    from > start || (from === start && anchor === head && to > from);
  const match = backward ? matches.findLast(({ from }) => from < start) : matches.find(isNext);
  if (!match) throw new Error('No match');
  // The cursor is left at the start of the match.
  pad.select(match.to, match.from);
}

export async function substitute(context: DmContext, pattern: string, replacement: string, once: boolean) {
  const pad = writable(context.controls.atCursor());
  const { text, selection } = pad;
  const range = takeRange(context, pad);
  const matches = (await findMatches(pattern, text, replacement)).filter(
    ({ from, to }) =>
      from >= range.from &&
      to <= range.to &&
      (from < range.to || range.to === text.length || selection.head === range.to),
  );
  const isFirstOnLine = (index: number) =>
    index === 0 || text.slice(matches[index - 1].to, matches[index].from).includes('\n');
  if (matches.length === 0) throw new Error('No match');
  if (pad.text !== text) throw new Error('The text changed during the search');
  pad.change(matches.filter((_, index) => !once || isFirstOnLine(index)));
}

const moving = (to: (from: Position) => Partial<Position>): Verb => ({
  run: ({ controls }) => moveCursor(controls.atCursor(), to),
});

/** A character may take two places in the text. */
function deleteCharacter({ controls }: DmContext, side: 'before' | 'at'): void {
  const pad = writable(controls.atCursor());
  const { text, selection } = pad;
  const head = Math.min(selection.head, text.length);
  const near =
    side === 'at' ? [...text.slice(head, head + 2)].at(0) : [...text.slice(Math.max(0, head - 2), head)].at(-1);
  const from = side === 'at' ? head : head - (near?.length ?? 0);
  pad.change([{ from, to: from + (near?.length ?? 0) }]);
  pad.select(from);
}

const scrolling = (scroll: (controls: DmContext['controls'], amount: number) => void): Verb => ({
  names: [1, 1],
  run({ controls }, { names: [amount] }) {
    if (!/^[-+]?(\d+\.?\d*|\.\d+)$/.test(amount)) throw syntaxError(`${amount} is not a number`);
    scroll(controls, Number(amount));
  },
});

const goingToEnd = (end: (text: string) => number): Verb => ({
  run({ controls }) {
    const pad = controls.shown();
    pad.select(end(pad.text));
  },
});

export const TEXT_VERBS: Record<string, Verb> = {
  au: moving(({ line }) => ({ line: line - 1 })),
  ad: moving(({ line }) => ({ line: line + 1 })),
  al: moving(({ column }) => ({ column: column - 1 })),
  ar: moving(({ column }) => ({ column: column + 1 })),
  tl: moving(() => ({ column: 1 })),
  tr: moving(() => ({ column: Infinity })),
  th: moving(({ column }) => ({ column: column + TAB_STOP - ((column - 1) % TAB_STOP) })),
  tt: { run: ({ controls }) => moveCursor(controls.shown(), () => ({ line: controls.sight().top + 1 })) },
  tb: {
    run: ({ controls }) =>
      moveCursor(controls.shown(), () => ({ line: controls.sight().top + controls.sight().lines })),
  },
  pt: goingToEnd(() => 0),
  pb: goingToEnd(({ length }) => length),
  pp: scrolling(({ sight, scrollTo }, pages) => scrollTo(sight().top + Math.round(pages * sight().lines))),
  pv: scrolling(({ sight, scrollTo }, lines) => scrollTo(sight().top + Math.round(lines))),
  ph: scrolling(({ scrollSideways }, columns) => scrollSideways?.(columns)),
  es: { names: [1, 1], run: (context, { names }) => insertText(context, names[0]) },
  en: { run: (context) => (context.controls.inputPad ? context.controls.inputPad.send() : insertText(context, '\n')) },
  ed: { run: (context) => deleteCharacter(context, 'at') },
  ee: { run: (context) => deleteCharacter(context, 'before') },
  undo: {
    run({ controls }) {
      if (!writable(controls.atCursor()).undo()) throw new Error('Nothing left to UNDO');
    },
  },
  sc: {
    options: ON_OR_OFF,
    run(_, words) {
      searching.matchesCase = switched(words, searching.matchesCase);
    },
  },
  '=': {
    run({ controls }) {
      const { text, selection } = controls.atCursor();
      const { line, column } = positionOf(text, selection.head);
      inform(`Line ${line}, column ${column}`);
    },
  },
};
