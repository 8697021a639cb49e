// Asks whether a command should act on a name.
import { Suspend, stepAgain } from '../../os/process/task.ts';
import { STDERR, STDIN } from '../../os/streams/streams.ts';
import type { CommandContext } from '../command.ts';
import { errorPairOf } from '../interpreter/diversion.ts';
import { matchOption } from '../options.ts';

export interface Querying {
  asked?: boolean;
  /** After the answer `g`. */
  goingOn?: boolean;
  /** What an empty answer means. */
  defaultAnswer?: string;
}

export function askAbout(name: string, state: Querying, context: CommandContext): 'yes' | 'no' | 'quit' | Suspend {
  const { streams, process } = context;
  // Standard input may hold the rest of a script, so only a person or a redirected error input is asked.
  const keyboard = [STDIN, STDERR].find((id) => process.foreground && streams.isInteractive(id));
  const source = errorPairOf(streams) ? STDERR : keyboard;
  if (state.goingOn || source === undefined) return 'yes';
  if (!state.asked) context.printError(`${name} ? `);
  const line = streams.readLine(source);
  state.asked = line instanceof Suspend;
  if (line instanceof Suspend) return line;
  if (line === null) return 'quit';
  const [answer, setting = ''] = (line.trim() || (state.defaultAnswer ?? '')).split(/\s+/);
  state.goingOn = matchOption(answer, 'g[o]');
  if (state.goingOn || matchOption(answer, 'y[es]')) return 'yes';
  if (matchOption(answer, 'n[o]')) return 'no';
  if (matchOption(answer, 'q[uit]')) return 'quit';
  if (matchOption(answer, 'd[efault]') && /^(y|yes|n|no|none)$/i.test(setting)) {
    state.defaultAnswer = setting.toLowerCase() === 'none' ? undefined : setting;
  } else {
    context.printError('Answer y, n, q (quit), g (go on without asking), or d yes, d no or d none.\n');
  }
  return stepAgain();
}
