// What extract and format share: reading the sources that are named, and reporting their problems.
import type { Files } from '../../../os/files/files.ts';
import { directoryOf, joinPath } from '../../../os/files/volume.ts';
import { Severity } from '../../../os/status/severity.ts';
import { complaint } from '../../../os/status/status.ts';
import { describeLimit, LIMITS } from '../../../support/limits.ts';
import { decodeTextFile, isTextFile } from '../../../support/text.ts';
import { formatProblem, type Problem } from '../../../toolchain/extract/comment-types.ts';
import { type ScannedSource, scanSource } from '../../../toolchain/extract/comments.ts';
import { includesOf } from '../../../toolchain/extract/constants.ts';
import { compareText } from '../../../toolchain/extract/report.ts';
import type { CommandContext } from '../../command.ts';
import { expandWildcards } from '../../wildcards.ts';

const MOST_INCLUDED = 256;

function readSource(files: Files, name: string): string {
  const bytes = files.read(name);
  if (!isTextFile(bytes)) throw complaint('not a text file', name);
  if (bytes.length > LIMITS.source) throw complaint(`a source holds at most ${describeLimit('source')}`, name);
  return decodeTextFile(bytes);
}

/** Each file once, however many of the words match it. */
export function readSources(files: Files, words: readonly string[]): { name: string; text: string }[] {
  const names = new Map(
    words.flatMap((word) => expandWildcards(files, word)).map((name) => [files.locate(name).path, name]),
  );
  return [...names.values()].map((name) => ({ name, text: readSource(files, name) }));
}

/** The sources, and then all that they include from their own directory or the working one. */
export function withIncluded(files: Files, sources: readonly ScannedSource[]): ScannedSource[] {
  const found = new Map(sources.map((source) => [files.locate(source.file).path, source]));
  // A Map's iterator also visits what is added meanwhile.
  for (const [includer, source] of found) {
    for (const name of includesOf(source)) {
      const pathname = [joinPath(directoryOf(includer), name), name].find((each) => files.info(each)?.kind === 'file');
      const path = pathname && files.locate(pathname).path;
      if (!path || found.has(path) || found.size >= sources.length + MOST_INCLUDED) continue;
      found.set(path, scanSource(path, readSource(files, path)));
    }
  }
  return [...found.values()];
}

/** Gives the severity that they amount to. */
export function reportProblems(context: CommandContext, problems: Problem[]): number {
  problems.sort((left, right) => compareText(left.file, right.file) || left.line - right.line);
  context.printError(problems.map(formatProblem).join(''));
  if (problems.some(({ level }) => level === 'error')) return Severity.error;
  return problems.some(({ level }) => level === 'warning') ? Severity.warning : Severity.ok;
}
