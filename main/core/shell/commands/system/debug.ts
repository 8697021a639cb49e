// The debugger is outside the node, since it stops the clock and turns it back. So this command only runs the program,
// and hands the terminal to a console that the host drives meanwhile.
import { type ConsoleRequest, workbenchOf } from '../../../debug/workbench.ts';
import { callFrame, Suspend, stepAgain } from '../../../os/process/task.ts';
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { STDIN, STDOUT } from '../../../os/streams/streams.ts';
import { decodeBytes } from '../../../support/text.ts';
import { type CommandContext, defineCommand } from '../../command.ts';
import { shellFrame } from '../../interpreter/shell-task.ts';

const USAGE = 'program [argument ...]';

interface DebugMemo {
  script: string;
  phase: 'running' | 'ended';
  severity: number;
}

function start(context: CommandContext<DebugMemo>): Suspend {
  const { kernel, process, streams, memo } = context;
  const terminal = streams.terminalOf(STDIN);
  while (terminal === undefined) {
    const line = streams.readLine(STDIN);
    if (line instanceof Suspend) return line;
    if (line === null) break;
    memo.script = `${memo.script ?? ''}${line}\n`;
  }
  const typedAhead = terminal === undefined ? [] : kernel.state.terminals[terminal].typed;
  const request: ConsoleRequest = {
    process: process.id,
    terminal: terminal ?? process.terminal ?? 0,
    readsTerminal: terminal !== undefined,
    text: memo.script ?? typedAhead.map((bytes) => (bytes ? decodeBytes(bytes) : '')).join(''),
    collectsOutput: streams.terminalOf(STDOUT) === undefined,
  };
  const { accepted } = kernel.door.ask(() => {
    const reply: { accepted?: boolean } = {};
    workbenchOf(kernel).events.emit('consoleWanted', { request, reply });
    return reply;
  });
  if (!accepted) throw complaint(accepted === false ? 'the debugger is already in use' : 'this run has no debugger');
  typedAhead.length = 0;
  memo.phase = 'running';
  return callFrame(shellFrame({ words: [...context.arguments] }));
}

function dismissConsole(context: CommandContext<DebugMemo>): void {
  const { kernel, process } = context;
  const output = kernel.door.ask(() => {
    const reply: { output?: string } = {};
    workbenchOf(kernel).events.emit('consoleDismissed', { process: process.id, reply });
    return reply.output;
  });
  if (output) context.print(output);
}

export const debug = defineCommand<DebugMemo>({
  name: 'debug',
  help: {
    longName: 'debug',
    summary: 'Run a program under the source debugger, forwards and backwards.',
    usage: USAGE,
    description:
      'debug loads the program, stops before its first instruction, and reads commands from standard input: break, ' +
      'watch, continue, step, next, finish, print, set, backtrace, their reverse- forms, and more. Type help there ' +
      'for the list. While the program is stopped, so is the whole node, with its devices. To see variables, compile ' +
      'with -dbs, or with -dba, which also turns optimisation off. The severity is that of the program.',
    examples: ['debug hello.bin', 'aqdev /dev/bm -c debug bm_test', 'debug aqdev /dev/bm -c bm_test'],
    seeAlso: ['pas', 'cc', 'tb'],
  },
  run(context) {
    const { kernel, process, memo, outcome } = context;
    if (context.arguments.length === 0) throw complaint(`give the program to debug; usage: debug ${USAGE}`);
    if (!memo.phase) return start(context);
    if (memo.phase === 'ended') {
      dismissConsole(context);
      return memo.severity ?? Severity.ok;
    }
    memo.phase = 'ended';
    memo.severity = outcome?.failure ? context.report(outcome.failure) : Number(outcome?.value ?? Severity.ok);
    // The console stops the node after this step, so that the run can still be looked at backwards.
    workbenchOf(kernel).events.emit('debuggedProgramEnded', { process: process.id, severity: memo.severity });
    return stepAgain();
  },
  intercept(_ending, context) {
    if (context.memo.phase) dismissConsole(context);
    return false;
  },
});
