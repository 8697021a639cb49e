// The verifier's options, and the files in which a run leaves its findings.
import { writeFileSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { version } from '../../package.json';
import { type Finding, jsonReport, withHostPaths } from '../core/debug/verifier/finding.ts';
import { isRuleName, RULE_NAMES } from '../core/debug/verifier/rule-names.ts';
import { sarifReport } from '../core/debug/verifier/sarif.ts';
import { refusalAbout } from '../host/refusal.ts';

export interface ReportFlags {
  report?: string;
  sarif?: string;
  /** The rules to switch off. */
  disable?: string[];
}

function moreRules(text: string, earlier: string[] = []): string[] {
  const names = text.split(',');
  const stray = names.find((name) => name !== 'all' && !isRuleName(name));
  if (stray === undefined) return [...earlier, ...names];
  throw new InvalidArgumentError(`There is no rule "${stray}". The rules are ${RULE_NAMES.join(', ')}.`);
}

export const withReportOptions = (command: Command): Command =>
  command
    .option('--report <file>', 'write the findings as JSON')
    .option('--sarif <file>', 'write the findings as SARIF, for annotations in CI')
    .option('--disable <rules>', 'switch off these rules of the verifier, separated by commas, or "all"', moreRules);

export function writeReportFile(path: string, text: string): void {
  try {
    writeFileSync(path, text);
  } catch (error) {
    throw refusalAbout(path, error);
  }
}

/** Call it with none before a long run too: a bad path is then refused at once, and no old report is left to mislead. */
export function writeReports({ report, sarif }: ReportFlags, findings: readonly Finding[]): void {
  const named = findings.map(withHostPaths);
  if (report !== undefined) writeReportFile(report, jsonReport(named));
  if (sarif !== undefined) writeReportFile(sarif, sarifReport(named, version));
}
