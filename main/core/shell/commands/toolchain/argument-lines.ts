// How `bind` and `lbr` take their arguments: from the command line and then, after a lone `-` or when there are none,
// from standard input, until `-end` or a blank line.
import { Suspend } from '../../../os/process/task.ts';
import { attempt, complaint } from '../../../os/status/status.ts';
import { STDIN } from '../../../os/streams/streams.ts';
import { ObjectFormatError } from '../../../toolchain/elf/object-file.ts';
import type { CommandContext } from '../../command.ts';

export interface Dialogue {
  started?: boolean;
  /** `-end` or `-quit` has been seen, or no more lines were asked for. */
  ended?: boolean;
  failed?: boolean;
}

const WORD = /\{[^}]*\}?|#.*|'([^']*)'|"([^"]*)"|([^ \t-\r{]+)/g;

/** Braces enclose a comment, and so does `#` to the end of the line. */
function wordsOf(line: string): string[] {
  return [...line.matchAll(WORD)].flatMap(([, single, double, bare]) => single ?? double ?? bare ?? []);
}

/** Hands each line's words to `takeLine`. Returns nothing once there are no more. */
export function readArgumentLines(
  context: CommandContext,
  dialogue: Dialogue,
  takeLine: (words: string[]) => void,
): Suspend | undefined {
  const take = (words: string[], isForgiven: boolean) => {
    const { failure } = attempt(() => takeLine(words));
    if (!failure) return;
    context.report(failure);
    // The rest is still read, or the shell would take those lines for commands.
    dialogue.failed ||= !isForgiven;
    dialogue.ended ||= words.some((word) => word.toLowerCase() === '-end');
  };
  if (!dialogue.started) {
    dialogue.started = true;
    const words = context.arguments.filter((word) => word !== '-');
    take(words, false);
    dialogue.ended ||= words.length > 0 && words.length === context.arguments.length;
    // Nobody wants to type on when the result is already lost.
    dialogue.ended ||= dialogue.failed && context.streams.isInteractive(STDIN);
  }
  while (!dialogue.ended) {
    const line = context.readLine('*');
    if (line instanceof Suspend) return line;
    if (line === null || line.trim() === '') break;
    const words = wordsOf(line).filter((word) => word !== '-');
    // A person sees the complaint, and can type the line again.
    take(words, context.streams.isInteractive(STDIN));
  }
  return undefined;
}

/** Turns a complaint about an object's format into one about the file. */
export function aboutFile<Result>(pathname: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof ObjectFormatError ? complaint(error.message, pathname) : error;
  }
}

export const isSystemGlobal = ({ kernel: { catalogue } }: CommandContext, name: string): boolean =>
  catalogue.routines.has(name) || catalogue.variables.has(name);
