// Turns a word into the pathnames that it stands for. Commands do this, not the shell.
import type { Files } from '../os/files/files.ts';
import { checkPathLength } from '../os/files/pathname.ts';
import { leafOf } from '../os/files/volume.ts';
import { CommandLineStatus, NamingStatus } from '../os/status/codes.ts';
import { complaint, StatusError } from '../os/status/status.ts';
import { LIMITS } from '../support/limits.ts';
import { Pattern, substitute } from './patterns.ts';

const ANY_LEVELS = '...';
const NAME_GROUP = /(?<![@$])\(([^()]*)\)/;

export interface NameMatch {
  name: string;
  /** What each `{ }` matched. Absent if the name was given outright. */
  tags?: string[];
}

const isWildLeaf = (leaf: string) => leaf === ANY_LEVELS || /[?*%[{]/.test(leaf.replace(/@./g, ''));
const withoutEscapes = (text: string) => text.replace(/@([?*%[\]{}()=])/g, '$1');

function checkCount(count: number, word: string): void {
  if (count > LIMITS.wildcardNames) throw complaint(`it stands for more than ${LIMITS.wildcardNames} names`, word);
}

/** `(a b).pas` is `a.pas` and `b.pas`. */
export function expandGroups(word: string): string[] {
  // Splitting leaves the text between groups at even places.
  const choices = word.split(NAME_GROUP).map((piece, at) => (at % 2 === 0 ? [piece] : piece.trim().split(/\s+/)));
  if (choices.length === 1) return [word];
  const longestOf = (members: string[]) => members.reduce((longest, { length }) => Math.max(longest, length), 0);
  checkCount(
    choices.reduce((count, { length }) => count * length, 1),
    word,
  );
  checkPathLength(
    Math.max(
      choices.length / 2,
      choices.reduce((total, members) => total + longestOf(members), 0),
    ),
  );
  return choices.reduce((starts, members) => starts.flatMap((start) => members.map((member) => start + member)));
}

/** Prefixes, each ending in `/`, for a directory and all below it. Links are not followed. */
function allLevels(files: Files, prefix: string): string[] {
  const isDirectory = (leaf: string) => files.info(`${prefix || './'}${leaf}`, { link: true })?.kind === 'directory';
  const below = leavesIn(files, prefix).filter(isDirectory);
  return [prefix, ...below.flatMap((leaf) => allLevels(files, `${prefix}${leaf}/`))];
}

function leavesIn(files: Files, prefix: string): string[] {
  return files.info(prefix || '.')?.kind === 'directory' ? files.list(prefix || '.') : [];
}

/** `pass` is told of every name on the way, since few matches may lie behind a great many of those. */
function search(files: Files, word: string, ignoreCase: boolean, pass: (count: number) => void): NameMatch[] {
  checkPathLength(word.length);
  const [start] = /^(?:\/\/?|~\/?|\\+)?/.exec(word) ?? [''];
  const leaves = word.slice(start.length).split('/').filter(Boolean);
  if (leaves.at(-1) === ANY_LEVELS) leaves.push('?*');
  let found = [{ name: start, tags: [] as string[] }];
  for (const [index, leaf] of leaves.entries()) {
    const separator = index < leaves.length - 1 ? '/' : '';
    const pattern = leaf !== ANY_LEVELS && isWildLeaf(leaf) && new Pattern(leaf, { wildcard: true, ignoreCase });
    const extend = (prefix: string, tags: string[]) => {
      if (leaf === ANY_LEVELS) return allLevels(files, prefix).map((name) => ({ name, tags: [...tags] }));
      if (!pattern) return [{ name: prefix + withoutEscapes(leaf) + separator, tags }];
      return leavesIn(files, prefix).flatMap((each) => {
        const match = pattern.match(each);
        // A file called `~x` must not be taken for one in the naming directory.
        const name = `${prefix === '' && /^[~`]/.test(each) ? './' : prefix}${each}${separator}`;
        return match ? { name, tags: [...tags, ...match.tags] } : [];
      });
    };
    found = found.flatMap(({ name, tags }) => {
      const further = extend(name, tags);
      pass(further.length);
      return further;
    });
    found = [...new Map(found.map((match) => [match.name, match])).values()];
  }
  return found.filter(({ name }) => files.info(name, { link: true }));
}

export function namesIn(text: string, word = '*'): NameMatch[] {
  const names = text
    .trim()
    .split(/\s+/, LIMITS.wildcardNames + 1)
    .filter(Boolean);
  checkCount(names.length, word);
  return names.map((name) => ({ name }));
}

function namesFromFile(files: Files, word: string): NameMatch[] {
  if (files.info(word.slice(1))) return namesIn(files.readText(word.slice(1)), word);
  const detail = `a leading * reads names from a file; the wildcard is ?${word}`;
  throw new StatusError(NamingStatus.notFound, { subject: word, detail });
}

/** The name of an existing object stands for itself, whatever characters it has. A wildcard must match something. */
export function matchNames(files: Files, word: string): NameMatch[] {
  if (!/[?*%[{(@]|\.\.\./.test(word) || files.info(word, { link: true })) return [{ name: word }];
  if (word.startsWith('*')) return namesFromFile(files, word);
  let passed = 0;
  const pass = (count: number) => {
    passed += count;
    checkCount(passed, word);
  };
  return expandGroups(word).flatMap((member) => {
    if (!member.split('/').some(isWildLeaf)) return { name: withoutEscapes(member) };
    const exact = search(files, member, false, pass);
    const found = exact.length > 0 ? exact : search(files, member, true, pass);
    if (found.length > 0) return found;
    const detail = /\/\*/.test(member) ? '"every name" is ?*, not *' : undefined;
    throw new StatusError(CommandLineStatus.noMatch, { subject: member, detail });
  });
}

export const expandWildcards = (files: Files, word: string): string[] =>
  matchNames(files, word).map(({ name }) => name);

/** The last name of a pathname as typed. */
export const typedLeaf = (name: string): string => leafOf(name.replaceAll('\\', '/').replace(/\/+$/, ''));

export const isDerived = (target: string): boolean => /=|@[1-9]/.test(target.replace(/@=/g, ''));

/** In `target`, `=` stands for the source's leaf and `@1` for its first tag. */
export function deriveName(target: string, { name, tags = [] }: NameMatch): string {
  return isDerived(target) ? substitute(target, tags, '=', typedLeaf(name)) : withoutEscapes(target);
}
