// crddf: makes, changes and shows a device descriptor file, from options on its line and then on standard input.
import { type Ddf, emptyDdf } from '../../../os/gpio/ddf/ddf.ts';
import { isDdf, readDdf, writeDdf } from '../../../os/gpio/ddf/ddf-file.ts';
import { displayDdf } from '../../../os/gpio/ddf/display.ts';
import { applyOption, operandCounts } from '../../../os/gpio/ddf/edit.ts';
import { DDF_OPTIONS, type DdfOption } from '../../../os/gpio/ddf/option-table.ts';
import { busProblems, missingOptions, withNeededVersion } from '../../../os/gpio/ddf/rules.ts';
import { requireType } from '../../../os/gpio/managers/type-registry.ts';
import { PbuStatus } from '../../../os/gpio/statuses.ts';
import { Suspend, stepAgain } from '../../../os/process/task.ts';
import { CommandLineStatus } from '../../../os/status/codes.ts';
import { Severity } from '../../../os/status/severity.ts';
import { attempt, complaint, StatusError } from '../../../os/status/status.ts';
import { STDIN } from '../../../os/streams/streams.ts';
import { type CommandContext, defineCommand } from '../../command.ts';

const ACTIONS: [string, string][] = [
  ['-update', 'Changes an existing DDF rather than starting a new one. It must be the first option.'],
  ['-display', 'Shows the DDF.'],
  ['-check', 'Lists the required options that are missing, and whatever does not suit the bus.'],
  ['-end', 'Writes the DDF and exits, as the end of the options does.'],
  ['-quit', 'Exits without writing anything.'],
  ['-', 'Reads further options from standard input.'],
];

const OPTION_NAMES = [...DDF_OPTIONS.map(({ name }) => name), ...ACTIONS.map(([name]) => name)];

interface Memo {
  ddf: Ddf;
  /** `looking`: an existing DDF, before any option has said whether it is to be changed or replaced. */
  mode: 'looking' | 'new' | 'update';
  optionsSeen: number;
  reading: boolean;
  /** Once -end or -quit has been met. */
  ended: 'write' | 'quit';
  checkFailed: boolean;
}

type Context = CommandContext<Memo>;

export const isOptionWord = (word: string): boolean => /^-(?:$|[a-z]|20)/i.test(word);

/** Any start of a name will do, if no other option starts so. */
function optionName(word: string): string {
  const lower = word.toLowerCase();
  const matches = OPTION_NAMES.includes(lower) ? [lower] : OPTION_NAMES.filter((name) => name.startsWith(lower));
  if (matches.length === 1) return matches[0];
  const detail = matches.length > 1 ? `it could be ${matches.join(' or ')}` : undefined;
  throw new StatusError(CommandLineStatus.unrecognizedKeyword, { subject: word, detail });
}

function startNew(context: Context): Ddf {
  context.print('new ddf.\n');
  context.memo.mode = 'new';
  context.memo.ddf = emptyDdf();
  return context.memo.ddf;
}

function currentDdf(context: Context): Ddf {
  context.memo.ddf ??= readDdf(context.files, context.arguments[0]).ddf;
  return context.memo.ddf;
}

function setField(context: Context, option: DdfOption, operands: string[]): void {
  const ddf = context.memo.mode === 'looking' ? startNew(context) : currentDdf(context);
  const checked = option.kind === 'type' && operands[0] ? [requireType(context.kernel, operands[0]).name] : operands;
  applyOption(ddf, option, checked, context.kernel.state.nodeId);
}

function check(context: Context): void {
  const ddf = currentDdf(context);
  const [missing, problems] = [missingOptions(ddf), busProblems(ddf)];
  context.print(missing.length === 0 ? 'no missing fields.\n' : `missing fields: ${missing.join(' ')}\n`);
  for (const { option, message } of problems) context.print(`${option}: ${message}\n`);
  context.memo.checkFailed = missing.length + problems.length > 0;
}

function act(context: Context, name: string): void {
  const { memo } = context;
  if (name === '-display')
    context.print(displayDdf(memo.mode === 'looking' ? currentDdf(context) : withNeededVersion(currentDdf(context))));
  else if (name === '-check') check(context);
  else if (name === '-end') memo.ended = 'write';
  else if (name === '-quit') memo.ended = 'quit';
  else if (memo.optionsSeen) throw complaint('it must come before any other option', name);
  else {
    memo.ddf = readDdf(context.files, context.arguments[0]).ddf;
    memo.mode = 'update';
  }
}

function takeOptions(context: Context, words: readonly string[]): void {
  const { memo } = context;
  for (let index = 0; index < words.length && !memo.ended; ) {
    const name = optionName(words[index++]);
    if (name === '-') {
      memo.reading = true;
      continue;
    }
    const option = DDF_OPTIONS.find((each) => each.name === name);
    const first = index;
    const limit = Math.min(words.length, first + (option ? operandCounts(option)[1] : 0));
    while (index < limit && !isOptionWord(words[index])) index++;
    if (option) setField(context, option, words.slice(first, index));
    else act(context, name);
    memo.optionsSeen = (memo.optionsSeen ?? 0) + 1;
  }
}

function begin(context: Context): void {
  const { files, memo } = context;
  const [pathname, ...words] = context.arguments;
  if (pathname === undefined || isOptionWord(pathname)) throw complaint('the pathname of the DDF must come first');
  const exists = files.resolve(pathname).info !== undefined;
  if (exists && !isDdf(files, pathname)) throw new StatusError(PbuStatus.badDdfType, { subject: pathname });
  const names = words.filter(isOptionWord).map(optionName);
  const onlyLooks = names.length > 0 && names.every((name) => name === '-display' || name === '-check');
  memo.mode = 'looking';
  if (!exists && !onlyLooks && names[0] !== '-update') startNew(context);
  takeOptions(context, words);
  // A person is told before the first prompt; a script may still begin with -update.
  if (memo.reading && !memo.optionsSeen && memo.mode === 'looking' && context.streams.isInteractive(STDIN))
    startNew(context);
}

function write(context: Context): number {
  const { memo, files } = context;
  if (memo.ended === 'quit') return Severity.ok;
  if (memo.mode === 'looking') return memo.checkFailed ? Severity.warning : Severity.ok;
  const [pathname] = context.arguments;
  const ddf = currentDdf(context);
  const missing = missingOptions(ddf);
  const faults = busProblems(ddf).map(({ option, message }) => `${option}: ${message}`);
  if (missing.length > 0) faults.push(`missing fields: ${missing.join(' ')}`);
  if (faults.length > 0) throw complaint(`not written; ${faults.join('; ')}`, pathname);
  writeDdf(files, pathname, ddf);
  return Severity.ok;
}

/** Quotes keep blanks, and # or { starts a comment. */
function splitLine(line: string): string[] {
  const words = line.match(/'[^']*'|"[^"]*"|[#{].*|[^ \t-\r]+/g) ?? [];
  return words.filter((word) => !/^[#{]/.test(word)).map((word) => word.replace(/^(['"])(.*)\1$/s, '$2'));
}

/** A person may mend a mistake and go on; a script stops at it. */
function readOptions(context: Context): number | Suspend {
  const { memo, streams } = context;
  const line = context.readLine('> ');
  if (line instanceof Suspend) return line;
  if (line === null) return write(context);
  const outcome = attempt(() => {
    takeOptions(context, splitLine(line));
    return memo.ended ? write(context) : stepAgain();
  });
  if (!outcome.failure) return outcome.value;
  const severity = context.report(outcome.failure);
  memo.ended = undefined;
  return streams.isInteractive(STDIN) ? stepAgain() : severity;
}

export const crddf = defineCommand<Memo>({
  name: 'crddf',
  help: {
    longName: 'create_ddf',
    summary: 'Create, display or modify a device descriptor file (DDF).',
    usage: 'pathname [-option] ... [-]',
    description:
      'A DDF tells pbu_$acquire where a device is and which driver serves it. Every DDF needs -unit, -node, ' +
      '-call_library and -initialization_routine. Without -update, the options make a new DDF that replaces any old ' +
      'one. An option may be cut short, as long as it stays distinct. The version is the lowest that the options allow: ' +
      '2 for -csr_offset, -share, memory below 64 KB or no CSR page; 3 for -at, -vme, -dma_channel, -debug, -multiple or ' +
      'memory from 64 KB up. lcard gives the options that suit each card.',
    options: [
      ...DDF_OPTIONS.map(({ name, operands, summary }): [string, string] => [`${name} ${operands}`.trim(), summary]),
      ...ACTIONS,
    ],
    examples: [
      'crddf /dev/bm -unit 2 -node * -csr_page 400 -call_library /lib/bm.lib @\n  -initialization_routine bm_$init',
      'crddf /dev/bm -update -stack_size 2048',
      'crddf /dev/bm -display',
    ],
    seeAlso: ['aqdev', 'lcard', 'cvt_at', 'crty'],
  },
  run(context) {
    const { memo } = context;
    if (memo.mode) return readOptions(context);
    begin(context);
    return memo.reading && !memo.ended ? stepAgain() : write(context);
  },
});
