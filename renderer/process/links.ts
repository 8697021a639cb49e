// Makes each `file:line` in a transcript a link, if the node has such a file.
import type { IBuffer, ILink, ILinkProvider, Terminal } from '@xterm/xterm';
import { host } from '../connection/host.ts';
import { openFile } from '../editor/edit-windows.ts';
import { report } from '../store.ts';

const PLACE = /([^\s:"'()<>[\],;=]+):(\d{1,9})(?::(\d{1,9}))?/g;
/** Of rows that one long line has wrapped over. */
const MOST_ROWS = 8;

/** The whole line that a row is part of, with the cell of each of its characters, from 1. */
function lineAround(buffer: IBuffer, row: number) {
  let first = row;
  while (first > row - MOST_ROWS && buffer.getLine(first)?.isWrapped) first--;
  let text = '';
  const cells: { x: number; y: number }[] = [];
  for (let y = first; y < row + MOST_ROWS; y++) {
    const line = buffer.getLine(y);
    if (!line || (y > row && !line.isWrapped)) break;
    for (let x = 0; x < line.length; x++) {
      const cell = line.getCell(x);
      text += cell?.getWidth() === 0 ? '' : cell?.getChars() || ' ';
      while (cells.length < text.length) cells.push({ x: x + 1, y: y + 1 });
    }
  }
  return { text, cells };
}

async function linksOn(screen: Terminal, terminal: number, row: number): Promise<ILink[]> {
  const { text, cells } = lineAround(screen.buffer.active, row);
  const links = Array.from(text.matchAll(PLACE), async ({ 0: place, 1: name, 2: line, 3: column = 1, index }) => {
    // A name with blanks in it can be told only at the start of a line.
    const fromStart = text.slice(0, index) + name;
    const whole = index > 0 && (await host.call.findMentionedFile({ terminal, name: fromStart }));
    const path = whole || (await host.call.findMentionedFile({ terminal, name }));
    if (!path) return [];
    return {
      text: place,
      range: { start: cells[whole ? 0 : index], end: cells[index + place.length - 1] },
      activate: () => void openFile(path, { line: Number(line), column: Number(column) }).catch(report),
    };
  });
  return (await Promise.all(links)).flat();
}

export const fileLinks = (screen: Terminal, terminal: number): ILinkProvider => ({
  provideLinks: (row, give) => void linksOn(screen, terminal, row - 1).then(give, () => give(undefined)),
});
