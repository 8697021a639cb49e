// Compares what two runs have printed.
import type { Progress } from './rig.ts';

const TIME_OF_DAY = /\b\d{1,2}:\d\d:\d\d\b/g;
const LONGEST_QUOTE = 100;

export interface Difference {
  /** Absent where that run's output had ended. */
  normal?: string;
  other?: string;
}

/** The first line that differs, apart from times of day and whatever `ignored` matches. */
export function firstDifference(
  normal: Progress['output'],
  other: Progress['output'],
  ignored?: RegExp,
): Difference | undefined {
  const masked = (line: string | undefined) => (ignored ? line?.replace(ignored, '') : line)?.replace(TIME_OF_DAY, '');
  const linesOf = (output: Progress['output']) =>
    Object.values(output)
      .join('')
      .replace(/\n$/, '')
      .split('\n')
      // A line that is ignored as a whole need not be there at all.
      .filter((line) => line === '' || masked(line) !== '');
  const [normalLines, otherLines] = [linesOf(normal), linesOf(other)];
  for (let index = 0; index < Math.max(normalLines.length, otherLines.length); index++) {
    const [expected, seen] = [normalLines.at(index), otherLines.at(index)];
    if (expected !== seen && masked(expected) !== masked(seen)) return { normal: expected, other: seen };
  }
  return undefined;
}

export function quote(line: string | undefined): string {
  if (line === undefined) return 'nothing more';
  const printable = line.replace(/\p{Cc}/gu, ' ').trim();
  return `"${printable.length > LONGEST_QUOTE ? `${printable.slice(0, LONGEST_QUOTE)}...` : printable}"`;
}
