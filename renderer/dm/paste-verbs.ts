// Copy, cut and paste through the Display Manager's buffers. A program on the node can give these commands, so they
// never touch the host's clipboard.
import { decodeTextFile, encodeText } from '../../preload/contract/text.ts';
import { host } from '../connection/host.ts';
import type { PadText } from '../desk/pad-controls.ts';
import type { DmContext, Verb, Words } from './context.ts';
import { insertText, offsetOf, positionOf, takeRange, writable } from './text-verbs.ts';

type Range = { from: number; to: number };

const buffers = new Map<string, string>();

/** One range on each line, between the columns of the two ends. */
function rectangle(text: string, { from, to }: Range): Range[] {
  const [start, end] = [positionOf(text, from), positionOf(text, to)];
  const [left, right] = [start.column, end.column].sort((one, other) => one - other);
  const lines = text.split('\n').slice(start.line - 1, end.line);
  let nextStart = offsetOf(text, start.line, 1);
  return lines.map(({ length }) => {
    const lineStart = nextStart;
    nextStart += length + 1;
    return { from: lineStart + Math.min(left - 1, length), to: lineStart + Math.min(right - 1, length) };
  });
}

function pasteRectangle(pad: PadText, pasted: string): void {
  const { text, selection } = pad;
  const { line, column } = positionOf(text, selection.head);
  const old = text.split('\n').slice(line - 1);
  const rows = pasted.split('\n');
  const insert = rows.map(
    (row, index) =>
      (old[index] ?? '').slice(0, column - 1).padEnd(column - 1) + row + (old[index] ?? '').slice(column - 1),
  );
  pad.change([
    { from: offsetOf(text, line, 1), to: offsetOf(text, line + rows.length - 1, Infinity), insert: insert.join('\n') },
  ]);
}

async function copy(context: DmContext, { names: [name = ''], options }: Words, { cuts = false } = {}): Promise<void> {
  const pad = context.controls.atCursor();
  const { text } = cuts ? writable(pad) : pad;
  const range = takeRange(context, pad);
  const ranges = '-r' in options ? rectangle(text, range) : [range];
  const copied = ranges.map(({ from, to }) => text.slice(from, to)).join('\n');
  const file = options['-f'];
  if (file) await host.call.writeFile({ pathname: context.pathname(file), bytes: encodeText(copied) });
  else buffers.set(name, copied);
  if (cuts && pad.text === text) pad.change(ranges);
}

async function paste(context: DmContext, { names: [name = ''], options }: Words): Promise<void> {
  const file = options['-f'];
  const text = file
    ? decodeTextFile(await host.call.readFile({ pathname: context.pathname(file) }))
    : buffers.get(name);
  if (!text) throw new Error('Paste buffer empty');
  if ('-r' in options) pasteRectangle(writable(context.controls.atCursor()), text);
  else insertText(context, text);
}

const USAGE: Omit<Verb, 'run'> = { options: ['-r', '-f='], names: [0, 1] };

export const PASTE_VERBS: Record<string, Verb> = {
  xc: { ...USAGE, run: copy },
  xd: { ...USAGE, run: (context, words) => copy(context, words, { cuts: true }) },
  xp: { ...USAGE, run: paste },
};
