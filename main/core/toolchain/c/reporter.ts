// Collects diagnostics, and unwinds the compiler after an error to a point from which it can go on.
import type { Diagnostic, DiagnosticLevel } from '../diagnostics.ts';
import type { SourcePosition } from '../ir/ir.ts';

const MOST_ERRORS = 50;
/** Warnings and informational messages, of each. */
const MOST_REMARKS = 500;

/** A file, under the name and numbering that `#line` last gave it. */
export interface Source {
  name: string;
  lines: readonly string[];
  /** Added to a physical line's number. */
  lineShift: number;
  /** One of the system's headers, whose declarations a program may override. */
  system: boolean;
}

export interface Place {
  source: Source;
  /** The physical line. */
  line: number;
  column: number;
}

export const positionOf = ({ source, line }: Place): SourcePosition => ({
  file: source.name,
  line: line + source.lineShift,
});

/** `line 12`, with the file's name if it is not that of `from`. */
export function describePlace(place: Place, from: Place): string {
  const { file, line } = positionOf(place);
  return file === from.source.name ? `line ${line}` : `line ${line} of ${file}`;
}

const CAPITALS_HINT = "This file is all in capitals, but C's keywords, directives and library are in lower case.";

const isInCapitals = ({ lines }: Source): boolean =>
  !lines.some((line) => /[a-z]/.test(line)) &&
  lines.some((line) => /\b(INCLUDE|DEFINE|INT|CHAR|VOID|RETURN|MAIN)\b/.test(line));

/** Gives up the present directive, statement or declaration. Its error has been reported. */
export class Abandoned extends Error {}

/** Gives up the whole compilation. Its error has been reported. */
export class Stopped extends Error {}

export class Reporter {
  readonly diagnostics: Diagnostic[] = [];
  private readonly counts = { error: 0, warning: 0, info: 0 };

  constructor(private readonly reportExtensions: boolean) {}

  get failed(): boolean {
    return this.counts.error > 0;
  }

  error(place: Place, message: string): void {
    const last = this.diagnostics.at(-1);
    const { file, line } = positionOf(place);
    // A second error at one spot is only an echo of the first.
    if (last?.level === 'error' && last.file === file && last.line === line && last.column === place.column) return;
    this.add('error', place, message);
    if (this.counts.error === MOST_ERRORS) this.stop(place, `Too many errors (${MOST_ERRORS}); giving up.`);
  }

  fail(place: Place, message: string): never {
    this.error(place, message);
    throw new Abandoned();
  }

  stop(place: Place, message: string): never {
    this.add('error', place, message);
    throw new Stopped();
  }

  warning(place: Place, message: string): void {
    if (this.counts.warning < MOST_REMARKS) this.add('warning', place, message);
  }

  info(place: Place, message: string): void {
    if (this.counts.info < MOST_REMARKS) this.add('info', place, message);
  }

  /** Something beyond C89, which `-std` and `-ansi` point out. */
  extension(place: Place, what: string): void {
    if (this.reportExtensions && !place.source.system) this.warning(place, `${what} is not part of ANSI C.`);
  }

  /** Runs `action`, and gives nothing if it was abandoned. */
  attempt<Result>(action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      if (error instanceof Abandoned) return undefined;
      throw error;
    }
  }

  private add(level: DiagnosticLevel, place: Place, message: string): void {
    this.counts[level]++;
    const sourceLine = place.source.lines[place.line - 1] ?? '';
    const isFirstError = level === 'error' && this.counts.error === 1;
    const hint = isFirstError && isInCapitals(place.source) ? ` ${CAPITALS_HINT}` : '';
    this.diagnostics.push({ level, message: message + hint, ...positionOf(place), column: place.column, sourceLine });
  }
}
