// cmf: compares two files.

import { diffArrays } from 'diff';
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { equalBytes } from '../../../support/bytes.ts';
import { describeLimit, LIMITS } from '../../../support/limits.ts';
import { decodeTextFile, hex, isTextFile } from '../../../support/text.ts';
import { counted } from '../../../support/wording.ts';
import { defineUtility } from '../../options.ts';

/** Aligning takes time in the square of this. Past it, all between the first and last difference is one change. */
const MOST_EDITS = 1000;

/** Ranges of line indices, each from its first line to just past its last. */
interface Discrepancy {
  old: [number, number];
  new: [number, number];
}

function linesOf(bytes: Uint8Array): string[] {
  const text = decodeTextFile(bytes);
  const lines = text === '' ? [] : text.replace(/\n$/, '').split('\n', LIMITS.heldLines + 1);
  if (lines.length > LIMITS.heldLines) throw complaint(`it compares at most ${describeLimit('heldLines')}`);
  return lines;
}

function oneChange(first: string[], second: string[]): Discrepancy {
  const shorter = Math.min(first.length, second.length);
  let [before, after] = [0, 0];
  while (before < shorter && first[before] === second[before]) before++;
  while (before + after < shorter && first.at(-1 - after) === second.at(-1 - after)) after++;
  return { old: [before, first.length - after], new: [before, second.length - after] };
}

function findDiscrepancies(first: string[], second: string[]): Discrepancy[] {
  const changes = diffArrays(first, second, { maxEditLength: MOST_EDITS });
  if (!changes) return [oneChange(first, second)];
  const found: Discrepancy[] = [];
  let current: Discrepancy | undefined;
  let [inFirst, inSecond] = [0, 0];
  for (const { added, removed, count } of changes) {
    if (!added && !removed) {
      current = undefined;
    } else if (!current) {
      current = { old: [inFirst, inFirst], new: [inSecond, inSecond] };
      found.push(current);
    }
    if (!added) inFirst += count;
    if (!removed) inSecond += count;
    if (current) [current.old[1], current.new[1]] = [inFirst, inSecond];
  }
  return found;
}

/** An empty range shows the line that it comes before. */
function numbered(letter: string, lines: string[], [start, end]: [number, number]): string {
  const shown = start === end ? [lines[start] ?? '(end of file)'] : lines.slice(start, end);
  return shown.map((line, index) => `${`${letter}${start + index + 1}`.padEnd(7)} ${line}\n`).join('');
}

function describe(discrepancy: Discrepancy, first: string[], second: string[]): string {
  const [old, fresh] = [numbered('A', first, discrepancy.old), numbered('B', second, discrepancy.new)];
  if (discrepancy.old[0] === discrepancy.old[1]) return `${fresh}inserted before\n${old}`;
  return `${old}${discrepancy.new[0] === discrepancy.new[1] ? 'deleted before' : 'changed to'}\n${fresh}`;
}

function compare(first: Uint8Array, second: Uint8Array): string[] {
  if (equalBytes(first, second)) return [];
  if (isTextFile(first) && isTextFile(second)) {
    const [firstLines, secondLines] = [linesOf(first), linesOf(second)];
    return findDiscrepancies(firstLines, secondLines).map((each) => describe(each, firstLines, secondLines));
  }
  const offset = first.findIndex((byte, index) => byte !== second[index]);
  return [`The files first differ at byte ${hex(offset < 0 ? first.length : offset)} (hexadecimal).\n`];
}

export const cmf = defineUtility({
  name: 'cmf',
  help: {
    longName: 'compare_file',
    summary: 'Compare two files.',
    usage: 'file_a file_b',
    description:
      'If they are equal it prints nothing and is true. Otherwise it shows the lines that differ, marked A or B and ' +
      'numbered, and is false. Text is compared whatever its encoding and line ends; other files byte by byte.',
  },
  names: [2, 2],
  run(context, { names: [first, second] }) {
    const blocks = compare(context.files.read(first), context.files.read(second));
    if (blocks.length === 0) return Severity.ok;
    context.print([...blocks, `${counted(blocks.length, 'discrepancy', 'discrepancies')} found.\n`].join('\n'));
    return Severity.false;
  },
});
