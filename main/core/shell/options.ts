// Options are words, in either letter case. A command's table of options is both its help and its grammar.

import type { Suspend } from '../os/process/task.ts';
import { CommandLineStatus } from '../os/status/codes.ts';
import { complaint, StatusError } from '../os/status/status.ts';
import { parseDecimal } from '../support/typed-text.ts';
import { type Command, type CommandContext, defineCommand } from './command.ts';
import { usageLine } from './help-pages.ts';

/** Whether `word` is the option documented as `-q[uit]`: all of the first part, and any start of the bracketed one. */
export function matchOption(word: string, form: string): boolean {
  const [required, optional = ''] = form.toLowerCase().split(/[[\]]/);
  const lower = word.toLowerCase();
  return lower.startsWith(required) && optional.startsWith(lower.slice(required.length));
}

/** A lone `-` and a negative number are not options. */
export const isOption = (word: string): boolean => /^-[a-z]/i.test(word);

/**
 * A command's arguments, sorted by its table of options. After an option's name, `x` is a value, `[x]` an optional
 * one and `x...` all up to the next option. Options are asked for by their shortest form, as `-q`.
 */
export class Options {
  /** The arguments that are neither options nor their values. */
  readonly names: string[] = [];
  private readonly given = new Map<string, string[]>();

  constructor(words: readonly string[], table: readonly [string, string][]) {
    const forms = table.map(([form]) => form.split(' '));
    const rest = [...words].reverse();
    const valueFollows = () => rest.length > 0 && !isOption(rest[rest.length - 1]);
    for (let word = rest.pop(); word !== undefined; word = rest.pop()) {
      if (!isOption(word)) {
        this.names.push(word);
        continue;
      }
      const subject = word;
      const [form, operand = ''] = forms.find(([each]) => matchOption(subject, each)) ?? [];
      if (form === undefined) throw new StatusError(CommandLineStatus.unrecognizedKeyword, { subject });
      const key = form.replace(/\[.*/, '');
      const values = this.given.get(key) ?? [];
      const required = operand !== '' && !operand.startsWith('[');
      if (required && rest.length === 0) throw new StatusError(CommandLineStatus.notEnoughArguments, { subject });
      if (required || (operand !== '' && valueFollows())) values.push(...rest.splice(-1));
      while (operand.endsWith('...') && valueFollows()) values.push(...rest.splice(-1));
      this.given.delete(key);
      this.given.set(key, values);
    }
  }

  has(option: string): boolean {
    return this.given.has(option);
  }

  /** Of options that exclude each other, the one given last. */
  choice<Key extends string>(...options: Key[]): Key | undefined {
    return [...this.given.keys()].findLast((key): key is Key => options.includes(key as Key));
  }

  values(option: string): string[] {
    return this.given.get(option) ?? [];
  }

  value(option: string): string | undefined {
    return this.values(option).at(-1);
  }

  count(option: string): number | undefined {
    const text = this.value(option);
    if (text === undefined) return undefined;
    const count = parseDecimal(text);
    if (count === undefined) throw new StatusError(CommandLineStatus.invalidDecimal, { subject: text });
    return count;
  }
}

export interface Utility<Memo> extends Omit<Command<Memo>, 'run'> {
  /** How many names it takes: the fewest, and the most if there is a limit. */
  names: [least: number, most?: number];
  run(context: CommandContext<Memo>, options: Options): number | Suspend;
}

const parsedOptions = new WeakMap<readonly string[], Options>();

/** A command whose arguments are parsed by the options in its help. */
export function defineUtility<Memo = unknown>({ names, run, ...command }: Utility<Memo>): Command {
  const [least, most = Infinity] = names;
  const { help } = command;
  return defineCommand<Memo>({
    ...command,
    run(context) {
      const options = parsedOptions.get(context.arguments) ?? new Options(context.arguments, help.options ?? []);
      parsedOptions.set(context.arguments, options);
      const usage = usageLine(command);
      if (options.names.length < least) throw complaint(`an argument is missing; ${usage}`);
      if (options.names.length > most) throw complaint(`one argument too many; ${usage}`, options.names[most]);
      return run(context, options);
    },
  });
}
