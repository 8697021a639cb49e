// The console's commands that say where to stop.
import { complaint } from '../../../os/status/status.ts';
import {
  allSites,
  type Breakpoint,
  type BreakpointPlace,
  describePlace,
  type WatchedAccess,
  type WatchPlace,
} from '../breakpoints.ts';
import { evaluate } from '../values/evaluate.ts';
import { readScalar, spanOf } from '../values/storage.ts';
import type { DebugConsole } from './console.ts';
import { type ConsoleCommand, wholeNumber } from './console-command.ts';

/** `FILE:LINE`, `LINE`, `ROUTINE` or `*ADDRESS`; with nothing, the current line. */
export function parsePlace(console: DebugConsole, text: string): BreakpointPlace {
  const { scope } = console;
  const { frame } = scope;
  if (text === '' && frame?.file !== undefined && frame.line !== undefined) {
    return { kind: 'line', file: frame.file, line: frame.line };
  }
  if (text.startsWith('*')) {
    return { kind: 'address', address: Number(readScalar(scope, evaluate(text.slice(1), scope))) >>> 0 };
  }
  const [, named, line] = /^(?:(.+):)?(\d{1,9})$/.exec(text) ?? [];
  if (line === undefined) {
    if (!/^[\w$]+$/.test(text)) throw complaint('give a place: FILE:LINE, LINE, ROUTINE or *ADDRESS');
    return { kind: 'routine', name: text };
  }
  const file = named ?? console.currentPlace?.file;
  if (file === undefined) throw complaint('there is no current file; give FILE:LINE');
  return { kind: 'line', file, line: Number(line) };
}

export function bytesNamed({ scope }: DebugConsole, expression: string): WatchPlace {
  const value = evaluate(expression, scope);
  if (value.location.kind !== 'memory') throw complaint(`${expression} is not in memory; with -dba every variable is`);
  const length = Math.max(1, spanOf(value));
  return { kind: 'watch', space: scope.space, address: value.location.address, length, label: expression };
}

export function describeBreakpoint(
  { debugger: { kernel } }: DebugConsole,
  { id, place, condition, enabled }: Breakpoint,
): string {
  const isInCode = place.kind === 'line' || place.kind === 'routine';
  const [site] = allSites(kernel, place);
  const at = site?.file === undefined ? '' : describePlace({ kind: 'line', file: site.file, line: site.line ?? 0 });
  const where = place.kind === 'line' && at ? at : describePlace(place) + (at && `, ${at}`);
  const remarks = [
    condition && ` if ${condition}`,
    isInCode && !site && ' (pending: no code that is loaded has it)',
    !enabled && ' (disabled)',
  ];
  const title = `${place.kind === 'watch' ? 'Watchpoint' : 'Breakpoint'} ${id}`;
  return `${title} ${isInCode || place.kind === 'address' ? 'at' : 'on'} ${where}${remarks.filter(Boolean).join('')}`;
}

function adding(placeOf: (console: DebugConsole, text: string) => BreakpointPlace): ConsoleCommand['run'] {
  return (console, argument) => {
    const [text, condition] = argument.split(/(?:^|\s+)if\s+/, 2);
    console.print(describeBreakpoint(console, console.debugger.addBreakpoint(placeOf(console, text), condition)));
  };
}

const watching = (access: WatchedAccess) => adding((console, text) => ({ ...bytesNamed(console, text), access }));

function parseEvent(_console: DebugConsole, text: string): BreakpointPlace {
  const [event, card, register] = text.toLowerCase().split(/[\s.]+/);
  if (event === 'interrupt' && /^\d+$/.test(card)) return { kind: 'event', event, unit: Number(card) };
  if (event === 'interrupt' || event === 'dma') return { kind: 'event', event, card };
  if (event === 'register') return { kind: 'event', event, card, register };
  if (event === 'read' || event === 'write') return { kind: 'event', event: 'register', card, register, access: event };
  throw complaint('catch takes interrupt [UNIT], dma [CARD], or register, read or write [CARD [REGISTER]]');
}

/** With no numbers, it acts on all. */
function forEachBreakpoint(act: (console: DebugConsole, id: number) => void): ConsoleCommand['run'] {
  return (console, argument) => {
    const given = argument.split(/\s+/).filter(Boolean);
    const ids = given.map((word) => wholeNumber(word, "a breakpoint's number"));
    for (const id of ids.length > 0 ? ids : console.debugger.breakpoints.map((each) => each.id)) act(console, id);
  };
}

export const stoppingCommands: ConsoleCommand[] = [
  {
    names: ['break', 'b'],
    usage: '[PLACE] [if CONDITION]',
    summary: 'Stop at FILE:LINE, LINE, ROUTINE or *ADDRESS.',
    run: adding(parsePlace),
  },
  {
    names: ['watch', 'w'],
    usage: 'VARIABLE [if CONDITION]',
    summary: 'Stop when code, a system call or DMA writes it.',
    run: watching('write'),
  },
  { names: ['rwatch'], usage: 'VARIABLE', summary: 'Stop when it is read.', run: watching('read') },
  { names: ['awatch'], usage: 'VARIABLE', summary: 'Stop when it is read or written.', run: watching('any') },
  {
    names: ['catch'],
    usage: 'EVENT',
    summary: 'Stop on: interrupt [UNIT], dma [CARD], register|read|write [CARD [REG]].',
    run: adding(parseEvent),
  },
  {
    names: ['condition'],
    usage: 'NUMBER [CONDITION]',
    summary: "Change or remove a breakpoint's condition.",
    run(console, argument) {
      const [id, ...condition] = argument.split(/\s+/);
      console.debugger.changeBreakpoint(wholeNumber(id, "a breakpoint's number"), { condition: condition.join(' ') });
    },
  },
  {
    names: ['delete', 'd'],
    usage: '[NUMBER ...]',
    summary: 'Remove breakpoints, or all of them.',
    run: forEachBreakpoint((console, id) => console.debugger.removeBreakpoint(id)),
  },
  {
    names: ['disable'],
    usage: '[NUMBER ...]',
    summary: 'Turn breakpoints off.',
    run: forEachBreakpoint((console, id) => console.debugger.changeBreakpoint(id, { enabled: false })),
  },
  {
    names: ['enable'],
    usage: '[NUMBER ...]',
    summary: 'Turn them on again.',
    run: forEachBreakpoint((console, id) => console.debugger.changeBreakpoint(id, { enabled: true })),
  },
];
