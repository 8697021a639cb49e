// A place in the shell's input, and the two ways in which reading it can fail.
import { describeLimit, LIMITS } from '../../support/limits.ts';
import { describePastedCharacter } from '../../support/typed-text.ts';

const BLANKS = /[ \t\f]+|#[^\n]*/y;
const CONTINUATION = /@[ \t]*\n/y;
const RESCANNED_PARAMETER = /!(\d+|\*)/y;

export class ShellSyntaxError extends Error {
  constructor(
    message: string,
    /** Counted from 0, within the text that was parsed. */
    readonly line: number,
    /** Present if more lines could mend it: text, in lower case, that one of them has to hold. */
    readonly awaited?: string,
  ) {
    super(message);
  }
}

export class Scanner {
  position = 0;
  private depth = 0;
  private rescans = 0;
  /** A parameter's value is scanned for everything but further `!` parameters. */
  private rescannedUntil = 0;

  constructor(
    public text: string,
    private readonly parameters: readonly string[] = [],
  ) {}

  /** The next character, or '' at the end. */
  get next(): string {
    return this.text.charAt(this.position);
  }

  sees(expected: string): boolean {
    return this.text.startsWith(expected, this.position);
  }

  take(expected: string): boolean {
    const found = this.sees(expected);
    if (found) this.position += expected.length;
    return found;
  }

  /** The pattern must be sticky. */
  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    return pattern.exec(this.text);
  }

  match(pattern: RegExp): RegExpExecArray | null {
    const found = this.peek(pattern);
    if (found) this.position += found[0].length;
    return found;
  }

  /** Also comments, and line ends that `@` takes away. */
  skipBlanks(): void {
    while (this.match(BLANKS) || this.continueLine() || this.rescanParameter());
  }

  continueLine(): boolean {
    const start = this.position;
    if (!this.match(CONTINUATION)) return false;
    if (this.next === '') throw this.unfinished('nothing follows the "@" that continues the line', '', start);
    return true;
  }

  /** Replaces `!1` or `!*` by its value, in the text itself. */
  rescanParameter(): boolean {
    const found = this.position >= this.rescannedUntil && this.peek(RESCANNED_PARAMETER);
    if (!found) return false;
    const value = found[1] === '*' ? this.parameters.slice(1).join(' ') : (this.parameters[Number(found[1])] ?? '');
    if (++this.rescans > LIMITS.substitutions)
      throw this.error(`a command has at most ${LIMITS.substitutions} "!" parameters`);
    if (this.text.length + value.length > LIMITS.command)
      throw this.error(`a command expands to at most ${describeLimit('command')}`);
    this.text = this.text.slice(0, this.position) + value + this.text.slice(this.position + found[0].length);
    this.rescannedUntil = this.position + value.length;
    return true;
  }

  nested<Result>(parse: () => Result): Result {
    if (++this.depth > LIMITS.shellNesting) throw this.error(`constructs nest at most ${LIMITS.shellNesting} deep`);
    const result = parse();
    this.depth--;
    return result;
  }

  refusePastedCharacter(): void {
    const description = describePastedCharacter(this.next);
    if (description) throw this.error(`${this.next} is ${description}`);
  }

  error(message: string): ShellSyntaxError {
    return new ShellSyntaxError(message, this.lineAt(this.position));
  }

  expected(what: string): ShellSyntaxError {
    this.refusePastedCharacter();
    const found = this.peek(/\S{1,20}/y)?.[0];
    return this.error(`expected ${what}, found ${found === undefined ? 'the end of the line' : `"${found}"`}`);
  }

  /** The input has ended inside something that began at `start`. */
  unfinished(message: string, awaited: string, start: number): ShellSyntaxError {
    return new ShellSyntaxError(message, this.lineAt(start), awaited.toLowerCase());
  }

  private lineAt(position: number): number {
    return this.text.slice(0, position).split('\n').length - 1;
  }
}
