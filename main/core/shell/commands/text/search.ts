// The filters that take patterns: fpat and chpat.
import { complaint } from '../../../os/status/status.ts';
import { truthSeverity } from '../../interpreter/construct.ts';
import type { Options } from '../../options.ts';
import { checkLineLength, Pattern, substitute } from '../../patterns.ts';
import { defineNameCommand, eachName, STANDARD_INPUT } from '../names.ts';
import { type Reading, readLines } from './input.ts';

const IGNORE_CASE_OPTION: [string, string] = ['-i', 'Ignore letter case.'];

/** Without `-p` there are no files, and every name is a pattern. */
const patternWords = (options: Options) => (options.has('-p') ? options.values('-p') : options.names);
const compile = (word: string, options: Options) => new Pattern(word, { ignoreCase: options.has('-i') });

function inputsOf(options: Options) {
  if (patternWords(options).length === 0) throw complaint('a pattern is missing');
  return eachName(options.has('-p') ? options.names : [], STANDARD_INPUT);
}

export const fpat = defineNameCommand<Reading & { named: boolean }, { count: number }>({
  name: 'fpat',
  help: {
    longName: 'find_pattern',
    summary: 'Print the lines that match a pattern.',
    usage: '[file... -p] pattern... [-i] [-x] [-a] [-c] [-l] [-lf]',
    description: 'Without -p it reads standard input. It is true if it finds a line, and otherwise false.',
    options: [
      ['-p pattern...', 'The patterns. The other names are files.'],
      IGNORE_CASE_OPTION,
      ['-x', 'Print the lines that do not match.'],
      ['-a', 'A line must match all the patterns, not just one.'],
      ['-c', 'Print only the number of lines found.'],
      ['-l', 'Print line numbers.'],
      ['-lf', 'Print the name of each file before the lines found in it.'],
    ],
    examples: ['fpat ?*.pas -p pbu_$wire -l -lf', 'ld /com -c | fpat %cr'],
    seeAlso: ['patterns', 'chpat'],
  },
  names: [0],
  requests: inputsOf,
  matchesOnly: 'file',
  act(item, { context, options, totals }) {
    const patterns = patternWords(options).map((word) => compile(word, options));
    return readLines(item, context, (line, number) => {
      const matches = (pattern: Pattern) => pattern.match(line) !== undefined;
      if ((options.has('-a') ? patterns.every(matches) : patterns.some(matches)) === options.has('-x')) return '';
      totals.count = (totals.count ?? 0) + 1;
      const heading = options.has('-lf') && !item.work.named ? `${item.name}\n` : '';
      item.work.named = true;
      return options.has('-c') ? heading : `${heading}${options.has('-l') ? `${number}: ` : ''}${line}\n`;
    });
  },
  finish({ context, options, totals: { count = 0 } }) {
    if (options.has('-c')) context.print(`${count}\n`);
    return truthSeverity(count > 0);
  },
});

export const chpat = defineNameCommand<Reading>({
  name: 'chpat',
  help: {
    longName: 'change_pattern',
    summary: 'Copy lines to standard output, replacing whatever matches a pattern.',
    usage: '[file... -p] from [to] [-i]',
    description:
      'Without -p it reads standard input. Without "to" the matches are deleted. In "to", & is the whole match ' +
      'and @1 to @9 are its tags. The files are not changed.',
    options: [['-p pattern...', 'The pattern and its replacement. The other names are files.'], IGNORE_CASE_OPTION],
    examples: ["chpat old.pas -p 'unit{[0-9]}' 'drive@1' > new.pas"],
    seeAlso: ['patterns', 'fpat'],
  },
  names: [0],
  requests(options) {
    const [, , extra] = patternWords(options);
    if (extra !== undefined) throw complaint('give one pattern and one replacement; files come before -p', extra);
    return inputsOf(options);
  },
  matchesOnly: 'file',
  act(item, { context, options }) {
    const [from, to = ''] = patternWords(options);
    const pattern = compile(from, options);
    return readLines(item, context, (line) => {
      let changed = '';
      let copied = 0;
      for (const { start, end, tags } of pattern.matches(line)) {
        changed += line.slice(copied, start) + substitute(to, tags, '&', line.slice(start, end));
        checkLineLength(changed.length);
        copied = end;
      }
      return `${changed}${line.slice(copied)}\n`;
    });
  },
});
