// The `debug` command's console: it takes lines and prints text. Where they come from is the host's business.
import { attempt, complaint, describeFailure } from '../../../os/status/status.ts';
import { allSites } from '../breakpoints.ts';
import { describeFrame, type StackFrame } from '../call-stack.ts';
import type { Debugger } from '../debugger.ts';
import { sourceLines, sourceOf, startOf } from '../images.ts';
import type { Stop } from '../stop.ts';
import type { Scope } from '../values/scope.ts';
import { type ConsoleCommand, wholeNumber } from './console-command.ts';
import { lookingCommands, valueLine } from './looking.ts';
import { movingCommands } from './moving.ts';
import { stoppingCommands } from './stopping.ts';

export interface ConsoleHost {
  write(channel: 'output' | 'error', text: string): void;
  /** `detach` lets the program run on; `quit` ends it. */
  leave(how: 'quit' | 'detach'): void;
}

const sessionCommands: ConsoleCommand[] = [
  { names: ['help', 'h', '?'], usage: '[COMMAND]', summary: 'List the commands.', run: printHelp },
  { names: ['detach'], summary: 'Leave, and let the program run on.', run: ({ host }) => host.leave('detach') },
  {
    names: ['quit', 'q', 'exit'],
    summary: 'Leave, and end the program. So does the end of the input.',
    run: ({ host }) => host.leave('quit'),
  },
];

const GROUPS = [movingCommands, stoppingCommands, lookingCommands, sessionCommands];

/** By a name in full, or by the start of just one. */
function commandNamed(word: string): ConsoleCommand {
  const commands = GROUPS.flat();
  const exact = commands.find(({ names }) => names.includes(word));
  const begun = commands.filter(({ names }) => names[0].startsWith(word));
  if (exact || begun.length === 1) return exact ?? begun[0];
  if (begun.length > 1) throw complaint(`"${word}" could be ${begun.map(({ names }) => names[0]).join(' or ')}`);
  throw complaint(`there is no command "${word}"; help lists them`);
}

function printHelp(console: DebugConsole, word: string): void {
  const lineOf = ({ names, usage = '', summary }: ConsoleCommand) =>
    `${`${names.join(', ')} ${usage}`.padEnd(34)} ${summary}`;
  const groups = word === '' ? GROUPS : [[commandNamed(word.toLowerCase())]];
  console.print(groups.map((commands) => commands.map(lineOf).join('\n')).join('\n\n'));
}

export class DebugConsole {
  readonly debugger: Debugger;
  /** What a bare line number and `list` refer to. */
  currentPlace?: { file?: string; line?: number };
  /** Where a further `list` goes on. */
  listedTo?: number;
  displays: string[] = [];
  private lastMove?: ConsoleCommand;
  private repeatsLeft = 0;

  constructor(
    control: Debugger,
    readonly host: ConsoleHost,
  ) {
    this.debugger = control;
  }

  get scope(): Scope {
    return this.debugger.scope();
  }

  print(text: string): void {
    this.host.write('output', `${text}\n`);
  }

  /** A command may leave the node running or searching; `showStop` then says where it arrived. */
  execute(line: string, emptyRepeats: boolean): void {
    this.reporting(() => {
      const [, word, argument] = /^\s*([a-z?-]*)\s*(.*?)\s*$/is.exec(line) ?? [];
      if (argument.startsWith('#') && word === '') return;
      const repeated = emptyRepeats ? this.lastMove : undefined;
      // With a topic, I is short for `info`.
      const name = /^\s*i\s*$/i.test(line) ? 'interact' : (word || argument).toLowerCase();
      const command = line.trim() === '' ? repeated : commandNamed(name);
      this.lastMove = command?.repeats ? command : undefined;
      this.repeatsLeft = command?.repeats && argument !== '' ? wholeNumber(argument, 'how many times') - 1 : 0;
      command?.run(this, argument);
    });
  }

  /** Does the next part of a command such as `next 3`. False if there is none. */
  goOn(): boolean {
    if (this.repeatsLeft <= 0) return false;
    this.repeatsLeft--;
    this.reporting(() => this.lastMove?.run(this, ''));
    return true;
  }

  showStop(stop: Stop): void {
    const { frame } = this.scope;
    if (stop.reason !== 'step' && stop.reason !== 'breakpoint') this.repeatsLeft = 0;
    if (stop.message !== '') this.print(`${stop.message}.`);
    if (stop.reason === 'program-start' || !frame) this.currentPlace = this.mainPlace() ?? this.currentPlace;
    if (frame && stop.reason !== 'program-start') {
      this.print(describeFrame(frame) + (frame.interrupt ? `, in an interrupt from unit ${frame.interrupt.unit}` : ''));
      this.showLineOf(frame);
    }
    const place = this.debugger.breakpoints.find(({ id }) => id === stop.breakpoint)?.place;
    const watched = place?.kind === 'watch' && place.label !== undefined ? [place.label] : [];
    // Not every name has a meaning at every stop.
    for (const expression of [...watched, ...this.displays]) attempt(() => this.print(valueLine(this, expression)));
  }

  showLineOf({ file, line }: StackFrame): void {
    if (file === undefined || line === undefined) return;
    this.currentPlace = { file, line };
    this.listedTo = undefined;
    this.showLines(file, line, 1);
  }

  /** False if there is not even the first. */
  showLines(file: string, first: number, count: number): boolean {
    const lines = sourceLines(this.debugger.kernel, file)?.slice(first - 1, first - 1 + count) ?? [];
    for (const [index, text] of lines.entries()) this.print(`${String(first + index).padStart(5)}  ${text}`);
    return lines.length > 0;
  }

  private mainPlace(): DebugConsole['currentPlace'] {
    const { kernel, process } = this.debugger;
    const image = kernel.findProcess(process)?.images.at(-1);
    const start = image && startOf(image);
    const name = image && start !== undefined ? sourceOf(image).routinesAt(start).at(-1)?.name : undefined;
    return name === undefined ? undefined : allSites(kernel, { kind: 'routine', name }).at(-1);
  }

  private reporting(action: () => void): void {
    const { failure } = attempt(action);
    if (!failure) return;
    this.repeatsLeft = 0;
    this.host.write('error', `?(debug) ${describeFailure(failure)}\n`);
  }
}
