// args, eqs, true and false; and exit, next, return and logout, which leave loops and shells.
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { type CommandContext, defineCommand } from '../../command.ts';
import { truthSeverity } from '../../interpreter/construct.ts';
import { type Scope, scopeOf } from '../../interpreter/scope.ts';
import { defineUtility, matchOption } from '../../options.ts';

const args = defineCommand({
  name: 'args',
  internal: true,
  help: {
    longName: 'arguments',
    summary: 'Print each argument on a line of its own.',
    usage: '[-err] [text...]',
    options: [['-err[out]', 'Print on error output.']],
    examples: ["args 'This is one line.'", 'args (( 6 * 7 ))'],
  },
  run(context) {
    const words = context.arguments.filter((word) => !matchOption(word, '-err[out]'));
    const text = words.map((word) => `${word}\n`).join('');
    if (words.length < context.arguments.length) context.printError(text);
    else context.print(text);
    return Severity.ok;
  },
});

const eqs = defineCommand({
  name: 'eqs',
  internal: true,
  help: {
    longName: 'equal_strings',
    summary: 'Be true if two strings are equal, and false otherwise.',
    usage: '[string [string]]',
    description: 'A string that is left out is empty, so "eqs ^1" is true when a script has no arguments.',
    examples: ["if eqs ^1 '-c' then args compiling endif"],
    seeAlso: ['if'],
  },
  run({ arguments: [first = '', second = '', extra] }) {
    if (extra !== undefined) throw complaint('one argument too many; it compares two strings', extra);
    return truthSeverity(first === second);
  },
});

const constants = [true, false].map((truth) =>
  defineUtility({
    name: String(truth),
    internal: true,
    help: { longName: String(truth), summary: `Do nothing, and be ${truth}.`, usage: '', seeAlso: ['severity'] },
    names: [0, 0],
    run: () => truthSeverity(truth),
  }),
);

function jump({ process }: CommandContext, kind: Scope['jump'], severity: number = Severity.ok): number {
  scopeOf(process).jump = kind;
  return severity;
}

const exit = defineUtility({
  name: 'exit',
  internal: true,
  help: {
    longName: 'exit',
    summary: 'Leave the innermost loop or, outside a loop, the shell.',
    usage: '[number]',
    description:
      'With a number it ends the script, as in Unix: "exit 0" is "return", and any other is "return -error".',
    seeAlso: ['for', 'while', 'next', 'return'],
  },
  names: [0, 1],
  run(context, { names: [number] }) {
    if (number === undefined) return jump(context, 'exit');
    if (!/^-?\d+$/.test(number)) throw complaint('not a number', number);
    return jump(context, 'return', Number(number) === 0 ? Severity.ok : Severity.error);
  },
});

const next = defineUtility({
  name: 'next',
  internal: true,
  help: {
    longName: 'next',
    summary: 'Start the next pass of the innermost loop.',
    usage: '',
    seeAlso: ['for', 'while'],
  },
  names: [0, 0],
  run: (context) => jump(context, 'next'),
});

/** By severity. */
export const SEVERITY_OPTIONS: [string, string][] = [
  ['-ok', 'Severity 0.'],
  ['-f[alse]', 'Severity 1.'],
  ['-w[arning]', 'Severity 2.'],
  ['-e[rror]', 'Severity 3.'],
  ['-o[utinv]', 'Severity 4: the output is invalid.'],
  ['-i[ntfatal]', 'Severity 5: an internal error.'],
  ['-p[gmflt]', 'Severity 6: a program faulted.'],
  ['-m[ax_severity]', 'Severity 15.'],
];

export function severityAmong(words: readonly string[]): number | undefined {
  const index = SEVERITY_OPTIONS.findIndex(([form]) => words.some((word) => matchOption(word, form)));
  if (index < 0) return undefined;
  return index > Severity.programFaulted ? Severity.maximum : index;
}

const returnCommand = defineUtility({
  name: 'return',
  internal: true,
  help: {
    longName: 'return',
    summary: 'End a script with a severity, by default ok.',
    usage: '[-ok | -true | -false | -warning | -error]',
    options: [['-t[rue]', 'Severity 0.'], ...SEVERITY_OPTIONS],
    seeAlso: ['severity', 'abtsev'],
  },
  names: [0, 0],
  run: (context) => jump(context, 'return', severityAmong(context.arguments)),
});

const logout = defineUtility({
  name: 'logout',
  internal: true,
  help: { longName: 'log_out', summary: 'End this shell, as an end of file does.', usage: '', seeAlso: ['exit'] },
  names: [0, 0],
  run: (context) => jump(context, 'return'),
});

export const basicCommands = [args, eqs, ...constants, exit, next, returnCommand, logout];
