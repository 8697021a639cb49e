// sh and source: the commands that read more commands.
import { callFrame, type Frame } from '../../../os/process/task.ts';
import { CommandLineStatus, NamingStatus, ShellStatus } from '../../../os/status/codes.ts';
import { complaint, StatusError } from '../../../os/status/status.ts';
import { type CommandContext, defineCommand } from '../../command.ts';
import { severityIn } from '../../interpreter/construct.ts';
import { inputFrame, type ReaderOptions, scriptFrame } from '../../interpreter/reader.ts';
import { type Scope, scopeOf } from '../../interpreter/scope.ts';
import { classify, findCommandFile } from '../../interpreter/search.ts';
import { shellTask } from '../../interpreter/shell-task.ts';
import { isOption, Options } from '../../options.ts';
import { SWITCHES } from './settings.ts';

const STARTUP_SCRIPT = '~/user_data/sh/startup';

const SH_OPTIONS: [string, string][] = [
  ['-c', 'Run the rest of the line as a command.'],
  ['-f[irst]', 'After the command or script, go on to read standard input.'],
  ['-s', "Read standard input; the other arguments are the shell's parameters."],
  ['-i', 'Prompt, and go on after errors, even if no person is typing.'],
  ['-n', 'Check the syntax, and run nothing.'],
  ['-p1 text', 'The prompt.'],
  ['-p2 text', 'The prompt for an unfinished command.'],
  ['-start [file]', `First run this script, by default ${STARTUP_SCRIPT}.`],
  ['-nstart', 'Run no start-up script. This is the default.'],
  ...SWITCHES.flatMap(({ letter, effect }): [string, string][] => [
    [`-${letter}[on]`, `Start ${effect}.`],
    [`-${letter}off`, 'Stop that.'],
  ]),
];

/** A script in the working directory, or else on the search rules. */
function scriptNamed({ files, process }: CommandContext, name: string, options: ReaderOptions = {}): Frame {
  const path = findCommandFile(files, ['.', ...scopeOf(process).searchRules], name);
  if (path === undefined) throw new StatusError(NamingStatus.notFound, { subject: name });
  if (classify(files, path, name).kind !== 'script') {
    throw new StatusError(ShellStatus.wrongFileType, {
      subject: name,
      detail: 'it is not a script; run it by its name',
    });
  }
  return scriptFrame(files.readText(path), { ...options, name });
}

/** The shell's own options end at `-c` or at the script's name. */
function countOwnArguments(words: readonly string[]): number {
  let count = 0;
  while (count < words.length && isOption(words[count])) {
    const option = words[count++].toLowerCase();
    if (option === '-c') break;
    if (option === '-p1' || option === '-p2' || (option === '-start' && !isOption(words[count] ?? ''))) count++;
  }
  return count;
}

function settingsFrom(options: Options, { prompt, continuationPrompt }: Scope): Partial<Scope> {
  const settings: Partial<Scope> = {
    prompt: options.value('-p1') ?? prompt,
    continuationPrompt: options.value('-p2') ?? continuationPrompt,
  };
  for (const { letter, setting } of SWITCHES) {
    const choice = options.choice(`-${letter}`, `-${letter}off`);
    if (choice) settings[setting] = choice === `-${letter}`;
  }
  return settings;
}

/** The first word is command text. The others have been through the shell once, and must stay single words. */
function commandText([first, ...rest]: string[]): string {
  if (first === undefined) throw new StatusError(CommandLineStatus.notEnoughArguments, { subject: '-c' });
  const quoted = rest.map((word) => (/^[^\s'"^]+$/.test(word) ? word : `"${word.replace(/["^@]/g, '@$&')}"`));
  return [first, ...quoted].join(' ');
}

function innerShell(context: CommandContext): Frame {
  const ownCount = countOwnArguments(context.arguments);
  const options = new Options(context.arguments.slice(0, ownCount), SH_OPTIONS);
  const rest = context.arguments.slice(ownCount);
  const settings = settingsFrom(options, scopeOf(context.process));
  const dryRun = options.has('-n');
  const work: Frame[] = [];
  if (options.choice('-start', '-nstart') === '-start') {
    const script = options.value('-start');
    if (script ?? context.files.info(STARTUP_SCRIPT))
      work.push(scriptNamed(context, script ?? STARTUP_SCRIPT, { dryRun }));
  }
  const readsInput = !options.has('-c') && (options.has('-s') || rest.length === 0);
  if (options.has('-c')) {
    work.push(scriptFrame(commandText(rest), { dryRun }));
  } else {
    settings.parameters = readsInput ? ['sh', ...rest] : rest;
    if (!readsInput) work.push(scriptNamed(context, rest[0], { dryRun }));
  }
  if (readsInput || options.has('-f')) work.push(inputFrame({ dryRun, interactive: options.has('-i') }));
  return shellTask.frame({ work, settings });
}

const sh = defineCommand({
  name: 'sh',
  help: {
    longName: 'shell',
    summary: 'Run a shell inside this one.',
    usage: '[options] [script [argument...]]',
    description:
      'With no script it reads standard input until the end of the file. It makes no new process. It inherits ' +
      'the variables and settings of the shell around it, and its own changes to them end with it.',
    options: SH_OPTIONS,
    examples: ['sh -x build_lib.sh', "sh -c 'pas prog; prog.bin'"],
    seeAlso: ['shell', 'source'],
  },
  run: (context) => (context.outcome ? severityIn(context) : callFrame(innerShell(context))),
});

const source = defineCommand<{ parameters: string[] }>({
  name: 'source',
  internal: true,
  help: {
    longName: 'source',
    summary: 'Run a script in this shell, so that its variables, settings and libraries stay.',
    usage: 'script [argument...]',
    seeAlso: ['sh', 'shell'],
  },
  run(context) {
    if (context.outcome) {
      restoreParameters(context);
      return severityIn(context);
    }
    const [name, ...rest] = context.arguments;
    if (name === undefined) throw complaint('an argument is missing; usage: source script [argument...]');
    const script = scriptNamed(context, name);
    const scope = scopeOf(context.process);
    if (rest.length > 0) [context.memo.parameters, scope.parameters] = [scope.parameters, [name, ...rest]];
    return callFrame(script);
  },
  intercept(_ending, context) {
    restoreParameters(context);
    return false;
  },
});

function restoreParameters({ process, memo }: CommandContext<{ parameters: string[] }>): void {
  if (memo.parameters) scopeOf(process).parameters = [...memo.parameters];
}

export const shellCommands = [sh, source];
