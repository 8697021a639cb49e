// Runs Display Manager commands: from the Command window, from keys, from scripts and from xdmc. The first that
// fails ends the rest.
import { decodeTextFile } from '../../preload/contract/text.ts';
import { host } from '../connection/host.ts';
import { windowOfTerminal } from '../process/process-windows.tsx';
import { inform, report } from '../store.ts';
import { askInCommandWindow } from './command-window.ts';
import { DmContext, readWords, type Verb } from './context.ts';
import { defineKey, definitionOf, keyNamed } from './key-definitions.ts';
import { LEAVING_VERBS } from './leaving-verbs.ts';
import { PAD_VERBS } from './pad-verbs.ts';
import { PASTE_VERBS } from './paste-verbs.ts';
import { type DmCommand, parseDm, withAnswers } from './syntax.ts';
import { moveCursor, search, substitute, TEXT_VERBS } from './text-verbs.ts';
import { WINDOW_VERBS } from './window-verbs.ts';

const DEEPEST_SCRIPT = 8;
const MOST_WAITING = 1000;

const cmdf: Verb = {
  names: [1, 1],
  async run(context, { names }) {
    if (++context.depth > DEEPEST_SCRIPT) throw new Error(`Scripts are nested more than ${DEEPEST_SCRIPT} deep`);
    await runAll(decodeTextFile(await host.call.readFile({ pathname: context.pathname(names[0]) })), context);
    context.depth--;
  },
};

const VERBS = new Map(
  Object.entries({ ...WINDOW_VERBS, ...PAD_VERBS, ...TEXT_VERBS, ...PASTE_VERBS, ...LEAVING_VERBS, cmdf }),
);

function runOne(command: DmCommand, context: DmContext): unknown {
  switch (command.kind) {
    case 'point':
      return context.moveToPixel(command.x, command.y);
    case 'position':
      return moveCursor(context.controls.shown(), () => ({ line: command.line, column: command.column ?? 1 }));
    case 'lines':
      return moveCursor(context.controls.shown(), ({ line }) => ({ line: line + command.count, column: 1 }));
    case 'search':
      return search(context, command.pattern, command.backward);
    case 'substitute':
      return substitute(context, command.pattern, command.replacement, command.once);
    case 'key': {
      const key = keyNamed(command.key);
      if (command.definition !== undefined) return defineKey(key, command.definition);
      return inform(definitionOf(key) ?? `${key} has no definition.`);
    }
    case 'named': {
      const verb = VERBS.get(command.name);
      if (!verb) throw new Error(`Unknown command name: ${command.name}`);
      return verb.run(context, readWords(command.name, command.words, verb));
    }
  }
}

async function runAll(text: string, context: DmContext): Promise<void> {
  for (const command of parseDm(text)) await runOne(command, context);
}

let queue = Promise.resolve();
let waiting = 0;

/** One lot of commands at a time, in the order in which they came. */
export function runDm(text: string, makeContext = () => new DmContext()): void {
  if (waiting >= MOST_WAITING) {
    report(`More than ${MOST_WAITING} Display Manager commands are waiting; the rest are dropped`);
    return;
  }
  waiting++;
  queue = queue
    .then(() => runAll(text, makeContext()))
    .catch(report)
    .finally(() => waiting--);
}

/** Definitions work in pads and on the bare desk. Forms and the Command window keep their keys, so that no
 * definition can lock the user out. */
export function definedKey(name: string): (() => void) | undefined {
  const definition = definitionOf(name);
  if (!definition || document.activeElement?.matches('input, select, .raw-keys *')) return undefined;
  return () => void withAnswers(definition, askInCommandWindow).then((text) => text !== undefined && runDm(text));
}

host.on('dmCommand', ({ terminal, directory, text }) =>
  runDm(text, () => new DmContext(windowOfTerminal(terminal)?.id, directory)),
);
