// Cuts one source file into tokens. Directives come out as tokens too, for the preprocessor to obey.
import { LIMITS } from '../../../support/limits.ts';
import { decodeLatin1, encodeGuestText, hex } from '../../../support/text.ts';
import { describePastedCharacter } from '../../../support/typed-text.ts';
import type { PascalOptions } from '../options.ts';
import { Code, type Location, type Reporter, type SourceFile } from '../reporter.ts';
import { isReservedWord, isSign, type Modes, type Token, type TokenKind } from './tokens.ts';

const WORD = /[a-z_$][a-z0-9_$]*/iy;
const DOTTED_WORD = /[a-z_$][a-z0-9_$.]*/iy;
const BASED_INTEGER = /(\d+)#([0-9a-z]*)/iy;
const DECIMAL = /\d+(\.(?!\.)\d*)?(e[-+]?\d+)?/iy;
const INTEGER = /\d+/y;
const DIRECTIVE = /%[ \t]*([a-z_]+)/iy;
/** UCSD's compiler options. */
const OPTION_COMMENT = /\{\$([^}]*)\}|\(\*\$(.*?)\*\)/sy;
export const OPTION_DIRECTIVE = '$';
const BLANKS = ' \t\n\r\f\v\0';

/** The directives that may be written as a comment. Any other comment that begins with % is only a comment. */
const COMMENT_DIRECTIVE =
  /%(include|insert|slibrary|debug|list|nolist|eject|apollo|(natural|word|push|pop)_alignment|(begin|end)_(no)?inline)\b/iy;

/** What the scanners of one compilation share. */
export interface ScanContext {
  reporter: Reporter;
  options: PascalOptions;
  nextOrder: number;
  modes: Modes;
  /** A directive has taken a semicolon since the last token that the parser got. */
  tookSemicolon: boolean;
  /** In text that a conditional leaves out, where nothing is an error. */
  skipping: boolean;
}

export class Scanner {
  line = 1;
  private offset = 0;
  private lineStart = 0;
  private readonly text: string;
  /** While reading a directive in comment form: where its text ends, and where its comment does. */
  private directiveComment?: { end: number; resume: number };
  /** `.)` is a bracket only after `(.`; otherwise `(10.)` holds a real. */
  private openDotBrackets = 0;
  private sawQuotedComment = false;
  private lookahead?: Token;

  constructor(
    readonly source: SourceFile,
    private readonly context: ScanContext,
  ) {
    this.text = source.text;
  }

  /** Conditional names may hold dots and begin with an underscore. */
  peek(inDirective = false): Token {
    this.lookahead ??= this.scan(inDirective);
    return this.lookahead;
  }

  next(inDirective = false): Token {
    const token = this.peek(inDirective);
    this.lookahead = undefined;
    return token;
  }

  /** Whether more than blanks and comments remains of `line`. Reads no token. */
  continuesOn(line: number): boolean {
    if (this.lookahead) return this.lookahead.line === line;
    this.skipBlanksAndComments();
    return this.line === line && this.offset < this.text.length;
  }

  /** Takes the semicolon that may end a directive. Reads no other token, since the next text may be left out. */
  endDirective(): void {
    if (this.lookahead) {
      if (this.lookahead.kind === ';') this.next();
      return;
    }
    while (this.text[this.offset] === ' ' || this.text[this.offset] === '\t') this.offset++;
    this.context.tookSemicolon ||= this.text[this.offset] === ';';
    if (this.text[this.offset] === ';') this.offset++;
    if (this.directiveComment) this.moveTo(this.directiveComment.resume);
    this.directiveComment = undefined;
  }

  skipLine(): void {
    const end = this.text.indexOf('\n', this.offset);
    this.moveTo(end < 0 ? this.text.length : end);
  }

  skipToEnd(): Token {
    this.moveTo(this.text.length);
    return this.take('end of file', 0);
  }

  private here(): Location {
    const column = this.offset - this.lineStart + 1;
    return { source: this.source, line: this.line, column, order: this.context.nextOrder++ };
  }

  private complain(message: string, code?: number): void {
    if (!this.context.skipping) this.context.reporter.error(this.here(), message, code);
  }

  private noteExtension(what: string): void {
    if (!this.context.skipping) this.context.reporter.extension(this.here(), what);
  }

  private moveTo(end: number): void {
    for (; this.offset < end; this.offset++) {
      // The last line end begins no line, so that the end of the file has a line to show.
      if (this.text[this.offset] !== '\n' || this.offset === this.text.length - 1) continue;
      this.line++;
      this.lineStart = this.offset + 1;
    }
  }

  private match(pattern: RegExp, at = this.offset): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.text);
  }

  private take(kind: TokenKind, length: number, text?: string, value = 0): Token {
    const spelling = this.text.slice(this.offset, this.offset + length);
    const { source, line, column, order } = this.here();
    const { modes } = this.context;
    const token: Token = { source, line, column, order, kind, text: text ?? spelling, spelling, value, modes };
    if (this.sawQuotedComment) token.followsQuotedComment = true;
    this.sawQuotedComment = false;
    this.offset += length;
    return token;
  }

  private scan(inDirective: boolean): Token {
    for (;;) {
      this.skipBlanksAndComments();
      if (this.offset >= this.text.length) return this.take('end of file', 0);
      const token = this.scanOptionComment() ?? this.scanWord(inDirective) ?? this.scanNumber() ?? this.scanOther();
      if (token) return token;
    }
  }

  private skipBlanksAndComments(): void {
    const { text } = this;
    while (this.offset < text.length) {
      const character = text[this.offset];
      if (this.directiveComment && this.offset >= this.directiveComment.end) {
        this.moveTo(this.directiveComment.resume);
        this.directiveComment = undefined;
      } else if (BLANKS.includes(character)) this.moveTo(this.offset + 1);
      else if (this.optionComment()) return;
      else if (character === '{') this.skipComment('{', '}');
      else if (character === '"') this.skipComment('"', '"');
      else if (text.startsWith('(*', this.offset)) this.skipComment('(*', '*)');
      else if (text.startsWith('/*', this.offset) && !this.context.skipping) {
        this.complain('Comments are written { }, (* *) or " "; /* */ is not Pascal.');
        this.skipComment('/*', '*/');
      } else return;
    }
  }

  private skipComment(opener: string, closer: string): void {
    const { options, reporter, skipping } = this.context;
    const start = this.offset + opener.length;
    const { end, resume } = this.findCloser(start, closer);
    if (end < 0) reporter.fatal(this.here(), `This comment is never closed with ${closer}.`, Code.openComment);
    if (opener === '"') {
      this.noteExtension('A comment in double quotes');
      this.sawQuotedComment = true;
    }
    if (!this.directiveComment && this.match(COMMENT_DIRECTIVE, start)) {
      this.directiveComment = { end, resume };
      this.offset = start;
      return;
    }
    const inner = options.checkComments && !skipping ? this.text.slice(start, end).indexOf(opener) : -1;
    if (inner >= 0) {
      this.moveTo(start + inner);
      reporter.warning(this.here(), `${opener} stands inside a comment; is the earlier comment unclosed?`);
    }
    this.moveTo(resume);
  }

  private findCloser(start: number, closer: string): { end: number; resume: number } {
    if (this.context.options.iso && (closer === '}' || closer === '*)')) {
      const found = this.match(/\}|\*\)/g, start);
      return found ? { end: found.index, resume: found.index + found[0].length } : { end: -1, resume: -1 };
    }
    const end = this.text.indexOf(closer, start);
    return { end, resume: end + closer.length };
  }

  private optionComment(): RegExpExecArray | null {
    return this.context.options.ucsd ? this.match(OPTION_COMMENT) : null;
  }

  private scanOptionComment(): Token | undefined {
    const found = this.optionComment();
    if (!found) return undefined;
    const token = this.take('directive', 0, OPTION_DIRECTIVE);
    this.moveTo(this.offset + found[0].length);
    return { ...token, spelling: found[1] ?? found[2] };
  }

  private scanWord(inDirective: boolean): Token | undefined {
    const word = this.match(inDirective ? DOTTED_WORD : WORD)?.[0].toLowerCase();
    if (word === undefined) return undefined;
    if (word.length > LIMITS.name) this.complain(`A name has at most ${LIMITS.name} characters.`);
    else if (!inDirective && (word[0] === '$' || word[0] === '_')) this.complain('A name must begin with a letter.');
    return this.take(isReservedWord(word) ? word : 'name', word.length, word);
  }

  private scanNumber(): Token | undefined {
    const based = this.match(BASED_INTEGER);
    if (based) return this.scanBased(based[1], based[2].toLowerCase());
    const whole = this.match(INTEGER)?.[0];
    if (whole === undefined) return undefined;
    const endsBracket = this.openDotBrackets > 0 && this.text.startsWith('.)', this.offset + whole.length);
    const digits = endsBracket ? whole : (this.match(DECIMAL)?.[0] ?? whole);
    // The parser makes a long integer of one that is too large.
    if (digits === whole && this.context.options.ucsd)
      return this.take('integer', whole.length, undefined, Number(whole));
    if (digits === whole) return this.takeInteger(whole.length, Number(whole));
    if (!Number.isFinite(Number(digits))) this.complain('This real number is too large.');
    return this.take('real', digits.length, undefined, Number(digits));
  }

  private scanBased(baseText: string, letters: string): Token {
    const base = Number(baseText);
    const prefixLength = baseText.length + 1;
    this.noteExtension('A based integer');
    let count = 0;
    while (count < letters.length && Number.parseInt(letters[count], 36) < base) count++;
    // A word may touch the number, as in 2#101mod 3.
    const isWhole = count > 0 && (count === letters.length || isReservedWord(letters.slice(count)));
    if (base < 2 || base > 16) this.complain('The base of a number must be from 2 to 16.');
    else if (!isWhole) this.complain(`This is not a number in base ${base}.`);
    else return this.takeInteger(prefixLength + count, Number.parseInt(letters.slice(0, count), base));
    return this.takeInteger(prefixLength + letters.length, 1);
  }

  private takeInteger(length: number, value: number): Token {
    if (value > 0xffffffff) this.complain('This integer does not fit in 32 bits.');
    return this.take('integer', length, undefined, value | 0);
  }

  /** Nothing for a character that begins no token, which is passed over. */
  private scanOther(): Token | undefined {
    const character = this.text[this.offset];
    const pair = this.text.slice(this.offset, this.offset + 2);
    if (character === "'") return this.scanString();
    if (pair === '(.' && !this.match(/\(\.\d+\)/y)) {
      this.openDotBrackets++;
      return this.take('[', 2);
    }
    if (pair === '.)' && this.openDotBrackets > 0) {
      this.openDotBrackets--;
      return this.take(']', 2);
    }
    if (character === '@') return this.take('^', 1);
    if (isSign(pair)) return this.take(pair, pair.length);
    if (isSign(character)) return this.take(character, 1);
    const directive = this.match(DIRECTIVE);
    if (directive) return this.take('directive', directive[0].length, directive[1].toLowerCase());
    return this.scanStray();
  }

  private scanStray(): Token | undefined {
    const codePoint = this.text.codePointAt(this.offset) ?? 0;
    const character = String.fromCodePoint(codePoint);
    const shown = /\p{C}/u.test(character) ? `with code 16#${hex(codePoint)}` : character;
    const pasted = describePastedCharacter(character);
    this.complain(pasted ? `This is ${pasted}.` : `The character ${shown} has no meaning in Pascal.`);
    // Read pasted text as it was meant, so that one slip makes one message.
    const quoted = this.match(/[\u2018\u2019][^\n\u2018\u2019']*[\u2018\u2019']|\u201c[^\n\u201d"]*[\u201d"]/y)?.[0];
    if (quoted) return this.take('string', quoted.length, quoted.slice(1, -1));
    if (/[\u2010-\u2015\u2212]/.test(character)) return this.take('-', 1);
    this.offset += character.length;
    return undefined;
  }

  private scanString(): Token {
    const { text } = this;
    let end = this.offset + 1;
    while (end < text.length && text[end] !== '\n' && (text[end] !== "'" || text[end + 1] === "'")) {
      end += text[end] === "'" ? 2 : 1;
    }
    const characters = text.slice(this.offset + 1, end).replaceAll("''", "'");
    const isClosed = text[end] === "'";
    // Text that is left out may be prose, with a directive after its apostrophe.
    if (!isClosed && this.context.skipping) return this.take('string', 1);
    if (!isClosed) {
      const pasted = describePastedCharacter(/[\u2018\u2019]/.exec(characters)?.[0] ?? '');
      this.complain(`This string is not closed on its line${pasted ? `: it holds ${pasted}` : ''}.`, Code.openString);
    }
    const token = this.take('string', end + Number(isClosed) - this.offset, decodeLatin1(encodeGuestText(characters)));
    if (!isClosed) token.swallowsLine = true;
    return token;
  }
}
