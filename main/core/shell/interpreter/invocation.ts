// Runs a simple command: an internal one in the shell itself, and any other as a program one level deeper.
import type { ProcessContext } from '../../os/process/context.ts';
import { type Ending, FaultError, fault } from '../../os/process/fault.ts';
import { type ProgramRequest, programTask } from '../../os/process/program.ts';
import { Suspend } from '../../os/process/task.ts';
import { FaultStatus, NamingStatus, ShellStatus } from '../../os/status/codes.ts';
import { Severity } from '../../os/status/severity.ts';
import { attempt, StatusError } from '../../os/status/status.ts';
import { STDERR, STDIN, STDOUT } from '../../os/streams/streams.ts';
import type { Command } from '../command.ts';
import { describeCommand } from '../help-pages.ts';
import type { Word } from '../syntax/tree.ts';
import { commandNamed, commandTask } from './command-task.ts';
import { defineConstruct, type Running, reportFailure, severityIn, tell, truthSeverity } from './construct.ts';
import { type Diverting, restoreStreams, saveStream } from './diversion.ts';
import { type Expanding, expand } from './expansion.ts';
import { reportFault } from './faults.ts';
import { scriptFrame } from './reader.ts';
import { scopeOf, variableIn } from './scope.ts';
import { classify, findCommandFile, hintFor } from './search.ts';
import { shellTask } from './shell-task.ts';

interface Invoking extends Expanding, Diverting {
  running: 'internal' | 'native' | 'object';
  name: string;
  severity: number;
  sawQuit: boolean;
}

type Invocation = Running<'simple'> & Partial<Invoking>;

export const invocationTask = defineConstruct<'simple', Invoking>(
  'simple',
  (state, context) => {
    if (!state.running) return start(state, context);
    restoreStreams(state, context);
    state.severity ??= state.running === 'internal' ? severityIn(context) : programSeverity(state, context);
    return context.settle() ?? state.severity;
  },
  restoreStreams,
);

/** The subsystem's `handleFault`: it notes a quit that reaches an object program, and never takes the fault over. */
export function noteQuit({ process }: ProcessContext, ending: Ending): boolean {
  const frame = process.frames.findLast(({ task }) => task === invocationTask.definition.name);
  const state = frame?.state as Invocation | undefined;
  if (state?.running === 'object' && ending.asynchronous && ending.status === FaultStatus.quit) state.sawQuit = true;
  return false;
}

function start(state: Invocation, context: ProcessContext): number | Suspend {
  const { files, process } = context;
  const truth = booleanVariable(state.statement.words, context);
  if (truth !== undefined) return truthSeverity(truth);
  const words = expand(state, context, (expander) => expander.words(state.statement.words));
  if (words instanceof Suspend) return words;
  if (words.length === 0) return Severity.ok;
  const [name] = words;
  const { trace, searchRules } = scopeOf(process);
  if (trace) tell(context, `${words.join(' ')}\n`);
  state.name = name;

  const internal = commandNamed(name.toLowerCase());
  if (internal?.internal) return startCommand(state, context, internal, words);
  const found = attempt(() => findCommandFile(files, searchRules, name));
  if (found.failure || found.value === undefined) {
    const severity = reportFailure(context, found.failure ?? { status: NamingStatus.notFound, subject: name });
    const hint = hintFor(files, name);
    if (hint) tell(context, `${hint}\n`);
    return severity;
  }
  return startFile(state, context, found.value, words);
}

/** A Boolean variable on its own is a condition, with or without `eon`. */
function booleanVariable(words: readonly Word[], { process }: ProcessContext): boolean | undefined {
  const [part, ...otherParts] = words.length === 1 ? words[0].parts : [];
  const value = part?.kind === 'variable' && otherParts.length === 0 ? variableIn(process, part.name) : undefined;
  return typeof value === 'boolean' ? value : undefined;
}

function startFile(state: Invocation, context: ProcessContext, pathname: string, words: string[]): number | Suspend {
  const { files, streams } = context;
  const [name] = words;
  const executable = classify(files, pathname, name);
  if (executable.kind === 'command') {
    const command = commandNamed(executable.name);
    if (!command) throw new StatusError(ShellStatus.wrongFileType, { subject: name });
    return startCommand(state, context, command, words);
  }
  if (executable.kind === 'script') {
    const work = [scriptFrame(files.readText(pathname), { name })];
    return startProgram(state, words, { frame: shellTask.frame({ work, settings: { parameters: [...words] } }) });
  }
  // A program may close or replace a standard stream, which the shell still needs afterwards.
  for (const id of [STDIN, STDOUT, STDERR]) saveStream(state, streams, id);
  return startProgram(state, words, { pathname });
}

function startCommand(state: Invocation, context: ProcessContext, command: Command, words: string[]): number | Suspend {
  // Judged by what was written, so that `eqs ^1 '-help'` is a comparison even when ^1 is missing.
  const written = state.statement.words;
  const description =
    written.length === 2 && !written[1].quoted && words.length === 2 && describeCommand(command, words[1]);
  if (description) {
    context.streams.write(STDOUT, description);
    return Severity.ok;
  }
  const commandState = { name: command.name, arguments: words.slice(1), memo: {} };
  if (!command.internal) return startProgram(state, words, { frame: commandTask.frame(commandState) });
  state.running = 'internal';
  return commandTask.call(commandState);
}

function startProgram(state: Invocation, words: string[], run: ProgramRequest['run']): Suspend {
  state.running = 'pathname' in run ? 'object' : 'native';
  return programTask.call({ arguments: words, run });
}

function programSeverity({ name, sawQuit }: Invocation, context: ProcessContext): number {
  const result = programTask.resultIn(context);
  // A program may catch a quit and end normally. A loop around it must stop all the same, or nothing could stop it.
  const inLoop = sawQuit && context.process.frames.some(({ task }) => /^shell\.(while|for)/.test(task));
  if (inLoop && !result.fault)
    throw new FaultError({ ...fault(FaultStatus.quit), asynchronous: true, announced: true });
  if (!result.fault) return result.severity;
  const severity = reportFault(context, result.fault, name);
  // A quit is meant for the whole command line, and neither a condition nor `abtsev` holds it back.
  if (result.fault.asynchronous || sawQuit) throw new FaultError({ ...result.fault, asynchronous: true });
  return severity;
}
