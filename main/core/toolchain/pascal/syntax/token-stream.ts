// The parser's view of the tokens: look ahead, expect, and find a footing again after an error.
import { describeLimit, LIMITS } from '../../../support/limits.ts';
import { Code, type Location, type Reporter } from '../reporter.ts';
import { describeToken, isReservedWord, isSign, type Token, type TokenKind } from './tokens.ts';

/** Unwinds to the nearest `recover`; the error has been reported. */
class Unparsable extends Error {}
const UNPARSABLE = new Unparsable();

export class TokenStream {
  previous?: Token;
  /** While it is set, each token that is taken is added to it. */
  transcript?: Token[];
  private readonly ahead: Token[] = [];
  private aheadStart = 0;
  private depth = 0;
  private taken = 0;
  /** Tokens taken since the last error. An error that follows at once is only an echo. */
  private takenSinceError = Number.POSITIVE_INFINITY;

  constructor(
    private readonly nextToken: () => Token,
    readonly reporter: Reporter,
  ) {}

  get current(): Token {
    return this.peek(0);
  }

  get isUcsd(): boolean {
    return this.current.modes.ucsd !== undefined;
  }

  peek(distance: number): Token {
    while (this.ahead.length <= this.aheadStart + distance) this.ahead.push(this.nextToken());
    return this.ahead[this.aheadStart + distance];
  }

  take(): Token {
    const token = this.current;
    if (++this.aheadStart === this.ahead.length) this.aheadStart = this.ahead.length = 0;
    if (++this.taken > LIMITS.tokens) this.reporter.fatal(token, `A program has at most ${describeLimit('tokens')}.`);
    this.previous = token;
    this.transcript?.push(token);
    this.takenSinceError = token.swallowsLine ? 0 : this.takenSinceError + 1;
    return token;
  }

  at(...kinds: TokenKind[]): boolean {
    return kinds.includes(this.current.kind);
  }

  /** For the words that are not reserved. */
  atWord(...words: string[]): boolean {
    return this.current.kind === 'name' && words.includes(this.current.text);
  }

  followedBy(...kinds: TokenKind[]): boolean {
    return kinds.includes(this.peek(1).kind);
  }

  accept(kind: TokenKind): Token | undefined {
    return this.current.kind === kind ? this.take() : undefined;
  }

  expect(kind: TokenKind): Token {
    return this.accept(kind) ?? this.fail(isSign(kind) ? `"${kind}"` : kind.toUpperCase());
  }

  expectName(): Token {
    const { current } = this;
    if (/[_$]/.test(current.text) && current.kind === 'name') this.reporter.extension(current, 'A name with _ or $');
    return this.accept('name') ?? this.fail(isReservedWord(current.kind) ? 'a name, not a reserved word,' : 'a name');
  }

  /** Items separated by commas. */
  list<Item>(parseItem: () => Item): Item[] {
    const items = [parseItem()];
    while (this.accept(',')) items.push(parseItem());
    return items;
  }

  complain(at: Location, message: string, code?: number): void {
    if (this.takenSinceError > 0) this.reporter.error(at, message, code);
    this.takenSinceError = 0;
  }

  complainOfMissing(expected: string): void {
    const hint = this.current.followsQuotedComment
      ? ' Double quotes enclose a comment; strings take single quotes.'
      : '';
    this.complain(this.current, `Expected ${expected} but found ${describeToken(this.current)}.${hint}`);
  }

  fail(expected: string): never {
    this.complainOfMissing(expected);
    throw UNPARSABLE;
  }

  /** Points just past the token that the semicolon should follow. */
  complainOfMissingSemicolon(): void {
    if (this.current.followsDirectiveSemicolon) return;
    const { source, line, column, spelling } = this.previous ?? this.current;
    const at = { source, line, column: column + spelling.length, order: this.current.order - 0.5 };
    this.complain(at, `Expected ";" before ${describeToken(this.current)}.`, Code.noSeparator);
  }

  /** Runs `parse`; if that fails, passes over tokens until `isFooting` and gives nothing. */
  recover<Result>(parse: () => Result, isFooting: () => boolean): Result | undefined {
    const { depth } = this;
    try {
      return parse();
    } catch (error) {
      if (error !== UNPARSABLE) throw error;
      this.depth = depth;
      this.skipUntil(isFooting);
      return undefined;
    }
  }

  skipUntil(isFooting: () => boolean): void {
    while (!this.at('end of file') && !isFooting()) this.take();
    this.takenSinceError = 0;
  }

  nested<Result>(parse: () => Result): Result {
    if (++this.depth > LIMITS.pascalNesting) {
      this.reporter.fatal(this.current, `The program nests more than ${LIMITS.pascalNesting} levels deep here.`);
    }
    const result = parse();
    this.depth--;
    return result;
  }
}
