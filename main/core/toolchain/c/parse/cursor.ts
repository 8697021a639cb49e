// Walks the tokens, and finds a place to start again after an error.
import { LIMITS } from '../../../support/limits.ts';
import type { Dialect } from '../options.ts';
import type { Mode } from '../preprocess/controls.ts';
import type { Preprocessed } from '../preprocess/preprocessor.ts';
import { describeStray, describeToken, type Token } from '../preprocess/token.ts';
import type { Reporter } from '../reporter.ts';
import { KEYWORDS } from './keywords.ts';

const ANSI_KEYWORDS = ['const', 'signed', 'volatile'];

const FOREIGN_WORDS: [RegExp, string][] = [
  [/^(?:__)?asm(?:__)?$/, 'Domain C has no inline assembly.'],
  [/^__attribute__$/, "This is GCC's form of attribute. Domain C's is #attribute[...]."],
  [/^(?:_Bool|_Complex|_Generic|_Static_assert|(?:__)?typeof(?:__)?)$/, 'This keyword is newer than Domain C.'],
];

/** The message for a word that only some other compiler knows. */
export const describeForeignWord = ({ text }: Token): string | undefined =>
  FOREIGN_WORDS.find(([pattern]) => pattern.test(text))?.[1];

export class Cursor {
  index = 0;
  private readonly tokens: readonly Token[];
  private readonly modes: readonly { from: number; mode: Mode }[];
  private modeIndex = 0;
  private nesting = 0;

  constructor(
    { tokens, controls }: Preprocessed,
    readonly dialect: Dialect,
    readonly reporter: Reporter,
  ) {
    this.tokens = tokens;
    this.modes = controls.modes;
  }

  get token(): Token {
    return this.tokens[this.index];
  }

  /** What the directives before the present token have set. */
  get mode(): Mode {
    while (this.modes[this.modeIndex + 1]?.from <= this.index) this.modeIndex++;
    return this.modes[this.modeIndex].mode;
  }

  peek(distance: number): Token {
    return this.tokens[Math.max(0, Math.min(this.index + distance, this.tokens.length - 1))];
  }

  advance(): Token {
    const { token } = this;
    if (token.kind !== 'end') this.index++;
    return token;
  }

  at(text: string): boolean {
    return this.token.text === text;
  }

  atEnd(): boolean {
    return this.token.kind === 'end';
  }

  accept(text: string): Token | undefined {
    return this.at(text) ? this.advance() : undefined;
  }

  expect(text: string): Token {
    return this.accept(text) ?? this.unexpected(`'${text}'`);
  }

  /** One left off the end of a line is reported there, and parsing goes straight on. */
  expectSemicolon(): void {
    if (this.accept(';')) return;
    const previous = this.peek(-1);
    const { token } = this;
    if (token.kind === 'stray' || (token.line === previous.line && !this.at('}'))) this.unexpected("';'");
    this.reporter.error({ ...previous, column: previous.column + previous.text.length }, "A ';' is missing here.");
  }

  unexpected(wanted: string): never {
    const { token } = this;
    if (token.kind === 'stray') this.reporter.fail(token, describeStray(token));
    return this.reporter.fail(token, describeForeignWord(token) ?? `Expected ${wanted}, not ${describeToken(token)}.`);
  }

  /** In K&R mode ANSI's new keywords are ordinary names, outside the system's headers. */
  isKeyword({ text, source }: Token): boolean {
    return KEYWORDS.has(text) && (this.dialect !== 'traditional' || source.system || !ANSI_KEYWORDS.includes(text));
  }

  isIdentifier(token = this.token): boolean {
    return token.kind === 'name' && !this.isKeyword(token);
  }

  expectIdentifier(wanted: string): Token {
    return this.isIdentifier() ? this.advance() : this.unexpected(wanted);
  }

  nested<Result>(parse: () => Result): Result {
    if (this.nesting === LIMITS.cNesting) {
      this.reporter.stop(this.token, `The program nests more than ${LIMITS.cNesting} deep here.`);
    }
    this.nesting++;
    try {
      return parse();
    } finally {
      this.nesting--;
    }
  }

  /** Parses a statement or a declaration. If that is abandoned, passes over the rest of it and gives nothing. */
  recovering<Result extends object | true>(parse: () => Result): Result | undefined {
    const start = this.index;
    const result = this.reporter.attempt(parse);
    if (!result) this.skipRest(start);
    return result;
  }

  /** Parses what follows a `(`, and its `)`. If that is abandoned, passes over the rest of it and gives nothing. */
  recoveringInParentheses<Result extends object>(parse: () => Result): Result | undefined {
    this.expect('(');
    const start = this.index;
    const result = this.reporter.attempt(() => {
      const inside = parse();
      this.expect(')');
      return inside;
    });
    if (result) return result;
    const failure = this.index;
    this.index = start;
    for (let depth = 1; depth > 0 && !this.atEnd(); this.advance()) {
      if (this.index >= failure && (this.at('{') || this.at('}'))) break;
      if (this.at('(')) depth++;
      if (this.at(')')) depth--;
    }
    return undefined;
  }

  /** Stops after a `;` or a block that is not within braces, or before a `}` that closes something outside. */
  private skipRest(start: number): void {
    const failure = this.index;
    let depth = 0;
    let endsAtBrace = false;
    for (this.index = start; !this.atEnd(); ) {
      if (this.at('}') && depth === 0) return;
      if (this.at('{') && depth++ === 0)
        endsAtBrace = this.index === start || /^(?:[);]|do|else)$/.test(this.peek(-1).text);
      const token = this.advance();
      if (token.text === '}') depth--;
      if (depth > 0 || this.index <= failure) continue;
      // An unclosed quote has swallowed its line's semicolon.
      const swallowed = token.kind === 'stray' && token.text.trimEnd().endsWith(';');
      if (token.text === ';' || swallowed || (token.text === '}' && endsAtBrace)) return;
    }
  }
}
