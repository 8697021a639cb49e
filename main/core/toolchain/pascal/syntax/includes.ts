// Where `%include` looks for a file, and what it says when there is none.
import type { SourceReader } from '../../diagnostics.ts';
import type { SourceFile } from '../reporter.ts';

export const sourceFile = (pathname: string, text: string): SourceFile => ({ pathname, text, lines: text.split('\n') });

/** Tries the working directory, each `-idir` directory, then the including file's own. */
export function findInclude(
  written: string,
  includer: SourceFile,
  directories: readonly string[],
  read: SourceReader,
): SourceFile | undefined {
  const beside = includer.pathname.slice(0, includer.pathname.lastIndexOf('/') + 1);
  const prefixes = /^[/~`]/.test(written) ? [''] : ['', ...directories.map((directory) => `${directory}/`), beside];
  // Old programs spell pathnames in upper case.
  for (const name of new Set([written, written.toLowerCase()])) {
    for (const prefix of prefixes) {
      const text = read(prefix + name);
      if (text !== undefined) return sourceFile(prefix + name, text);
    }
  }
  return undefined;
}

export function describeMissingInclude(written: string): string {
  if (!/^\/(sys|us)\/ins\//i.test(written)) return `The include file '${written}' was not found.`;
  return `Backplane does not provide the insert file '${written}'; "ld /sys/ins" lists those that it has.`;
}
