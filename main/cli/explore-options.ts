// The options of `backplane explore`, apart from those that it shares with `run`.
import { type Command, InvalidArgumentError } from 'commander';
import { positiveNumber } from './node-options.ts';

export interface SearchFlags {
  depth?: number;
  budget?: number;
  seed?: number;
  shard?: { index: number; count: number };
  jobs?: number;
  faults?: boolean;
  strict?: boolean;
  /** True for all of it. */
  ignoreOutput?: string | true;
  patience?: number;
}

const wholeNumber = (least: number, most: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
};

function shard(text: string): SearchFlags['shard'] {
  const [index, count] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('It must be i/n with i from 1 to n, as in 2/4.');
}

function pattern(text: string): string {
  try {
    return new RegExp(text).source;
  } catch {
    throw new InvalidArgumentError('It must be a regular expression.');
  }
}

export const withSearchOptions = (command: Command): Command =>
  command
    .option('--depth <events>', 'how many events move in one run (default: 2)', wholeNumber(1, 100))
    .option(
      '--budget <runs>',
      'sample beyond this many runs (default: 100 to 1000, by the length of a run)',
      wholeNumber(1, 1e8),
    )
    .option('--seed <number>', 'which sample to take (default: 1)', wholeNumber(0, 2 ** 32 - 1))
    .option('--shard <i/n>', 'do only the i-th of n parts of the search', shard)
    .option('--jobs <threads>', 'how many threads to use (default: one for each core)', wholeNumber(1, 256))
    .option('--faults', 'also inject each fault at each place')
    .option('--strict', 'as --faults, but any GPIO call may fail, and a failed request must leave nothing behind')
    .option(
      '--ignore-output [pattern]',
      'do not compare output or files that match this regular expression, or any',
      pattern,
    )
    .option('--patience <millions>', 'extra instructions before a run counts as hung (default: 60)', positiveNumber);
