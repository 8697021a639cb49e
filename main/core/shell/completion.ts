// Completes the word at the cursor for a window's input pad. It only looks: the node and its history stay as they are.
import { Files } from '../os/files/files.ts';
import type { Kernel } from '../os/kernel.ts';
import type { Process } from '../os/process/process.ts';
import { attempt } from '../os/status/status.ts';
import { allCommands } from './commands/all-commands.ts';
import { allTopics } from './commands/system/help.ts';
import { scopeOf } from './interpreter/scope.ts';
import { isPathname } from './interpreter/search.ts';

const SPECIAL_CHARACTERS = /[\s;|&<>()'"^!#@]/g;
const TOKENS = /(?:@.|[^\s;|&<>()])+|[<>]+\??|[;|&()]/g;
const BEFORE_COMMAND = /^([;|&(]|if|then|else|while|do|not|otherwise)$/i;

export const escapeWord = (text: string): string => text.replace(SPECIAL_CHARACTERS, '@$&');

export interface Completion {
  /** The word runs from here to the cursor. */
  start: number;
  /** What to put in its place: as much as all candidates share, and after a sole file or command a blank. */
  replacement: string;
  /** Whole words, sorted and ready to be typed. A directory ends in `/`. */
  candidates: string[];
}

export function completeWord(kernel: Kernel, process: Process, line: string, cursor: number): Completion {
  const before = line.slice(0, cursor);
  const tokens: string[] = before.match(TOKENS) ?? [];
  const inWord = /^[^;|&<>()]/.test(tokens.at(-1) ?? '') && before.endsWith(tokens.at(-1) ?? '');
  const typed = (inWord && tokens.pop()) || '';
  const prefix = typed.replace(/@(.)/g, '$1');
  const words = tokens.slice(tokens.findLastIndex((token) => BEFORE_COMMAND.test(token)) + 1);
  const names = kernel.door.look(() => namesFor(new Files(kernel, process), process, words, prefix));

  const exact = names.filter((name) => name.startsWith(prefix));
  const matching =
    exact.length > 0 ? exact : names.filter((name) => name.toLowerCase().startsWith(prefix.toLowerCase()));
  const found = [...new Set(matching)].sort();
  const shared = sharedStart(found);
  const ending = found.length === 1 && !shared.endsWith('/') ? ' ' : '';
  const replacement = shared.length < prefix.length ? typed : escapeWord(shared) + ending;
  return { start: before.length - typed.length, replacement, candidates: found.map(escapeWord) };
}

/** Everything that could follow the earlier `words` of a command. */
function namesFor(files: Files, process: Process, words: string[], prefix: string): string[] {
  if (words.length === 0 && !isPathname(prefix)) {
    const internal = allCommands().flatMap(({ name, internal }) => (internal ? name : []));
    const external = scopeOf(process).searchRules.flatMap((directory) => entriesOf(files, `${directory}/`));
    return [...internal, ...external.filter((name) => !name.endsWith('/'))];
  }
  if (words[0]?.toLowerCase() === 'help') return allTopics(files);
  const directory = /^.*[/\\]|^~/.exec(prefix)?.[0] ?? '';
  return entriesOf(files, directory).map((leaf) => directory + leaf);
}

function entriesOf(files: Files, directory: string): string[] {
  const listed = attempt(() => files.list(directory || '.'));
  if (listed.failure) return [];
  return listed.value.map((leaf) => (files.info((directory || './') + leaf)?.kind === 'directory' ? `${leaf}/` : leaf));
}

function sharedStart(sorted: string[]): string {
  const [first = '', last = ''] = [sorted.at(0), sorted.at(-1)];
  let length = 0;
  while (length < first.length && first[length] === last[length]) length++;
  return first.slice(0, length);
}
