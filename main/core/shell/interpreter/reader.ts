// Takes lines from a script or from standard input until they make whole commands, runs those, and goes on.
import type { ProcessContext } from '../../os/process/context.ts';
import type { Ending } from '../../os/process/fault.ts';
import { defineTask, type Frame, Suspend, stepAgain } from '../../os/process/task.ts';
import { FaultStatus } from '../../os/status/codes.ts';
import { Severity } from '../../os/status/severity.ts';
import { complaint, STATUS_OK } from '../../os/status/status.ts';
import { STDIN } from '../../os/streams/streams.ts';
import { describeLimit, LIMITS } from '../../support/limits.ts';
import { seal } from '../../support/plain-data.ts';
import { plainLines } from '../../support/text.ts';
import { linesInFirstCommand, parseCommands } from '../syntax/parser.ts';
import { ShellSyntaxError } from '../syntax/scanner.ts';
import { reportFailure, runStatement, severityIn, tell } from './construct.ts';
import { reportFault } from './faults.ts';
import { scopeOf } from './scope.ts';

/** A command is parsed anew at each line that could end it. The end of a longer one is found by looking ahead. */
const SHORT_COMMAND_LINES = 50;
/** How many times as many lines as it has so far. */
const LOOK_AHEAD = 8;

export interface ReaderOptions {
  /** For error messages. */
  name?: string;
  /** Only check the syntax. */
  dryRun?: boolean;
  /** Behave as if a person were typing, even if none is. */
  interactive?: boolean;
}

interface ReaderState extends ReaderOptions {
  /** Absent when reading standard input. */
  lines?: readonly string[];
  /** A person is prompted. On a terminal the shell goes on after an error, which ends a script. */
  manner?: 'person' | 'terminal' | 'script';
  linesRead: number;
  /** The lines of a command that is not yet whole. */
  pending?: { text: string; firstLine: number; awaited: string; lastLine?: number };
  prompted?: boolean;
  ended?: boolean;
  severity: number;
  anyFailed?: boolean;
  fault?: Ending;
}

export const readerTask = defineTask<ReaderState, number>({
  name: 'shell.reader',

  step(state, context) {
    state.manner ??= chooseManner(state, context);
    if (state.fault) finishCommand(state, context, reportFault(context, state.fault));
    else if (context.outcome) finishCommand(state, context, severityIn(context));
    if (state.ended) return state.anyFailed && state.manner === 'terminal' ? Severity.error : state.severity;

    const line = state.lines ? (state.lines[state.linesRead] ?? null) : readInput(state, context);
    if (line instanceof Suspend) return line;
    if (line === null) state.ended = true;
    else addLine(state, context, line);
    const { pending, manner } = state;
    const worthParsing = pending && (line === null || manner === 'person' || mayEnd(pending, line, state.linesRead));
    return (worthParsing && runPending(state, pending, context)) || stepAgain();
  },

  /** For a person, a fault ends only the command line. */
  intercept(state, ending, context) {
    // A quit can come before the first step.
    state.manner ??= chooseManner(state, context);
    if (state.manner !== 'person' || ending.status === FaultStatus.stop) return false;
    state.fault = ending;
    return true;
  },
});

export function scriptFrame(text: string, options: ReaderOptions = {}): Frame {
  if (text.length > LIMITS.source) throw complaint(`a script holds at most ${describeLimit('source')}`, options.name);
  const lines = plainLines(text).split('\n');
  if (lines.at(-1) === '') lines.pop();
  return readerTask.frame({ ...options, lines: seal(lines), linesRead: 0, severity: Severity.ok });
}

export const inputFrame = (options: ReaderOptions = {}): Frame =>
  readerTask.frame({ ...options, linesRead: 0, severity: Severity.ok });

export const willPrompt = ({ task, state }: Frame, context: ProcessContext): boolean =>
  task === readerTask.definition.name && chooseManner(state as ReaderState, context) === 'person';

function chooseManner({ lines, interactive, name }: ReaderState, { process, streams }: ProcessContext) {
  if (process.frames.length > LIMITS.shellFrames)
    throw complaint(`scripts are nested too deeply: their constructs go at most ${describeLimit('shellFrames')}`, name);
  if (lines) return 'script';
  if (interactive || streams.isInteractive(STDIN)) return 'person';
  return streams.terminalOf(STDIN) === undefined ? 'script' : 'terminal';
}

function addLine(state: ReaderState, context: ProcessContext, line: string): void {
  state.linesRead++;
  if (scopeOf(context.process).verbose) tell(context, `${line}\n`);
  state.pending ??= { text: '', firstLine: state.linesRead, awaited: '' };
  state.pending.text += `${line}\n`;
  if (state.pending.text.length > LIMITS.command) {
    throw complaint(`a command, with its here-documents, holds at most ${describeLimit('command')}`, state.name);
  }
}

function mayEnd({ awaited, lastLine }: NonNullable<ReaderState['pending']>, line: string, number: number): boolean {
  return lastLine === undefined ? line.toLowerCase().includes(awaited) : number >= lastLine;
}

function runPending(state: ReaderState, pending: NonNullable<ReaderState['pending']>, context: ProcessContext) {
  try {
    const statement = parseCommands(pending.text, scopeOf(context.process).parameters);
    state.pending = undefined;
    const isEmpty = statement.kind === 'sequence' && statement.statements.length === 0;
    return isEmpty || state.dryRun ? undefined : runStatement(statement, false);
  } catch (error) {
    if (!(error instanceof ShellSyntaxError)) throw error;
    if (error.awaited !== undefined && !state.ended) {
      pending.awaited = error.awaited;
      const before = pending.firstLine - 1;
      if (state.lines && state.linesRead - before > SHORT_COMMAND_LINES) {
        const ahead = state.lines.slice(before, before + LOOK_AHEAD * (state.linesRead - before));
        pending.lastLine = before + linesInFirstCommand(`${ahead.join('\n')}\n`, scopeOf(context.process).parameters);
      }
      return undefined;
    }
    const place = state.manner === 'person' ? '' : ` in line ${pending.firstLine + error.line}`;
    const detail = `syntax error${place}: ${error.message}`;
    finishCommand(state, context, reportFailure(context, { status: STATUS_OK, subject: state.name, detail }));
    return undefined;
  }
}

function finishCommand(state: ReaderState, context: ProcessContext, severity: number): void {
  const scope = scopeOf(context.process);
  const { jump, abortSeverity } = scope;
  scope.jump = undefined;
  Object.assign(state, { severity, pending: undefined, fault: undefined, prompted: false });
  if (jump === 'next') state.severity = reportFailure(context, complaint('"next" is not in a loop').failure);
  const failed = state.severity >= abortSeverity;
  state.anyFailed ||= failed;
  state.ended ||= jump === 'return' || jump === 'exit' || (failed && state.manner === 'script');
}

function readInput(state: ReaderState, context: ProcessContext): string | null | Suspend {
  if (state.manner === 'person' && !state.prompted) {
    const { prompt, continuationPrompt } = scopeOf(context.process);
    tell(context, state.pending ? continuationPrompt : prompt);
  }
  const line = context.streams.readLine(STDIN);
  state.prompted = line instanceof Suspend;
  const isBinary =
    state.linesRead === 0 && state.manner !== 'person' && typeof line === 'string' && line.includes('\0');
  if (isBinary) throw complaint('standard input is not text');
  return line;
}
