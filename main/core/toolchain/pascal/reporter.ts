// Collects the messages of one compilation, and holds back those that only echo an earlier error.
import type { Diagnostic, DiagnosticLevel } from '../diagnostics.ts';
import type { SourcePosition } from '../ir/ir.ts';
import type { Modes } from './syntax/tokens.ts';

export interface SourceFile {
  pathname: string;
  text: string;
  lines: string[];
}

export interface Location {
  source: SourceFile;
  line: number;
  column: number;
  /** Rises in reading order, across include files. */
  order: number;
  /** A token has them. */
  modes?: Modes;
}

export const positionOf = ({ source, line }: Location): SourcePosition => ({ file: source.pathname, line });

/** Apollo's message numbers. */
export const Code = {
  openComment: 1,
  openString: 3,
  noFinalPeriod: 6,
  undeclared: 23,
  declaredTwice: 24,
  repeatedCaseLabel: 46,
  includeNotFound: 51,
  noSuchField: 64,
  operandTypes: 68,
  conditionNotBoolean: 73,
  assignmentTypes: 79,
  tooManyArguments: 81,
  tooFewArguments: 82,
  argumentType: 83,
  noSeparator: 101,
  expressionForReference: 121,
  inParameterChanged: 123,
  noBody: 151,
  staticInSection: 154,
  definedButAbsent: 157,
  warningDirective: 162,
  errorDirective: 163,
  addressOfInternal: 173,
  initialiserType: 185,
  initialisedInFrame: 188,
  stringCut: 191,
  definedButNotExtern: 192,
  transferSize: 205,
  transferNotVariable: 206,
  loopIndexChanged: 213,
  stringArgumentLength: 214,
  usedBeforeSet: 243,
  univValue: 244,
  univWidened: 246,
  unsignedWithNegative: 250,
  omittedCopy: 262,
  semicolonBeforeElse: 267,
  labelInModule: 277,
  definedInProgram: 283,
  gotoIntoStatement: 285,
  insertDirective: 321,
  emptyString: 327,
  initialisedTwice: 355,
} as const;

/** The p-System's, for the errors that only its dialect has. */
export const UcsdCode = {
  nestedUnit: 182,
  labelInInterface: 186,
  libraryNotOpened: 187,
  unitNotUsedBefore: 188,
  unitNotInLibrary: 190,
} as const;

const MOST_ERRORS = 100;
const MOST_WARNINGS = 500;

/** Ends the compilation; its cause has been reported. */
export class Abandoned extends Error {}

export class Reporter {
  errorCount = 0;
  private readonly warnings = new Set<string>();
  private readonly entries: { order: number; diagnostic: Diagnostic }[] = [];
  private readonly placesWithErrors = new Set<number>();
  private lostAt = Number.POSITIVE_INFINITY;
  private checking = false;

  constructor(private readonly reportsExtensions: boolean) {}

  get diagnostics(): Diagnostic[] {
    return [...this.entries].sort((a, b) => a.order - b.order).map(({ diagnostic }) => diagnostic);
  }

  /** Whether some of the source could not be read, so that nothing can be concluded from an absence. */
  get isIncomplete(): boolean {
    return Number.isFinite(this.lostAt);
  }

  /** Declarations may have been missed from here on, so the checker's later complaints would mislead. */
  loseTrack(at: Location): void {
    this.lostAt = Math.min(this.lostAt, at.order);
  }

  startChecking(): void {
    this.checking = true;
  }

  error(at: Location, message: string, code?: number): void {
    if (this.placesWithErrors.has(at.order) || (this.checking && at.order >= this.lostAt)) return;
    this.placesWithErrors.add(at.order);
    if (this.errorCount === MOST_ERRORS) this.fatal(at, `There are more than ${MOST_ERRORS} errors; giving up.`);
    this.add('error', at, message, code);
  }

  fatal(at: Location, message: string, code?: number): never {
    this.add('error', at, message, code);
    throw new Abandoned();
  }

  warning(at: Location, message: string, code?: number): void {
    if ((this.checking && at.order >= this.lostAt) || this.warnings.size === MOST_WARNINGS) return;
    const key = `${at.order} ${message}`;
    if (!this.warnings.has(key)) this.add('warning', at, message, code);
    this.warnings.add(key);
  }

  /** Speaks only under `-std`, and never of the system's own insert files. */
  extension(at: Location, what: string, code?: number): void {
    if (!this.reportsExtensions || at.source.pathname.startsWith('/sys/')) return;
    this.warning(at, `${what} is an extension to ISO Pascal.`, code);
  }

  private add(level: DiagnosticLevel, { source, line, column, order }: Location, message: string, code?: number): void {
    if (level === 'error') this.errorCount++;
    const sourceLine = source.lines[line - 1] ?? '';
    this.entries.push({ order, diagnostic: { level, message, code, file: source.pathname, line, column, sourceLine } });
  }
}
