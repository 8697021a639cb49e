// Choosing groups, and the report of them.
import { counted } from '../../support/wording.ts';
import { COMMENT_TYPES } from './comment-types.ts';
import { layOutFields } from './fields.ts';
import type { Group } from './groups.ts';

export interface Selection {
  /** Letters, in upper case. */
  types: string;
  /** Ranges, of which any one may match. None means all. */
  names: string[];
  modules: string[];
  lines?: [number, number];
}

/** A range is a name or `first-last`. A `?` at the end of either makes it a prefix. Letter case does not count. */
function isInRange(name: string, range: string): boolean {
  const [subject, wanted] = [name.toUpperCase(), range.toUpperCase()];
  const isBetween = (first: string, last: string) =>
    subject >= first.replace(/\?$/, '') &&
    (last.endsWith('?') ? subject.slice(0, last.length - 1) <= last.slice(0, -1) : subject <= last);
  // The name of an error has dashes of its own.
  const ends = wanted.split(wanted.includes(' - ') ? ' - ' : '-');
  return isBetween(wanted, wanted) || (ends.length === 2 && isBetween(ends[0], ends[1]));
}

export function compareText(left: string, right: string): number {
  const [first, second] = [left.toUpperCase(), right.toUpperCase()];
  return first < second ? -1 : Number(first > second);
}

/** By type, then name, then module, then line. */
export function selectGroups(groups: readonly Group[], { types, names, modules, lines }: Selection): Group[] {
  const matches = (name: string, ranges: string[]) =>
    ranges.length === 0 || ranges.some((range) => isInRange(name, range));
  const order = Object.keys(COMMENT_TYPES);
  return groups
    .filter(({ letter, name, module }) => types.includes(letter) && matches(name, names) && matches(module, modules))
    .filter(({ line }) => !lines || (line >= lines[0] && line <= lines[1]))
    .sort(
      (left, right) =>
        order.indexOf(left.letter) - order.indexOf(right.letter) ||
        compareText(left.name, right.name) ||
        compareText(left.module, right.module) ||
        left.line - right.line,
    );
}

const headingOf = ({ letter, name, file, line }: Group) => `*${letter}* ${name}  (${file}:${line})`;

const describeGroup = (group: Group): string =>
  [headingOf(group), ...layOutFields(group.fields).map((text) => text && `    ${text}`)].join('\n');

export function writeReport(groups: readonly Group[], namesOnly: boolean): string {
  const entries = groups.map((group) => (namesOnly ? `${headingOf(group)}\n` : `${describeGroup(group)}\n\n`));
  return `${entries.join('')} - ${counted(groups.length, 'Record')} Found.\n`;
}
