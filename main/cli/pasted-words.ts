// A command line that was copied from a PDF has long dashes for its hyphens, and curly quotes that quote nothing.
import { existsSync } from 'node:fs';
import { describePastedCharacter } from '../core/support/typed-text.ts';

/** What follows these is for a shell, which judges it for itself, or is a pattern. */
const TAKING_ANY_TEXT = ['-c', '--line', '--ignore-output'];
/** What follows these is a name, which may have any character inside it. */
const TAKING_A_PATH = ['new', '--mount', '--save', '--report', '--sarif', '--coverage'];

/** A message about the first word that has a typographic character where none can be meant. */
export function findPastedWord(words: readonly string[]): string | undefined {
  for (const [index, word] of words.entries()) {
    const [, option = words[index - 1] ?? '', value = word] = /^(--[\w-]+(?==)|-c(?=.))=?(.*)$/s.exec(word) ?? [];
    const isOption = value === word && word.startsWith('-');
    const mayBePath = !isOption && (TAKING_A_PATH.includes(option) || /\.dnode$/i.test(value));
    const onlyStartCounts = mayBePath || TAKING_ANY_TEXT.includes(option) || /\bfile=/i.test(value);
    const pasted = describePastedCharacter(onlyStartCounts ? value.charAt(0) : value);
    if (pasted && !existsSync(value)) return `"${word}" has ${pasted}`;
  }
  return undefined;
}
