// The commands that read, list, test, delete and export variables.
import { Suspend, stepAgain } from '../../../os/process/task.ts';
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { STDIN } from '../../../os/streams/streams.ts';
import { setEntry } from '../../../support/plain-data.ts';
import type { CommandContext } from '../../command.ts';
import { truthSeverity } from '../../interpreter/construct.ts';
import { assignVariable, checkVariableCount, checkVariableText, scopeOf, variableIn } from '../../interpreter/scope.ts';
import { inferValue, toBoolean, toInteger } from '../../interpreter/values.ts';
import { defineUtility, matchOption, type Options } from '../../options.ts';
import { isVariableName, type Value } from '../../syntax/tree.ts';

const PROMPT_OPTION: [string, string] = ['-p[rompt] text', 'Show this first, if a person is typing.'];
const AT_END_OF_FILE = 'It is false at the end of the input.';

function variableNames({ names }: Options): string[] {
  const wrong = names.find((name) => !isVariableName(name));
  if (wrong !== undefined) throw complaint('not the name of a variable', wrong);
  return names;
}

function existingValue({ process }: CommandContext, name: string): Value {
  const value = variableIn(process, name);
  if (value === undefined) throw complaint('no such variable', name);
  return value;
}

function converterFor(type: string | undefined): (text: string) => Value {
  if (type === undefined || matchOption(type, 'any')) return inferValue;
  if (matchOption(type, 'int[eger]')) return toInteger;
  if (matchOption(type, 'bool[ean]')) return toBoolean;
  if (matchOption(type, 'str[ing]')) return String;
  throw complaint('the type is int, str or bool', type);
}

/** Reads one line, and gives each variable its piece of it. */
function readPieces(context: CommandContext, options: Options, split: (line: string, count: number) => Value[]) {
  const names = variableNames(options);
  const line = context.readLine(options.value('-p'));
  if (line === null || line instanceof Suspend) return line ?? Severity.false;
  const values = split(line, names.length);
  for (const [index, name] of names.entries()) assignVariable(context.process, name, values[index] ?? '');
  return Severity.ok;
}

/** The last piece is the rest of the line. */
function splitWords(line: string, count: number): string[] {
  const words = [...line.matchAll(/\S+/g)];
  const piece = (index: number) => (index < count - 1 ? words[index][0] : line.slice(words[index].index).trimEnd());
  return Array.from({ length: count }, (_, index) => (index < words.length ? piece(index) : ''));
}

const read = defineUtility({
  name: 'read',
  internal: true,
  help: {
    longName: 'read',
    summary: 'Read a line of standard input, and set variables to its words.',
    usage: '[-p text] [-type int | str | bool] variable...',
    description: `The last variable takes the rest of the line. ${AT_END_OF_FILE}`,
    options: [PROMPT_OPTION, ['-t[ype] type', 'Insist on integers (int) or Booleans (bool), or keep strings (str).']],
    examples: ["read -p 'Unit: ' -type int unit"],
    seeAlso: ['readln', 'readc', 'variables'],
  },
  names: [1],
  run(context, options) {
    const convert = converterFor(options.value('-t'));
    return readPieces(context, options, (line, count) => splitWords(line, count).map((word) => convert(word)));
  },
});

const readln = defineUtility<{ index: number }>({
  name: 'readln',
  internal: true,
  help: {
    longName: 'read_line',
    summary: 'Set each variable to a whole line of standard input.',
    usage: '[-p text] variable...',
    description: AT_END_OF_FILE,
    options: [PROMPT_OPTION],
    examples: ['while readln line do args (( ^line )) enddo < notes'],
    seeAlso: ['read', 'variables'],
  },
  names: [1],
  run(context, options) {
    const names = variableNames(options);
    const { index = 0 } = context.memo;
    const line = context.readLine(options.value('-p'));
    if (line === null || line instanceof Suspend) return line ?? Severity.false;
    assignVariable(context.process, names[index], line);
    context.memo.index = index + 1;
    return index + 1 < names.length ? stepAgain() : Severity.ok;
  },
});

const readc = defineUtility<{ index: number }>({
  name: 'readc',
  internal: true,
  help: {
    longName: 'read_character',
    summary: 'Set each variable to a character of standard input.',
    usage: '[-p text] variable...',
    description: `From a terminal it takes a whole line, and drops what is left of it. ${AT_END_OF_FILE}`,
    options: [PROMPT_OPTION],
    seeAlso: ['read', 'variables'],
  },
  names: [1],
  run(context, options) {
    const { streams, process, memo } = context;
    // What was left of a typed line would be run as a command.
    if (streams.terminalOf(STDIN) !== undefined) return readPieces(context, options, (line) => [...line]);
    const names = variableNames(options);
    const { index = 0 } = memo;
    const bytes = streams.read(STDIN, { limit: 1 });
    if (bytes === null || bytes instanceof Suspend) return bytes ?? Severity.false;
    assignVariable(process, names[index], String.fromCharCode(bytes[0]));
    memo.index = index + 1;
    return index + 1 < names.length ? stepAgain() : Severity.ok;
  },
});

const lvar = defineUtility({
  name: 'lvar',
  internal: true,
  help: {
    longName: 'list_variables',
    summary: 'List variables with their types and values.',
    usage: '[variable...]',
    seeAlso: ['variables'],
  },
  names: [0],
  run(context, { names }) {
    const { environment } = context.process;
    const all = new Set([...Object.keys(scopeOf(context.process).variables), ...Object.keys(environment)]);
    for (const name of names.length > 0 ? names : [...all].sort()) {
      const value = existingValue(context, name);
      const type = typeof value === 'number' ? 'integer' : typeof value;
      context.print(`${type.padEnd(7)} ${name} = ${value}${Object.hasOwn(environment, name) ? '  (exported)' : ''}\n`);
    }
    return Severity.ok;
  },
});

const dlvar = defineUtility({
  name: 'dlvar',
  internal: true,
  help: { longName: 'delete_variable', summary: 'Delete variables.', usage: 'variable...', seeAlso: ['variables'] },
  names: [1],
  run(context, { names }) {
    for (const name of names) {
      existingValue(context, name);
      delete scopeOf(context.process).variables[name];
      delete context.process.environment[name];
    }
    return Severity.ok;
  },
});

const existvar = defineUtility({
  name: 'existvar',
  internal: true,
  help: {
    longName: 'exist_variable',
    summary: 'Be true if every variable exists, and false otherwise.',
    usage: 'variable...',
    seeAlso: ['variables'],
  },
  names: [1],
  run: ({ process }, { names }) => truthSeverity(names.every((name) => variableIn(process, name) !== undefined)),
});

const exportCommand = defineUtility({
  name: 'export',
  internal: true,
  help: {
    longName: 'export',
    summary: "Put variables in the process's environment.",
    usage: 'variable...',
    description: 'Programs, links and new processes see the environment. Later assignments reach it too.',
    examples: ['DRIVER := bm; export DRIVER'],
    seeAlso: ['variables', 'crl'],
  },
  names: [1],
  run({ process }, options) {
    for (const name of variableNames(options)) {
      const value = String(variableIn(process, name) ?? '');
      if (!Object.hasOwn(process.environment, name)) checkVariableCount(process.environment);
      checkVariableText(process, name.length + value.length);
      setEntry(process.environment, name, value);
    }
    return Severity.ok;
  },
});

export const variableCommands = [read, readln, readc, lvar, dlvar, existvar, exportCommand];
