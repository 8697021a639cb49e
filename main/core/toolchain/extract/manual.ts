// A manual in Markdown: a chapter for each file, and appendixes of errors, screech codes and operator messages.

import { formatErrorCode } from './error-codes.ts';
import { type Field, sentenceOf } from './fields.ts';
import { fieldOf, type Group, NAMED_FORM } from './groups.ts';
import { code, codeBlock, escaped } from './markdown.ts';
import { levelsOf, type Message } from './messages.ts';
import { compareText } from './report.ts';

const capitalised = (keyword: string) => keyword[0] + keyword.slice(1).toLowerCase().replace('_', ' ');

/** Calling sequences, lists of parameters and anything indented keep their lines. */
function paragraphOf(field: Field): string {
  const { keyword, text } = field;
  const label = keyword && `**${escaped(capitalised(keyword))}:** `;
  const isList = text.length > 1 && /^(CALL|PARAMETERS|INPUTS?|OUTPUTS?|DATA)$/.test(keyword);
  if (isList || text.some((line) => line.startsWith(' '))) {
    return [label.trimEnd(), '', codeBlock(text)].join('\n');
  }
  return label + text.map(escaped).join('\n');
}

const paragraphsOf = ({ fields }: Group, ...leftOut: string[]) =>
  fields.filter(({ keyword }) => !leftOut.includes(keyword)).map(paragraphOf);

function table(headings: string[], rows: string[][]): string[] {
  const lines = [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  return rows.length > 0 ? [lines.join('\n')] : [];
}

const under = (heading: string, paragraphs: string[]) => (paragraphs.length > 0 ? [heading, ...paragraphs] : []);
const ofType = (groups: readonly Group[], letters: string) => groups.filter(({ letter }) => letters.includes(letter));
const descriptionOf = ({ fields }: Group) => escaped(sentenceOf(fields[0]).replace(NAMED_FORM, ''));

function gatherBy(groups: readonly Group[], keyOf: (group: Group) => string): Group[][] {
  const gathered = new Map<string, Group[]>();
  for (const group of groups) gathered.set(keyOf(group), gathered.get(keyOf(group)) ?? []);
  for (const group of groups) gathered.get(keyOf(group))?.push(group);
  return [...gathered.values()];
}

function chapterOf(groups: Group[]): string[] {
  const routines = (letters: string, note: string) =>
    gatherBy(ofType(groups, letters), ({ name }) => name.toLowerCase()).flatMap((parts) => [
      `### ${code(parts[0].name)}${note}`,
      ...parts.flatMap((part) => paragraphsOf(part, 'NAME')),
    ]);
  const definitions = (letter: string, title: string) =>
    under(
      `### ${title}`,
      table(
        ['Name', 'Description'],
        ofType(groups, letter).map((group) => [code(group.name), descriptionOf(group)]),
      ),
    );
  return under(`## ${code(groups[0].file)}`, [
    ...ofType(groups, 'M').map(descriptionOf),
    ...ofType(groups, 'TP').flatMap((group) => paragraphsOf(group, 'NAME')),
    ...routines('FD', ''),
    ...routines('I', ' (internal)'),
    ...definitions('K', 'Keywords'),
    ...definitions('B', 'Data'),
    ...definitions('N', 'Not yet supported'),
    ...under(
      '### Warnings',
      ofType(groups, 'W').flatMap((group) => paragraphsOf(group)),
    ),
  ]);
}

/** `groups` are sorted by name. One whose code could not be resolved has no message, and goes by its name. */
export function writeManual(title: string, groups: readonly Group[], messages: ReadonlyMap<Group, Message>): string {
  const numberOf = (group: Group) => messages.get(group)?.code.number ?? Number.MAX_SAFE_INTEGER;
  const byNumber = (letter: string) => ofType(groups, letter).sort((left, right) => numberOf(left) - numberOf(right));
  const printed = (group: Group) => {
    const message = messages.get(group);
    return message ? code(formatErrorCode(message.code)) : '';
  };
  const heading = (group: Group) => `### ${[printed(group), code(group.name)].filter(Boolean).join(' ')}`;
  const firstLine = (group: Group) => escaped(levelsOf(group).find(Boolean) ?? '');
  const errors = byNumber('E');
  const files = gatherBy(groups, ({ file }) => file).sort(([left], [right]) => compareText(left.file, right.file));
  const paragraphs = [
    `# ${escaped(title)}`,
    ...files.flatMap(chapterOf),
    ...under(
      '## Appendix: errors by number',
      table(
        ['Code', 'Name', 'Message'],
        errors.map((each) => [printed(each), code(each.name), firstLine(each)]),
      ),
    ),
    // DESCRIPTION: is for the programmer, and is never delivered with the message.
    ...under(
      '## Appendix: errors in full',
      errors.flatMap((each) => [heading(each), ...paragraphsOf(each, 'ERROR', 'DESCRIPTION')]),
    ),
    ...under(
      '## Appendix: errors by name',
      table(
        ['Name', 'Code', 'Message'],
        ofType(groups, 'E').map((each) => [code(each.name), printed(each), firstLine(each)]),
      ),
    ),
    ...under(
      '## Appendix: screech codes',
      byNumber('S').flatMap((each) => [heading(each), ...paragraphsOf(each, 'SCREECH_CODE')]),
    ),
    ...under(
      '## Appendix: operator messages',
      ofType(groups, 'O').flatMap((each) => [
        `### ${escaped(sentenceOf(fieldOf(each, 'MESSAGE')))}`,
        ...paragraphsOf(each, 'MESSAGE'),
      ]),
    ),
  ];
  return `${paragraphs.join('\n\n')}\n`;
}
