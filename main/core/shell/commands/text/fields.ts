// The filters that rearrange lines: srf and exfld.
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { describeLimit, LIMITS } from '../../../support/limits.ts';
import type { Options } from '../../options.ts';
import { checkLineLength } from '../../patterns.ts';
import { defineNameCommand, eachName, STANDARD_INPUT } from '../names.ts';
import { filesOrInput, type Reading, readLines } from './input.ts';

function sortKey(line: string, options: Options): string | number {
  if (options.has('-n')) return Number.parseFloat(line) || 0;
  const text = options.has('-b') ? line.trimStart() : line;
  return options.has('-i') ? text.toLowerCase() : text;
}

export const srf = defineNameCommand<Reading, { lines: string[]; length: number }>({
  name: 'srf',
  help: {
    longName: 'sort_file',
    summary: 'Sort the lines of files, or of standard input.',
    usage: '[file...] [-r] [-i] [-b] [-n] [-u]',
    description: 'Lines are ordered by character code, and equal ones keep their order.',
    options: [
      ['-r', 'Reverse the order.'],
      ['-i', 'Ignore letter case.'],
      ['-b', 'Ignore leading blanks.'],
      ['-n', 'Order by the number that starts each line.'],
      ['-u', 'Print only the first of equal lines.'],
    ],
  },
  names: [0],
  requests: filesOrInput,
  matchesOnly: 'file',
  act: (item, { context, totals }) =>
    readLines(item, context, (line) => {
      totals.lines ??= [];
      totals.length = (totals.length ?? 0) + line.length;
      if (totals.lines.length >= LIMITS.heldLines || totals.length > LIMITS.file) {
        totals.lines = [];
        throw complaint(`it sorts at most ${describeLimit('heldLines')}, of ${describeLimit('file')} in all`);
      }
      totals.lines.push(line);
      return '';
    }),
  finish({ context, options, totals: { lines = [] } }) {
    const direction = options.has('-r') ? -1 : 1;
    const sorted = lines.map((line) => ({ line, key: sortKey(line, options) }));
    sorted.sort((left, right) => direction * (Number(left.key > right.key) - Number(left.key < right.key)));
    const kept = options.has('-u') ? sorted.filter(({ key }, index) => key !== sorted[index - 1]?.key) : sorted;
    context.print(kept.map(({ line }) => `${line}\n`).join(''));
    return Severity.ok;
  },
});

/** `1,3-4,6-`, as pairs of indices for `slice`. */
function parseRanges(list: string): [number, number][] {
  return list.split(',').map((range) => {
    const [, first, last = first] = /^([1-9]\d*)(?:-(\d*))?$/.exec(range) ?? [];
    const end = last === '' ? Infinity : Number(last);
    if (!(end >= Number(first))) throw complaint('not a list of fields such as 1,3-4,6-', list);
    return [Number(first) - 1, end];
  });
}

export const exfld = defineNameCommand<Reading>({
  name: 'exfld',
  help: {
    longName: 'extract_field',
    summary: 'Print chosen fields of each line of files, or of standard input.',
    usage: 'list [file...] [-d separator | -c]',
    description:
      'The list gives fields in the order wanted, counted from 1, as in 1,3-4,6-. Blanks separate the fields.',
    options: [
      ['-d separator', 'This text separates the fields.'],
      ['-c', 'The list gives character columns.'],
    ],
    examples: ['ld -a -nhd | exfld 7,4'],
  },
  names: [1],
  requests: ({ names }) => eachName(names.slice(1), STANDARD_INPUT),
  matchesOnly: 'file',
  act(item, { context, options }) {
    const ranges = parseRanges(options.names[0]);
    const separator = options.has('-c') ? '' : options.value('-d');
    return readLines(item, context, (line) => {
      const fields = separator === undefined ? line.trim().split(/\s+/) : line.split(separator);
      let length = 0;
      const pieces = ranges.flatMap((range) => {
        const chosen = fields.slice(...range);
        length += chosen.join(separator ?? ' ').length;
        checkLineLength(length);
        return chosen;
      });
      return `${pieces.join(separator ?? ' ')}\n`;
    });
  },
});
