// A command is declared once: the declaration is its entry in /com, its help page and its behaviour.
import { ProcessContext } from '../os/process/context.ts';
import type { Ending } from '../os/process/fault.ts';
import { Suspend } from '../os/process/task.ts';
import { showFailure } from '../os/status/last-message.ts';
import { Severity } from '../os/status/severity.ts';
import type { Failure } from '../os/status/status.ts';
import { STDERR, STDIN, STDOUT } from '../os/streams/streams.ts';

export interface CommandHelp {
  /** The name spelled out, as `copy_file` for `cpf`. */
  longName: string;
  /** One sentence. */
  summary: string;
  /** What follows the name on the usage line. */
  usage: string;
  description?: string;
  /** Each as typed (`-b[inary] path`), with what it does. */
  options?: [string, string][];
  examples?: string[];
  seeAlso?: string[];
}

export interface Command<Memo = unknown> {
  name: string;
  help: CommandHelp;
  /** Part of the shell: it is found before any file, has none in /com, and runs at the shell's own program level. */
  internal?: boolean;
  /**
   * Returns the severity. To wait for input or call a task it returns a Suspend, and is then run again from its
   * start with `context.memo` as it left it. A StatusError is printed as `?(name) ...`, with error severity.
   */
  run(context: CommandContext<Memo>): number | Suspend;
  /** As for a task: a fault, such as a quit, has reached the command. */
  intercept?(ending: Ending, context: CommandContext<Memo>): boolean;
}

export const defineCommand = <Memo = unknown>(command: Command<Memo>): Command => command as Command;

/** The record of a running command. */
export interface CommandState {
  name: string;
  arguments: string[];
  memo: object;
  prompted?: boolean;
}

export class CommandContext<Memo = unknown> extends ProcessContext {
  constructor(
    { kernel, process, outcome }: ProcessContext,
    private readonly state: CommandState,
  ) {
    super(kernel, process, outcome);
  }

  get name(): string {
    return this.state.name;
  }

  /** Without the command's name. Wildcards are the command's to expand. */
  get arguments(): readonly string[] {
    return this.state.arguments;
  }

  /** Plain data that lasts while the command does; empty at first. */
  get memo(): Partial<Memo> {
    return this.state.memo as Partial<Memo>;
  }

  /** To standard output. No line end is added. */
  print(text: string | Uint8Array): void {
    this.streams.write(STDOUT, text);
  }

  printError(text: string): void {
    this.streams.write(STDERR, text);
  }

  /** Prints `?(name) ...` and returns error severity, for a command that goes on after a failure. */
  report(failure: Failure): number {
    this.printError(`?(${this.name}) ${showFailure(this, failure)}\n`);
    return Severity.error;
  }

  /** The next line of standard input, or null at its end. The prompt is shown once, and only to a person. */
  readLine(prompt = ''): string | null | Suspend {
    const { streams, state } = this;
    if (!state.prompted && streams.isInteractive(STDIN)) this.printError(prompt);
    const line = streams.readLine(STDIN);
    state.prompted = line instanceof Suspend;
    return line;
  }
}
