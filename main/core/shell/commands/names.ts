// What the commands that take a list of names share: wildcards, names read from standard input, derived names,
// queries, and going on after an error. Each name takes at least one step, so that a quit can come between two.
import { Suspend, stepAgain } from '../../os/process/task.ts';
import { Severity } from '../../os/status/severity.ts';
import { attempt, complaint } from '../../os/status/status.ts';
import type { Command, CommandContext, CommandHelp } from '../command.ts';
import { defineUtility, type Options } from '../options.ts';
import { deriveName, expandGroups, isDerived, matchNames, type NameMatch, namesIn } from '../wildcards.ts';
import { askAbout, type Querying } from './query.ts';

/** Stands for standard input among the names of a filter. */
export const STANDARD_INPUT = '-';

const NAMES_PROMPT = 'Names for * (CTRL/Z ends them; "every name" is ?*): ';

const SHARED_OPTIONS: [string, string][] = [
  ['-qa', 'Ask about every name.'],
  ['-qw', 'Ask about names that a wildcard matched.'],
  ['-nq', 'Never ask.'],
  ['-ae', 'Stop at the first error.'],
];

/** An argument, with the target that goes with it. */
export interface Request {
  word: string;
  target?: string;
}

export interface Item<Work = unknown> extends NameMatch {
  target?: string;
  /** Other names have this same target. */
  sharesTarget?: boolean;
  confirmed?: boolean;
  /** The command's own, for a name that takes several steps. */
  work: Partial<Work>;
}

interface Progress<Work, Totals> extends Querying {
  /** Both are taken from the end. */
  requests: Request[];
  items: Item<Work>[];
  totals: Partial<Totals>;
  severity: number;
}

export interface Run<Totals> {
  context: CommandContext;
  options: Options;
  /** The command's own, for as long as it runs. */
  totals: Partial<Totals>;
}

export interface NameCommand<Work, Totals> {
  name: string;
  help: CommandHelp;
  names: [least: number, most?: number];
  /** By default each name stands for itself. */
  requests?(options: Options): Request[];
  /** Wildcard matches of any other kind are passed over. */
  matchesOnly?: 'file' | 'directory' | 'link';
  queriesWildcards?(options: Options): boolean;
  /** A Suspend means that it is to be called again with the same item. */
  act(item: Item<Work>, run: Run<Totals>): unknown;
  /** After the last name. It may give a severity. */
  finish?(run: Run<Totals>): number | undefined;
}

export const eachName = (words: readonly string[], fallback?: string): Request[] =>
  (words.length === 0 && fallback !== undefined ? [fallback] : words).map((word) => ({ word }));

export const PAIRS_OPTION: [string, string] = ['-p[air]', 'Take the names in pairs.'];

/** `source [target]`, or with `-p` any number of such pairs. */
export function sourcesAndTargets(options: Options): Request[] {
  const { names } = options;
  if (names.length > 2 && !options.has('-p')) {
    throw complaint('give one source and one target; -p takes pairs, and (a b) names several sources', names[2]);
  }
  return names.flatMap((word, index) => (index % 2 === 0 ? { word, target: names[index + 1] } : []));
}

export function defineNameCommand<Work = unknown, Totals = unknown>(command: NameCommand<Work, Totals>): Command {
  const { name, names, help } = command;
  return defineUtility<{ progress: Progress<Work, Totals> }>({
    name,
    names,
    help: { ...help, options: [...(help.options ?? []), ...SHARED_OPTIONS], seeAlso: [...(help.seeAlso ?? []), 'cl'] },
    run(context, options) {
      context.memo.progress ??= {
        requests: (command.requests?.(options) ?? eachName(options.names)).reverse(),
        items: [],
        totals: {},
        severity: Severity.ok,
      };
      const { progress } = context.memo;
      const run = { context, options, totals: progress.totals };
      if (progress.requests.length + progress.items.length === 0) {
        return Math.max(progress.severity, command.finish?.(run) ?? Severity.ok);
      }
      const list = progress.items.length > 0 ? progress.items : progress.requests;
      const advanced = attempt(() => (list === progress.items ? takeItem : takeRequest)(command, progress, run));
      if (!advanced.failure && advanced.value) return advanced.value;
      list.pop();
      if (advanced.failure) progress.severity = context.report(advanced.failure);
      return advanced.failure && options.has('-ae') ? progress.severity : stepAgain();
    },
  });
}

function takeRequest<Work, Totals>(
  { matchesOnly }: NameCommand<Work, Totals>,
  progress: Progress<Work, Totals>,
  { context }: Run<Totals>,
): Suspend | undefined {
  const { files } = context;
  const { word, target } = progress.requests[progress.requests.length - 1];
  const line = word === '*' ? context.readLine(NAMES_PROMPT) : undefined;
  if (line === null || line instanceof Suspend) return line ?? undefined;
  const wanted = ({ name, tags }: NameMatch) =>
    !tags ||
    !matchesOnly ||
    [files.info(name), files.info(name, { link: true })].some((it) => it?.kind === matchesOnly);
  const matches = line === undefined ? matchNames(files, word).filter(wanted) : namesIn(line);
  const targets = target === undefined || files.info(target) ? [target] : expandGroups(target);
  if (targets.length > 1 && targets.length !== matches.length) {
    throw complaint(`it has ${targets.length} names for ${matches.length}`, target);
  }
  progress.items = matches
    .map((match, index) => {
      const own = targets[index] ?? targets[0];
      const several = matches.length > 1 || line !== undefined;
      const sharesTarget = several && targets.length === 1 && own !== undefined && !isDerived(own);
      return { ...match, target: own && deriveName(own, match), sharesTarget, work: {} };
    })
    .reverse();
  return line === undefined ? undefined : stepAgain();
}

function takeItem<Work, Totals>(
  command: NameCommand<Work, Totals>,
  progress: Progress<Work, Totals>,
  run: Run<Totals>,
): Suspend | undefined {
  const { context, options } = run;
  const item = progress.items[progress.items.length - 1];
  const policy = options.choice('-qa', '-qw', '-nq') ?? (command.queriesWildcards?.(options) ? '-qw' : '-nq');
  if (!item.confirmed && (policy === '-qa' || (policy === '-qw' && item.tags))) {
    const answer = askAbout(item.name, progress, context);
    if (answer instanceof Suspend) return answer;
    if (answer === 'quit') Object.assign(progress, { requests: [], items: [] });
    if (answer !== 'yes') return undefined;
  }
  item.confirmed = true;
  const acted = command.act(item, run);
  return acted instanceof Suspend ? acted : undefined;
}
