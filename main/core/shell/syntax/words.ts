// Reads words: plain text, quotes, `@` escapes and `^` substitutions.
import { Scanner } from './scanner.ts';
import { NAME_PATTERN, type Part, type Word } from './tree.ts';

const WORD_END = /[ \t\f\n;|&<>]|$/y;
/** Before any other character `@` stays, since patterns and derived names have uses of their own for it. */
const ESCAPE = /@([ \t;|&<>()'"^!#@\P{ASCII}])/uy;
const ESCAPE_IN_QUOTES = /@(["^@])/y;
/** Characters that mean nothing to the shell, which a long word need not take one at a time. */
const PLAIN_RUN = /([\w./$-]+)/y;
const PARAMETER = /\^(\d+|\*)/y;
const VARIABLE = new RegExp(`\\^(${NAME_PATTERN})`, 'y');
/** As in `(a b).pas`, whose blanks are the command's to interpret. */
const NAME_GROUP = /\([^()\n;|&<>'"]*\)/y;

function addText({ parts }: Word, text: string): void {
  const last = parts.at(-1);
  if (last?.kind === 'text') last.text += text;
  else parts.push({ kind: 'text', text });
}

function addCharacter(scanner: Scanner, word: Word): void {
  addText(word, scanner.next);
  scanner.position++;
}

function addEscaped(scanner: Scanner, word: Word, pattern: RegExp): boolean {
  const found = scanner.match(pattern);
  if (found) addText(word, found[1]);
  return found !== null;
}

/** The text between the quote that comes next and its partner. */
function readBetweenQuotes(scanner: Scanner): string {
  const { next: quote, position: start } = scanner;
  const end = scanner.text.indexOf(quote, start + 1);
  if (end < 0) throw scanner.unfinished(`the quote ${quote} is never closed`, quote, start);
  scanner.position = end + 1;
  return scanner.text.slice(start + 1, end);
}

/** `functionQuotes` are those that can open an active function here. */
function readSubstitution(scanner: Scanner, functionQuotes: string[]): Part | undefined {
  if (scanner.next !== '^') return undefined;
  const index = scanner.match(PARAMETER)?.[1];
  if (index !== undefined) return { kind: 'parameter', index: index === '*' ? index : Number(index) };
  const name = scanner.match(VARIABLE)?.[1];
  if (name !== undefined) return { kind: 'variable', name };
  if (!functionQuotes.some((quote) => scanner.sees(`^${quote}`))) return undefined;
  const start = scanner.position++;
  const command = readBetweenQuotes(scanner);
  return { kind: 'function', command, written: scanner.text.slice(start, scanner.position) };
}

/** The quotes that follow a `^` here and are closed on the same line. In running text, any other is just a quote. */
const closedQuotes = (scanner: Scanner, pattern: RegExp): string[] => scanner.peek(pattern)?.slice(1) ?? [];

function addDoubleQuoted(scanner: Scanner, word: Word): void {
  const start = scanner.position++;
  while (!scanner.take('"')) {
    if (scanner.next === '') throw scanner.unfinished('the quote " is never closed', '"', start);
    if (addEscaped(scanner, word, PLAIN_RUN) || addEscaped(scanner, word, ESCAPE_IN_QUOTES) || scanner.continueLine())
      continue;
    const part = readSubstitution(scanner, closedQuotes(scanner, /\^(')[^'"\n]*'/y));
    if (part) word.parts.push(part);
    else addCharacter(scanner, word);
  }
}

/** Adds a quoted string or a substitution to the word, if one comes next. */
export function addQuotedOrSubstituted(scanner: Scanner, word: Word): boolean {
  const part = readSubstitution(scanner, ['"', "'"]);
  if (part) word.parts.push(part);
  else if (scanner.next === "'") addText(word, readBetweenQuotes(scanner));
  else if (scanner.next === '"') addDoubleQuoted(scanner, word);
  else return false;
  word.quoted ||= !part;
  return true;
}

/** Nothing if no word comes next. Inside `( )`, a `)` ends the word. */
export function readWord(scanner: Scanner, inGroup: boolean): Word | undefined {
  const word: Word = { parts: [], quoted: false };
  let nameGroupEnd = 0;
  for (;;) {
    if (scanner.continueLine() || scanner.rescanParameter()) continue;
    const ended = scanner.peek(WORD_END) || (inGroup && scanner.next === ')');
    if (ended && scanner.position >= nameGroupEnd) break;
    if (addEscaped(scanner, word, PLAIN_RUN) || addEscaped(scanner, word, ESCAPE)) continue;
    if (addQuotedOrSubstituted(scanner, word)) continue;
    scanner.refusePastedCharacter();
    const group = scanner.peek(NAME_GROUP);
    if (group) nameGroupEnd = scanner.position + group[0].length;
    addCharacter(scanner, word);
  }
  return word.parts.length > 0 || word.quoted ? word : undefined;
}

/** The body of a here-document, in which only `^` and `@^` mean anything. */
export function readDocument(text: string): Word {
  const scanner = new Scanner(text);
  const word: Word = { parts: [], quoted: true };
  while (scanner.next !== '') {
    if (addEscaped(scanner, word, /@(\^)/y) || addEscaped(scanner, word, /([^@^]+)/y)) continue;
    const part = readSubstitution(scanner, closedQuotes(scanner, /\^(?:(')[^'\n]*'|(")[^"\n]*")/y));
    if (part) word.parts.push(part);
    else addCharacter(scanner, word);
  }
  return word;
}
