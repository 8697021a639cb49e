// Compiler messages. Both compilers report the same way, so that people and editors learn one form.
import { describePastedCharacter } from '../support/typed-text.ts';

export type DiagnosticLevel = 'error' | 'warning' | 'info';

export interface Diagnostic {
  level: DiagnosticLevel;
  message: string;
  file: string;
  /** Line and column count from 1. */
  line: number;
  column: number;
  sourceLine: string;
  /** Apollo's number for the message, where it is known. */
  code?: number;
}

/** How a compiler reads its source and include files: decoded text, or nothing if there is no such file. */
export type SourceReader = (pathname: string) => string | undefined;

const WIDEST_EXCERPT = 160;

/** A ligature ends a name, so the complaint is about half of one. Nor is a file found whose name has a long dash. */
function pastedHint({ level, message, column, sourceLine }: Diagnostic): string {
  const word = /^[^ \t(),;]*/.exec(sourceLine.slice(column - 1, column + WIDEST_EXCERPT))?.[0] ?? '';
  const pasted = level === 'error' && describePastedCharacter(word + message);
  return pasted && !message.includes(pasted) ? ` The text here has ${pasted}.` : '';
}

/** `file:line:column: level: message`, then the source line with a caret under the column. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { level, message, file, line, column, sourceLine, code } = diagnostic;
  const start = column > WIDEST_EXCERPT ? column - WIDEST_EXCERPT / 2 : 0;
  const excerpt = sourceLine.slice(start, start + WIDEST_EXCERPT).replace(/[^\t\P{Cc}]/gu, ' ');
  const indent = excerpt.slice(0, Math.max(0, column - 1 - start)).replace(/[^\t]/g, ' ');
  const label = level[0].toUpperCase() + level.slice(1);
  const number = code === undefined ? '' : ` [${label} ${String(code).padStart(3, '0')}]`;
  return `${file}:${line}:${column}: ${level}: ${message}${pastedHint(diagnostic)}${number}\n${excerpt}\n${indent}^\n`;
}

/** The closing line of a compilation, such as `No errors, 2 warnings, no info msgs, C compiler 68K Rev 6.9`. */
export function summariseDiagnostics(diagnostics: readonly Diagnostic[], compiler: string): string {
  const count = (level: DiagnosticLevel, noun: string) => {
    const total = diagnostics.filter((diagnostic) => diagnostic.level === level).length;
    return `${total || 'no'} ${noun}${total === 1 ? '' : 's'}`;
  };
  const counts = [count('error', 'error'), count('warning', 'warning'), count('info', 'info msg')].join(', ');
  return `${counts.replace(/^no/, 'No')}, ${compiler}\n`;
}
