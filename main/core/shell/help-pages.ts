// Lays out a command's declaration as its help page.
import { fill, PAGE_WIDTH } from '../support/wording.ts';
import type { Command } from './command.ts';

export const HELP_DIRECTORY = '/sys/help';
/** The release of Domain/OS whose behaviour the commands follow. */
export const RELEASE = '10.2';
const INDENT = '  ';
const WIDEST_TERM = 24;

export function definitions(entries: readonly (readonly [string, string])[]): string {
  const width = Math.max(0, ...entries.map(([term]) => term.length).filter((length) => length <= WIDEST_TERM)) + 2;
  const indent = INDENT + ' '.repeat(width);
  const layOut = ([term, meaning]: readonly [string, string]) =>
    term.length > WIDEST_TERM
      ? `${INDENT}${term}\n${fill(meaning, indent)}`
      : fill(meaning, indent, INDENT + term.padEnd(width));
  return entries.map(layOut).join('\n');
}

/** Names in as many columns as fit, reading across. Whole lines. */
export function inColumns(names: readonly string[]): string {
  const width = names.reduce((widest, name) => Math.max(widest, name.length), 0) + 3;
  const perLine = Math.max(1, Math.floor(PAGE_WIDTH / width));
  const endsLine = (index: number) => (index + 1) % perLine === 0 || index === names.length - 1;
  return names.map((name, index) => (endsLine(index) ? `${name}\n` : name.padEnd(width))).join('');
}

const versionLine = ({ name, help }: Command) => `${RELEASE};${name} (${help.longName}), Backplane\n`;

export const usageLine = ({ name, help }: Pick<Command, 'name' | 'help'>): string =>
  `usage: ${name} ${help.usage}`.trimEnd();

export function commandPage(command: Command): string {
  const { longName, summary, description, options, examples, seeAlso } = command.help;
  const sections = {
    DESCRIPTION: description && fill(description, INDENT),
    OPTIONS: options?.length && definitions(options),
    EXAMPLES: examples?.map((example) => example.replace(/^/gm, INDENT)).join('\n'),
    'SEE ALSO': seeAlso?.length && fill(seeAlso.join(', '), INDENT),
  };
  const title = fill(`${command.name} (${longName}) -- ${summary}`, '');
  const body = Object.entries(sections).map(([heading, text]) => (text ? `\n${heading}\n${text}\n` : ''));
  return `${versionLine(command)}${title}\n${usageLine(command)}\n${body.join('')}`;
}

export function commandIndex(commands: readonly Command[]): string {
  const entries = commands.map(({ name, help }) => [name, help.summary] as const);
  entries.sort(([left], [right]) => (left < right ? -1 : 1));
  return `commands -- Every command. "help NAME" tells more about one.\n\n${definitions(entries)}\n`;
}

/** The answer to `-help`, `-usage` or `-version`; nothing for any other argument. */
export function describeCommand(command: Command, argument: string): string | undefined {
  switch (argument.toLowerCase()) {
    case '-help':
      return commandPage(command);
    case '-usage':
      return `${usageLine(command)}\n`;
    case '-version':
      return versionLine(command);
    default:
      return undefined;
  }
}
