// extract: reports, manuals and message files from the typed comments of sources.
import { MESSAGE_DIRECTORY, MESSAGE_EXTENSION } from '../../../os/status/message-files.ts';
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { checkCommentary } from '../../../toolchain/extract/check.ts';
import { COMMENT_TYPES, type Problem, UNREPORTED_TYPES } from '../../../toolchain/extract/comment-types.ts';
import { scanSource } from '../../../toolchain/extract/comments.ts';
import { Constants } from '../../../toolchain/extract/constants.ts';
import { type Commentary, type Group, moduleOf, readCommentary } from '../../../toolchain/extract/groups.ts';
import { writeManual } from '../../../toolchain/extract/manual.ts';
import {
  type BuiltMessages,
  buildMessages,
  identityOf,
  type Message,
  readMessageFile,
  writeMessageFile,
} from '../../../toolchain/extract/messages.ts';
import { type Selection, selectGroups, writeReport } from '../../../toolchain/extract/report.ts';
import { type CommandContext, type CommandHelp, defineCommand } from '../../command.ts';
import { usageLine } from '../../help-pages.ts';
import { Options } from '../../options.ts';
import { readSources, reportProblems, withIncluded } from './sources.ts';

const OPTIONS: [string, string][] = [
  ['-t[ype] letters', 'Only these types, as MFKB. A report has T, W and X only if they are named.'],
  ['-n[ame] range', 'Only these names: one, first-last, or a prefix and ?; or several with commas between.'],
  ['-m[odule] range', "Only these modules. A file's module is its name without the last extension."],
  ['-l[ine] first-last', 'Only comments that begin on these lines.'],
  ['-w[hat]', 'Report names only.'],
  ['-c[heck]', 'Check the rules of placement and keywords.'],
  ['-man[ual] [pathname]', 'Write a manual in Markdown, with error, screech and operator appendixes.'],
  ['-title text', "The manual's title."],
  [
    '-mes[sages] [name]',
    `Make ${MESSAGE_DIRECTORY}/NAME${MESSAGE_EXTENSION} from the E and S comments. A name with a slash or a period is a pathname.`,
  ],
  ['-into', 'Keep the other messages that the message file has.'],
  ['-mon[itor]', "Mark the errors as the monitor's: FMN-M00100-2."],
  ['-d[efinitions] pathname', 'Look for the constants of error codes in this file too.'],
];

const help: CommandHelp = {
  longName: 'extract_commentary',
  summary: 'Make reports, manuals and message files from typed comments.',
  usage: 'pathname... [-type letters] [-name range] [-module range] [options]',
  description:
    'It prints a report unless -check, -manual or -messages asks for something else. Problems begin with *** and ' +
    'give the file and line. "help commentary" describes the comments.',
  options: OPTIONS,
  examples: [
    'extract bm_lib.pas -type FD -name bm_$r?',
    'extract ?*.pas -check',
    'extract ?*.pas -manual bm.md -messages bm',
  ],
  seeAlso: ['commentary', 'format', 'stcode', '?'],
};

/** EXTRACT writes a range as three words, `a - b`. */
function joinRanges(words: readonly string[]): string[] {
  const joined: string[] = [];
  for (const [index, word] of words.entries()) {
    if (joined.length > 0 && (word === '-' || words[index - 1] === '-')) joined[joined.length - 1] += ` ${word}`;
    else joined.push(word);
  }
  return joined;
}

function parseLines(range: string | undefined): Selection['lines'] {
  if (range === undefined) return undefined;
  const [, first, last = first] = /^(\d+)(?: ?- ?(\d+))?$/.exec(range) ?? [];
  if (!first) throw complaint('not a range of lines, such as 10-40', range);
  return [Number(first), Number(last)];
}

function selectionOf(options: Options, leftOut: string): Selection {
  const types = options.values('-t').join('').replaceAll(',', '').toUpperCase();
  const unknown = [...types].find((letter) => !(letter in COMMENT_TYPES));
  if (unknown) throw complaint('not a comment type; the types are B D E F I K M N O P S T W X', unknown);
  const ranges = (option: string) =>
    options
      .values(option)
      .flatMap((list) => list.split(','))
      .filter(Boolean);
  return {
    types:
      types ||
      Object.keys(COMMENT_TYPES)
        .filter((letter) => !leftOut.includes(letter))
        .join(''),
    names: ranges('-n'),
    modules: ranges('-m'),
    lines: parseLines(options.value('-l')),
  };
}

function messagesOf(
  { files }: CommandContext,
  options: Options,
  commentaries: Commentary[],
  chosen: Group[],
): BuiltMessages {
  const definitions = readSources(files, options.values('-d')).map(({ name, text }) => scanSource(name, text));
  const constants = new Constants(withIncluded(files, [...commentaries.map(({ source }) => source), ...definitions]));
  // In the order of the source, so that a duplicate is the later of the two.
  const wanted = new Set(chosen);
  const groups = commentaries.flatMap((each) => each.groups).filter((group) => wanted.has(group));
  return buildMessages(groups, constants, options.has('-mon'));
}

function saveMessages({ files, kernel }: CommandContext, name: string, messages: Message[], keepOthers: boolean): void {
  const isPathname = /[/.]/.test(name);
  if (!isPathname) kernel.disk.ensureDirectory(MESSAGE_DIRECTORY);
  const pathname = isPathname ? name : `${MESSAGE_DIRECTORY}/${name}${MESSAGE_EXTENSION}`;
  const earlier = keepOthers && files.info(pathname) ? readMessageFile(files.readText(pathname)) : [];
  const merged = new Map([...earlier, ...messages].map((message) => [identityOf(message), message]));
  files.write(pathname, writeMessageFile([...merged.values()]));
}

/** `extract -manual a.pas b.pas` must not write over a.pas. */
function refuseSourcesAsOutput({ files }: CommandContext, options: Options): void {
  for (const pathname of [...options.values('-man'), ...options.values('-mes')]) {
    const isSource = files.info(pathname)?.kind === 'file' && /\.(pas|[ch]|sh|pl6)$/i.test(pathname);
    if (isSource || options.names.includes(pathname))
      throw complaint('this is a source, and would be overwritten', pathname);
  }
}

export const extract = defineCommand({
  name: 'extract',
  help,
  run(context) {
    const options = new Options(joinRanges(context.arguments), OPTIONS);
    refuseSourcesAsOutput(context, options);
    const commentaries = readSources(context.files, options.names).map(({ name, text }) => readCommentary(name, text));
    if (commentaries.length === 0)
      throw complaint(`an argument is missing; ${usageLine({ name: context.name, help })}`);
    const groups = commentaries.flatMap((each) => each.groups);
    const problems = commentaries.flatMap((each) => each.problems);
    if (!options.choice('-c', '-man', '-mes')) {
      context.print(writeReport(selectGroups(groups, selectionOf(options, UNREPORTED_TYPES)), options.has('-w')));
      return Math.min(reportProblems(context, problems), Severity.warning);
    }

    const chosen = selectGroups(groups, selectionOf(options, ''));
    const built = messagesOf(context, options, commentaries, chosen);
    // Only a message file needs every code's number.
    const soften = (problem: Problem): Problem =>
      options.has('-mes') || problem.title !== 'Malformed Name' ? problem : { ...problem, level: 'warning' };
    const checked = options.has('-c') ? commentaries.flatMap(checkCommentary) : [];
    const severity = reportProblems(context, [...problems, ...built.problems.map(soften), ...checked]);
    const module = moduleOf(commentaries[0].source.file);
    if (options.has('-man')) {
      const manual = writeManual(options.value('-title') ?? module, chosen, built.messages);
      const pathname = options.value('-man');
      if (pathname) context.files.write(pathname, manual);
      else context.print(manual);
    }
    if (options.has('-mes') && severity < Severity.error) {
      saveMessages(
        context,
        options.value('-mes') ?? module.replace(/\..*/, ''),
        [...built.messages.values()],
        options.has('-into'),
      );
    }
    return severity;
  },
});
