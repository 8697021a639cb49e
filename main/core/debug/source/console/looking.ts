// The console's commands that show the stopped program, and the one that changes it.
import { attempt, complaint, describeFailure } from '../../../os/status/status.ts';
import { hex } from '../../../support/text.ts';
import { allSites } from '../breakpoints.ts';
import { describeFrame, type StackFrame } from '../call-stack.ts';
import { instructionsAround } from '../disassembly.ts';
import { assignment } from '../values/assign.ts';
import { evaluate } from '../values/evaluate.ts';
import { formatValue } from '../values/format.ts';
import type { NamedValue } from '../values/scope.ts';
import { peekMemory, readScalar } from '../values/storage.ts';
import { isScalar, typeName } from '../values/value.ts';
import { viewRegisters } from '../values/views.ts';
import type { DebugConsole } from './console.ts';
import { type ConsoleCommand, wholeNumber } from './console-command.ts';
import { describeBreakpoint, parsePlace } from './stopping.ts';

const LISTED_LINES = 10;
const DUMP = { row: 16, usual: 64, most: 4096 };
const INSTRUCTIONS_AROUND = 8;

export function valueLine({ scope }: DebugConsole, argument: string): string {
  const expression = argument.replace(/^\/[xd]\s*/, '');
  return `${expression} = ${formatValue(scope, evaluate(expression, scope), { hexadecimal: argument.startsWith('/x') })}`;
}

function printVariables(console: DebugConsole, variables: NamedValue[]): void {
  for (const { name, value } of variables) {
    const formatted = attempt(() => formatValue(console.scope, value));
    console.print(`${name} = ${formatted.failure ? `<${describeFailure(formatted.failure)}>` : formatted.value}`);
  }
  if (variables.length === 0) console.print('No variables. Only code compiled with -dbs or -dba shows them.');
}

const TOPICS: Record<string, (console: DebugConsole) => void> = {
  breakpoints(console) {
    const lines = console.debugger.breakpoints.map((each) => describeBreakpoint(console, each));
    console.print(lines.join('\n') || 'No breakpoints.');
  },
  locals: (console) => printVariables(console, console.scope.locals),
  args: (console) =>
    printVariables(
      console,
      console.scope.locals.filter(({ isParameter }) => isParameter),
    ),
  globals: (console) => printVariables(console, console.scope.globals),
  registers(console) {
    const lines = viewRegisters(console.scope).map(({ name, text }) => `${name.padEnd(4)}${text}`);
    console.print(lines.join('\n') || 'No program is running.');
  },
};

const frameLine = (frame: StackFrame, index: number) =>
  `#${index}  ${describeFrame(frame)}${frame.inlineDepth > 0 ? ' (inlined)' : ''}`;

function printStack(console: DebugConsole): void {
  const { stack } = console.debugger;
  for (const [index, frame] of stack.entries()) {
    console.print(frameLine(frame, index));
    if (frame.interrupt && !stack.at(index + 1)?.interrupt)
      console.print(`    --- interrupt from unit ${frame.interrupt.unit} ---`);
  }
  if (stack.length === 0) console.print('No program is running.');
}

function selecting(frameOf: (selected: number, argument: string) => number): ConsoleCommand['run'] {
  return (console, argument) => {
    const index = frameOf(console.debugger.selectedFrame, argument);
    if (index < 0) throw complaint('this is the innermost frame');
    console.debugger.selectFrame(index);
    const frame = console.debugger.stack[index];
    console.print(frameLine(frame, index));
    console.showLineOf(frame);
  };
}

const frameCount = (argument: string) => wholeNumber(argument || '1', 'a number of frames');

function list(console: DebugConsole, argument: string): void {
  const place = argument === '' ? undefined : parsePlace(console, argument);
  const [site] = place ? allSites(console.debugger.kernel, place) : [];
  const chosen = place?.kind === 'line' ? { file: site?.file ?? place.file, line: place.line } : site;
  const { file, line = 1 } = (place ? chosen : console.currentPlace) ?? {};
  if (file === undefined) throw complaint('there is no source to list there');
  const first = (place ? undefined : console.listedTo) ?? Math.max(1, line - LISTED_LINES / 2);
  if (!console.showLines(file, first, LISTED_LINES))
    throw complaint(`there is no line ${first} of ${file} on this node`);
  console.currentPlace = { file, line };
  console.listedTo = first + LISTED_LINES;
}

function dump(console: DebugConsole, argument: string): void {
  const { scope } = console;
  const [expression, count] = argument.split(/,\s*(?=\d+$)/);
  const value = evaluate(expression, scope);
  const start =
    !isScalar(value.type) && value.location.kind === 'memory'
      ? value.location.address
      : Number(readScalar(scope, value)) >>> 0;
  const length = Math.min(DUMP.most, count === undefined ? DUMP.usual : Number(count));
  for (let offset = 0; offset < length; offset += DUMP.row) {
    const row = Array.from(
      { length: Math.min(DUMP.row, length - offset) },
      (_, index) => peekMemory(scope, start + offset + index, 1)?.[0],
    );
    const digits = row.map((byte) => (byte === undefined ? '--' : hex(byte, 2))).join(' ');
    const text = String.fromCharCode(...row.map((byte) => byte ?? 0)).replace(/[^ -~]/g, '.');
    console.print(`${hex(start + offset, 8)}  ${digits.padEnd(3 * DUMP.row)} ${text}`);
  }
}

function printInstructions(console: DebugConsole): void {
  const { frame, kernel } = console.scope;
  if (!frame) throw complaint('no program is running');
  const all = instructionsAround(kernel, frame);
  const here = all.findLastIndex(({ address }) => address <= frame.address);
  for (const each of all.slice(Math.max(0, here - INSTRUCTIONS_AROUND), here + INSTRUCTIONS_AROUND + 1)) {
    const line = each.line === undefined ? '' : `line ${each.line}`;
    console.print(
      `${each === all[here] ? '=>' : '  '} ${hex(each.address, 8)}  ${each.text.padEnd(36)}${line}`.trimEnd(),
    );
  }
}

export const lookingCommands: ConsoleCommand[] = [
  {
    names: ['print', 'p'],
    usage: '[/x] EXPRESSION',
    summary: "Show a value, written in Pascal's or C's notation.",
    run: (console, argument) => console.print(valueLine(console, argument)),
  },
  {
    names: ['set'],
    usage: 'VARIABLE = VALUE',
    summary: 'Change a variable, memory or a register. In the past, this starts a new future.',
    run(console, argument) {
      const [, target, value] = /^(?:var(?:iable)?\s+(?=[\w$*(]))?(.+?)\s*:?=\s*(.+)$/.exec(argument) ?? [];
      if (value === undefined) throw complaint('write set VARIABLE = VALUE');
      console.debugger.poke(assignment(console.scope, target, value));
    },
  },
  {
    names: ['display'],
    usage: '[EXPRESSION]',
    summary: 'Show a value at every stop; alone, show none any more.',
    run(console, expression) {
      if (expression !== '') console.print(valueLine(console, expression));
      console.displays = expression === '' ? [] : [...console.displays, expression];
    },
  },
  {
    names: ['whatis'],
    usage: 'EXPRESSION',
    summary: 'Show its type.',
    run: (console, expression) =>
      console.print(typeName(evaluate(expression, console.scope).type, console.scope.language)),
  },
  { names: ['x'], usage: 'ADDRESS [, LENGTH]', summary: 'Show memory in hexadecimal and as text.', run: dump },
  {
    names: ['info', 'i'],
    usage: 'TOPIC',
    summary: `Show ${Object.keys(TOPICS).join(', ')}.`,
    run(console, argument) {
      const topic = Object.keys(TOPICS).find((name) => argument !== '' && name.startsWith(argument.toLowerCase()));
      if (!topic) throw complaint(`info takes ${Object.keys(TOPICS).join(', ')}`);
      TOPICS[topic](console);
    },
  },
  { names: ['backtrace', 'bt', 'tb', 'where'], summary: 'Show the call stack.', run: printStack },
  {
    names: ['frame', 'f'],
    usage: '[NUMBER]',
    summary: 'Select a frame of it.',
    run: selecting((selected, argument) => (argument ? wholeNumber(argument, "a frame's number") : selected)),
  },
  {
    names: ['up'],
    usage: '[COUNT]',
    summary: 'Select the caller.',
    run: selecting((selected, argument) => selected + frameCount(argument)),
  },
  {
    names: ['down'],
    usage: '[COUNT]',
    summary: 'Select the routine that it called.',
    run: selecting((selected, argument) => selected - frameCount(argument)),
  },
  { names: ['list', 'l'], usage: '[PLACE]', summary: 'Show source.', run: list },
  { names: ['disassemble'], summary: 'Show the instructions here.', run: printInstructions },
];
