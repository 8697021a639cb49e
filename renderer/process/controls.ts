// The two panes of a process window, as the Display Manager's commands see them.
import type { Terminal } from '@xterm/xterm';
import type { PadText } from '../desk/pad-controls.ts';

export function textOfField(field: HTMLTextAreaElement, onChange: (text: string) => void): PadText {
  return {
    readOnly: false,
    get text() {
      return field.value;
    },
    get selection() {
      const { selectionStart: start, selectionEnd: end, selectionDirection } = field;
      return selectionDirection === 'backward' ? { anchor: end, head: start } : { anchor: start, head: end };
    },
    select(anchor, head = anchor) {
      field.setSelectionRange(Math.min(anchor, head), Math.max(anchor, head), head < anchor ? 'backward' : 'forward');
    },
    change(changes) {
      for (const { from, to = from, insert = '' } of [...changes].reverse()) field.setRangeText(insert, from, to);
      onChange(field.value);
    },
    undo() {
      field.focus();
      return document.execCommand('undo');
    },
  };
}

/** The transcript as it is now, a line to each row. Its cursor is its selection, or else is at its end. */
export function textOfTranscript(screen: Terminal, cursor: { row?: number; column?: number }): PadText {
  const buffer = screen.buffer.active;
  const rows = Array.from(
    { length: buffer.baseY + buffer.cursorY + 1 },
    (_, y) => buffer.getLine(y)?.translateToString(true) ?? '',
  );
  const text = rows.join('\n');
  const offsetOf = ({ x, y }: { x: number; y: number }) =>
    Math.min(
      text.length,
      rows.slice(0, y).reduce((total, row) => total + row.length + 1, Math.min(x, rows[y]?.length ?? 0)),
    );
  const cellOf = (offset: number) => {
    const before = text.slice(0, offset).split('\n');
    return { row: before.length - 1, column: before[before.length - 1].length };
  };
  return {
    text,
    readOnly: true,
    get selection() {
      const range = screen.getSelectionPosition();
      const head = offsetOf(range?.end ?? { x: cursor.column ?? 0, y: cursor.row ?? rows.length });
      return { anchor: range ? offsetOf(range.start) : head, head };
    },
    select(anchor, head = anchor) {
      const [start, end] = [Math.min(anchor, head), Math.max(anchor, head)].map(cellOf);
      Object.assign(cursor, cellOf(head));
      screen.select(start.column, start.row, (end.row - start.row) * screen.cols + end.column - start.column);
      const { viewportY } = buffer;
      if (start.row < viewportY || start.row >= viewportY + screen.rows)
        screen.scrollToLine(Math.max(0, start.row - 2));
    },
    change() {
      throw new Error('Text is read-only');
    },
    undo: () => false,
  };
}
