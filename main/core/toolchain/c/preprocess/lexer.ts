// Splits one file into preprocessing tokens, on demand, because a directive decides how its line is read.
import type { LanguageOptions } from '../options.ts';
import type { Place, Reporter, Source } from '../reporter.ts';
import { makeToken, type Token, type TokenKind } from './token.ts';

const PATTERNS: [TokenKind, RegExp][] = [
  ['name', /[A-Za-z_$][\w$]*|#[ \t]*(?:attribute|options)(?![\w$])/y],
  // Unlike ANSI, and like older compilers, this reads 0xE+1 as a sum.
  ['number', /0[xX][\w$.]*|\.?\d[\w$.]*(?:(?<=[eE])[-+][\w$.]*)?/y],
  ['punctuator', /\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||##|[-+*/%&|^<>=!]=?|[[\](){}.~?:;,#]/y],
];
const QUOTE_START = /L?["']/y;
const HEADER_NAME = /[ \t]*(<[^>\n]*>|"[^"\n]*")/y;
const TRIGRAPHS = { from: "=/'()!<>-", to: '#\\^[]|{}~' };

function matchAt(pattern: RegExp, text: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** The kind and the end of the token that begins at `start`. */
export function scanToken(text: string, start: number): [TokenKind, number] {
  let end = matchAt(QUOTE_START, text, start);
  if (end !== undefined) {
    const quote = text[end - 1];
    for (; end < text.length && text[end] !== '\n'; end++) {
      if (text[end] === quote) return [quote === '"' ? 'string' : 'character', end + 1];
      if (text[end] === '\\' && text[end + 1] !== '\n') end++;
    }
    return ['stray', Math.min(end, text.length)];
  }
  for (const [kind, pattern] of PATTERNS) {
    end = matchAt(pattern, text, start);
    if (end !== undefined) return [kind, end];
  }
  return ['stray', start + String.fromCodePoint(text.codePointAt(start) ?? 0).length];
}

/** Replaces trigraphs and joins continued lines, noting where each physical line starts in the result. */
function joinLines(lines: readonly string[], trigraphs: boolean): { text: string; lineStarts: number[] } {
  const lineStarts: number[] = [];
  let length = 0;
  const pieces = lines.map((original) => {
    const line = trigraphs
      ? original.replace(/\?\?([=/'()!<>-])/g, (_, last: string) => TRIGRAPHS.to[TRIGRAPHS.from.indexOf(last)])
      : original;
    const trimmed = line.trimEnd();
    const piece = trimmed.endsWith('\\') ? trimmed.slice(0, -1) : `${line}\n`;
    lineStarts.push(length);
    length += piece.length;
    return piece;
  });
  return { text: pieces.join(''), lineStarts };
}

export class Lexer {
  /** Whether the token last returned was the first of its line. */
  firstOnLine = false;
  /** Whether nothing but an empty comment came before the token last returned: K&R's way to paste. */
  afterEmptyComment = false;
  private readonly text: string;
  private readonly lineStarts: number[];
  private offset = 0;
  private line = 1;
  private atLineStart = true;

  constructor(
    public source: Source,
    private readonly options: LanguageOptions,
    private readonly reporter: Reporter,
  ) {
    const { text, lineStarts } = joinLines(source.lines, options.dialect !== 'traditional');
    this.text = text;
    this.lineStarts = lineStarts;
  }

  /** The next token, or nothing at the end of the file. */
  next(): Token | undefined {
    for (;;) {
      const token = this.nextOnLine();
      if (token || this.offset >= this.text.length) return token;
      this.offset++;
      this.atLineStart = true;
    }
  }

  nextOnLine(): Token | undefined {
    const { text } = this;
    const before = this.offset;
    this.skipSpace();
    const start = this.offset;
    if (start >= text.length || text[start] === '\n') return undefined;
    const [kind, end] = scanToken(text, start);
    this.offset = end;
    this.firstOnLine = this.atLineStart;
    this.atLineStart = false;
    this.afterEmptyComment = start - before === 4 && text.startsWith('/**/', before);
    const spelling = text.slice(start, end);
    const normalised = kind === 'name' && spelling[0] === '#' ? spelling.replace(/\s/g, '') : spelling;
    return makeToken(kind, normalised, this.placeOf(start), this.firstOnLine || start > before);
  }

  restOfLine(): Token[] {
    const tokens: Token[] = [];
    for (let token = this.nextOnLine(); token; token = this.nextOnLine()) tokens.push(token);
    return tokens;
  }

  /** `<name>` or `"name"` as written, for a pathname may hold `//` and backslashes. */
  headerName(): string | undefined {
    HEADER_NAME.lastIndex = this.offset;
    const name = HEADER_NAME.exec(this.text)?.[1];
    if (name) this.offset = HEADER_NAME.lastIndex;
    return name;
  }

  /** Gives the line after the present one a number, and perhaps the file a new name. */
  renumber(line: number, name = this.source.name): void {
    this.source = { ...this.source, name, lineShift: line - this.placeOf(this.offset).line - 1 };
  }

  /** Offsets are asked for in rising order. */
  private placeOf(offset: number): Place {
    while (this.line < this.lineStarts.length && this.lineStarts[this.line] <= offset) this.line++;
    return { source: this.source, line: this.line, column: offset - this.lineStarts[this.line - 1] + 1 };
  }

  private skipSpace(): void {
    const { text } = this;
    for (;;) {
      const character = text[this.offset];
      if (character === ' ' || character === '\t' || character === '\f' || character === '\v') this.offset++;
      else if (character !== '/') return;
      else if (text[this.offset + 1] === '*') this.skipComment();
      else if (text[this.offset + 1] === '/') this.skipLineComment();
      else return;
    }
  }

  private skipComment(): void {
    const end = this.text.indexOf('*/', this.offset + 2);
    if (end < 0) this.reporter.stop(this.placeOf(this.offset), 'This comment is never closed.');
    const inner = this.options.checkComments ? this.text.slice(this.offset + 2, end).indexOf('/*') : -1;
    if (inner >= 0) this.reporter.warning(this.placeOf(this.offset + 2 + inner), "'/*' stands within a comment.");
    this.offset = end + 2;
  }

  private skipLineComment(): void {
    this.reporter.extension(this.placeOf(this.offset), 'A // comment');
    const end = this.text.indexOf('\n', this.offset);
    this.offset = end < 0 ? this.text.length : end;
  }
}
