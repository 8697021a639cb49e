// Parses command lines by recursive descent. A keyword opens a construct at the start of a command, and ends a
// command anywhere on a line, but only inside a construct that is waiting for it.
import { seal } from '../../support/plain-data.ts';
import { ASSIGNMENT, readExpressionWord } from './expressions.ts';
import { HereDocuments } from './here-documents.ts';
import { Scanner, ShellSyntaxError } from './scanner.ts';
import { type Case, type LoopUnit, NAME_PATTERN, type Redirection, type Statement, type Word } from './tree.ts';
import { readWord } from './words.ts';

const KEYWORD = /[a-z]+(?=[\s;|&<>)]|\(\()/iy;
const NAME = new RegExp(NAME_PATTERN, 'y');
const REDIRECTION = /(<<|>>|<|>)(\??)/y;
const LOOP_UNITS: LoopUnit[] = ['char', 'word', 'line'];

const OPENER_OF = new Map([
  ['then', 'if'],
  ['else', 'if'],
  ['endif', 'if'],
  ['do', 'while'],
  ['enddo', 'while'],
  ['endfor', 'for'],
  ['case', 'select'],
  ['otherwise', 'select'],
  ['endselect', 'select'],
  [')', '('],
]);

/** `text` is whole lines. Throws a ShellSyntaxError. */
export function parseCommands(text: string, parameters: readonly string[] = []): Statement {
  return sealDeeply(new Parser(new Scanner(text, parameters)).list([], 0));
}

/** How many of the lines of `text` its first command takes. All, if it has no end; up to the mistake, if it has one. */
export function linesInFirstCommand(text: string, parameters: readonly string[]): number {
  const scanner = new Scanner(text, parameters);
  try {
    new Parser(scanner).skipFirstCommand();
  } catch (error) {
    if (!(error instanceof ShellSyntaxError)) throw error;
    if (error.awaited !== undefined) scanner.position = scanner.text.length;
  }
  // From the end, since a parameter's value may have brought lines of its own.
  return text.split('\n').length - scanner.text.slice(scanner.position).split('\n').length;
}

function sealDeeply<Tree extends object>(tree: Tree): Tree {
  for (const child of Object.values(tree)) if (typeof child === 'object') sealDeeply(child);
  return seal(tree);
}

class Parser {
  private readonly documents: HereDocuments;
  /** What the constructs around this place are waiting for. */
  private closers: string[] = [];

  constructor(private readonly scanner: Scanner) {
    this.documents = new HereDocuments(scanner);
  }

  /** Commands up to one of `closers`, of which the last is obligatory. The construct began at `start`. */
  list(closers: string[], start: number): Statement {
    const { scanner, closers: outer } = this;
    const statements: Statement[] = [];
    const last = closers.at(-1);
    this.closers = [...outer, ...closers];
    for (this.skipSeparators(); !closers.includes(this.keyword()); this.skipSeparators()) {
      if (scanner.next === '') {
        if (last) throw scanner.unfinished(`"${OPENER_OF.get(last)}" has no "${last}"`, last, start);
        break;
      }
      if (last && outer.includes(this.keyword())) throw scanner.expected(`"${last}"`);
      const body = this.pipeline();
      if (scanner.sees('&&')) throw scanner.error('there is no "&&"; ";" stops at an error, and "if" tests a command');
      statements.push(scanner.take('&') ? { kind: 'background', body } : body);
    }
    this.closers = outer;
    return statements.length === 1 ? statements[0] : { kind: 'sequence', statements };
  }

  /** Up to the first line end that lies in no construct. */
  skipFirstCommand(): void {
    while (!this.takeLineEnd() && this.scanner.next !== '') {
      if (!this.scanner.take(';') && !this.scanner.take('&')) this.pipeline();
    }
  }

  private pipeline(): Statement {
    const { scanner } = this;
    if (this.takeKeyword('not')) return { kind: 'not', body: scanner.nested(() => this.pipeline()) };
    const stages = [this.command()];
    while (scanner.take('|')) {
      const start = scanner.position;
      if (scanner.next === '|') throw scanner.error('there is no "||"; write "if not COMMAND then ... endif"');
      while (this.takeLineEnd());
      if (scanner.next === '') throw scanner.unfinished('no command follows "|"', '', start);
      stages.push(this.command());
    }
    return stages.length === 1 ? stages[0] : { kind: 'pipeline', stages };
  }

  private command(): Statement {
    const redirections: Redirection[] = [];
    const body = this.scanner.nested(() => this.construct()) ?? this.simple(redirections);
    while (this.addRedirection(redirections));
    return redirections.length > 0 ? { kind: 'redirected', redirections, body } : body;
  }

  private construct(): Statement | undefined {
    const { scanner } = this;
    const keyword = this.keyword();
    const start = scanner.position;
    if (this.closers.includes(keyword)) throw scanner.expected('a command');
    if (OPENER_OF.has(keyword)) throw scanner.error(`"${keyword}" belongs to no "${OPENER_OF.get(keyword)}"`);
    const name = scanner.match(ASSIGNMENT)?.[1];
    if (name !== undefined) return this.assignment(name);
    if (scanner.sees('((')) return { kind: 'expression', word: readExpressionWord(scanner) };
    if (scanner.take('(')) return this.listThrough(')', start);
    if (this.takeKeyword('if')) return this.ifConstruct(start);
    if (this.takeKeyword('for')) return this.forConstruct(start);
    if (this.takeKeyword('select')) return this.selectConstruct(start);
    if (!this.takeKeyword('while')) return undefined;
    return { kind: 'while', condition: this.condition('do', start), body: this.listThrough('enddo', start) };
  }

  private simple(redirections: Redirection[]): Statement {
    const words: Word[] = [];
    for (;;) {
      if (this.addRedirection(redirections)) continue;
      const word = this.word();
      if (!word) break;
      words.push(word);
    }
    if (words.length + redirections.length === 0) throw this.scanner.expected('a command');
    return { kind: 'simple', words };
  }

  private assignment(name: string): Statement {
    const value = this.word() ?? { parts: [], quoted: true };
    if (this.word()) throw this.scanner.error('":=" takes one value; put an expression in (( )) and text in quotes');
    return { kind: 'assignment', name, value };
  }

  private ifConstruct(start: number): Statement {
    const condition = this.condition('then', start);
    const whenTrue = this.list(['else', 'endif'], start);
    const whenFalse = this.takeKeyword('else') ? this.list(['endif'], start) : undefined;
    this.takeKeyword('endif');
    return { kind: 'if', condition, whenTrue, whenFalse };
  }

  private forConstruct(start: number): Statement {
    const { scanner } = this;
    scanner.skipBlanks();
    const name = scanner.match(NAME)?.[0];
    if (name === undefined) throw scanner.expected('a variable after "for"');
    if (this.takeKeyword('in')) {
      const text = this.wordAfter('in');
      const unit = this.takeKeyword('by') ? LOOP_UNITS.find((each) => this.takeKeyword(each)) : 'word';
      if (!unit) throw scanner.expected('"char", "word" or "line"');
      return { kind: 'for-in', name, text, unit, body: this.listThrough('endfor', start) };
    }
    if (!scanner.take(':=')) throw scanner.expected('":=" or "in"');
    const from = this.wordAfter(':=');
    const to = this.takeKeyword('to') ? this.wordAfter('to') : undefined;
    const by = this.takeKeyword('by') ? this.wordAfter('by') : undefined;
    return { kind: 'for', name, from, to, by, body: this.listThrough('endfor', start) };
  }

  private selectConstruct(start: number): Statement {
    const subject = this.wordAfter('select');
    const all = !this.takeKeyword('oneof') && this.takeKeyword('allof');
    const cases: Case[] = [];
    this.skipSeparators();
    while (this.keyword() === 'case') {
      const labels: Case['labels'] = [];
      while (this.takeKeyword('case')) {
        labels.push({ from: this.wordAfter('case'), to: this.takeKeyword('to') ? this.wordAfter('to') : undefined });
      }
      cases.push({ labels, body: this.list(['case', 'otherwise', 'endselect'], start) });
    }
    const otherwise = this.takeKeyword('otherwise') ? this.list(['endselect'], start) : undefined;
    if (this.scanner.next === '') throw this.scanner.unfinished('"select" has no "endselect"', 'endselect', start);
    if (!this.takeKeyword('endselect')) throw this.scanner.expected('"case"');
    return { kind: 'select', subject, all, cases, otherwise };
  }

  private condition(closer: string, start: number): Statement {
    this.skipSeparators();
    if (this.keyword() === closer) throw this.scanner.expected('a condition');
    return this.listThrough(closer, start);
  }

  private listThrough(closer: string, start: number): Statement {
    const list = this.list([closer], start);
    this.takeKeyword(closer);
    return list;
  }

  private addRedirection(redirections: Redirection[]): boolean {
    const { scanner } = this;
    scanner.skipBlanks();
    const found = scanner.match(REDIRECTION);
    if (!found) return false;
    const [written, operator, onError] = found;
    const direction = operator.startsWith('<') ? 'input' : 'output';
    const stream = onError ? (`error ${direction}` as const) : direction;
    if (scanner.next === '&') throw scanner.error(`there is no "${written}&"; ">?" redirects error output`);
    if (operator === '<<') {
      redirections.push(this.documents.announce(stream));
    } else {
      const mode = operator === '<' ? 'read' : operator === '>' ? 'write' : 'append';
      redirections.push({ stream, mode, word: this.wordAfter(written, 'a pathname') });
    }
    return true;
  }

  private word(): Word | undefined {
    const { scanner, closers } = this;
    if (closers.includes(this.keyword())) return undefined;
    return scanner.sees('((') ? readExpressionWord(scanner) : readWord(scanner, closers.includes(')'));
  }

  private wordAfter(before: string, what = 'a value'): Word {
    const word = this.word();
    if (!word) throw this.scanner.expected(`${what} after "${before}"`);
    return word;
  }

  /** Skips blanks, and gives what comes next in lower case if it could be a keyword. */
  private keyword(): string {
    this.scanner.skipBlanks();
    return this.scanner.next === ')' ? ')' : (this.scanner.peek(KEYWORD)?.[0].toLowerCase() ?? '');
  }

  private takeKeyword(keyword: string): boolean {
    const found = this.keyword() === keyword;
    if (found) this.scanner.position += keyword.length;
    return found;
  }

  private takeLineEnd(): boolean {
    this.scanner.skipBlanks();
    const found = this.scanner.take('\n');
    if (found || this.scanner.next === '') this.documents.readBodies();
    return found;
  }

  private skipSeparators(): void {
    while (this.takeLineEnd() || this.scanner.take(';'));
  }
}
