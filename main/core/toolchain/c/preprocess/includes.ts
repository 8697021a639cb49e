// Where an `#include` looks, and what is said when it finds nothing.
import type { SourceReader } from '../../diagnostics.ts';
import type { Source } from '../reporter.ts';

export const SYSTEM_HEADERS = '/usr/include';

const isSystemPath = (pathname: string): boolean => /^(?:\/\/[^/]+)?\/(?:usr\/include|sys\/ins)\//i.test(pathname);

export function makeSource(name: string, text: string): Source {
  return { name, lines: text.replace(/\n$/, '').split('\n'), lineShift: 0, system: isSystemPath(name) };
}

/** `header` is written with its quotes or angle brackets. */
function candidatesFor(header: string, includer: string, directories: readonly string[]): string[] {
  const name = header.slice(1, -1);
  if (/^[/~`]/.test(name)) return [name];
  const searched = [...directories, SYSTEM_HEADERS].map((directory) => `${directory.replace(/\/$/, '')}/${name}`);
  const beside = includer.slice(0, includer.lastIndexOf('/') + 1) + name;
  return header[0] === '"' ? [beside, name, ...searched] : searched;
}

export function findInclude(
  header: string,
  includer: string,
  directories: readonly string[],
  read: SourceReader,
): Source | undefined {
  // Pathnames ignored case before SR10, so old programs may spell them in capitals.
  for (const spelling of new Set([header, header.toLowerCase()])) {
    for (const pathname of candidatesFor(spelling, includer, directories)) {
      const text = read(pathname);
      if (text !== undefined) return makeSource(pathname, text);
    }
  }
  return undefined;
}

export function describeMissingInclude(header: string): string {
  const name = header.slice(1, -1);
  if (isSystemPath(name) || /^apollo\//i.test(name)) return `Backplane does not provide ${header}.`;
  if (header[0] === '"' || name[0] === '/') return `Cannot find the include file ${header}.`;
  return `Cannot find ${header}: Backplane does not provide it in ${SYSTEM_HEADERS}, and no -idir directory has it.`;
}
