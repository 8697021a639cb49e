// The formatter: it puts in the copyright notice, and lays out comments that have keywords. It changes no code.
import { COMMENT_TYPES, type Problem } from './comment-types.ts';
import { type Comment, firstLineOf, lastLineOf, type ScannedSource, scanSource } from './comments.ts';
import {
  type Field,
  fieldsOf,
  layOutFields,
  sentenceOf,
  stripMargins,
  textColumnFor,
  VERBATIM_MARK,
} from './fields.ts';
import { applyControls, DEFAULT_LAYOUT, type Layout } from './format-controls.ts';
import { gatherRuns } from './groups.ts';

/** However deep a comment is indented, its text gets this many columns. */
const NARROWEST_TEXT = 24;

/** Lines `first` to `last` give way to `lines`. */
interface Replacement {
  first: number;
  last: number;
  lines: string[];
}

export interface Notice {
  lines: string[];
  /** Otherwise a notice that is there already stays. */
  replace: boolean;
}

/** The comments of one group. */
type Passage = Comment[];

/** Whether its lines can be replaced as a whole: they follow one another, and hold no code. */
const standsAlone = (passage: Passage): boolean =>
  passage.every(
    (comment, index) =>
      !comment.sharesLine && (index === 0 || firstLineOf(comment) === lastLineOf(passage[index - 1]) + 1),
  );

/** A break must not bring a keyword to the start of a line, nor an asterisk to either end, where it is stripped. */
function breakLine(text: string, room: number): string[] {
  const indent = /^ */.exec(text)?.[0] ?? '';
  const lines: string[] = [];
  for (const [, gap, word] of text.matchAll(/( *)(\S+)/g)) {
    const last = lines.at(-1);
    const mayBreak = last !== undefined && !/^\*|:|^SCREECH$/i.test(word) && !last.endsWith('*');
    if (last === undefined || (mayBreak && last.length + gap.length + word.length > room)) lines.push(indent + word);
    else lines[lines.length - 1] += gap + word;
  }
  return lines.length > 0 ? lines : [''];
}

/** Indented lines are tables or lists, and stay apart. */
function joinParagraphs(text: readonly string[]): string[] {
  const joined: string[] = [];
  for (const line of text) {
    if (/^\S/.test(line) && /^\S/.test(joined.at(-1) ?? '')) joined[joined.length - 1] += ` ${line}`;
    else joined.push(line);
  }
  return joined;
}

const wordsOf = (fields: Field[]) => fields.map((field) => `${field.keyword}:${sentenceOf(field)}`).join('\n');

function layOutPassage(passage: Passage, { width, textOffset, fill }: Layout): string[] | undefined {
  const [{ letter, opening, closer }] = passage;
  const type = COMMENT_TYPES[letter];
  const lines = passage.flatMap((comment) => comment.lines);
  if (type.form !== 'keywords' || lines.some(({ text }) => text.includes(VERBATIM_MARK))) return undefined;
  const fields = fieldsOf(type, stripMargins(lines));
  // Each line of BASIC has a number of its own.
  if (!fields[0]?.keyword || /\d/.test(opening)) return undefined;
  if (fields.slice(1).some(({ keyword }) => keyword === type.keywords[0])) return undefined;

  const column = textOffset || textColumnFor(fields);
  const margin = closer ? opening.replace(/[^\t]/g, ' ') : opening;
  const room = Math.max(NARROWEST_TEXT, width - opening.length - 1 - column - (closer ? closer.length + 1 : 0));
  const wrap = (field: Field) =>
    (fill ? joinParagraphs(field.text) : field.text).flatMap((text) => breakLine(text, room));
  const body = layOutFields(
    fields.map((field) => ({ ...field, text: wrap(field) })),
    Math.max(column, 2),
  );
  // Text that would read as a keyword in its new place is better left as it was.
  const reread = fieldsOf(type, stripMargins(body.map((text) => ({ line: 0, text }))));
  if (wordsOf(reread) !== wordsOf(fields)) return undefined;
  const laidOut = body.map((text, index) => `${index === 0 ? opening : margin} ${text}`.trimEnd());
  if (closer) laidOut[laidOut.length - 1] += ` ${closer}`;
  return laidOut;
}

function noticeBox({ style: { opener, closer } }: ScannedSource, notice: string[]): string[] {
  const width = notice.reduce((widest, text) => Math.max(widest, text.length), 0);
  const rule = '*'.repeat(width + 4);
  const rows = [rule, ...['', ...notice, ''].map((text) => `  ${text.padEnd(width)}  `), rule];
  return rows.map((row) => `${opener}T*${row}${closer.startsWith('*') ? '' : '*'}${closer}`);
}

const extentOf = (passage: Passage) => ({
  first: firstLineOf(passage[0]),
  last: lastLineOf(passage[passage.length - 1]),
});

/** At the T comment, or else after the M comment, or else at the top. */
function placeNotice(source: ScannedSource, passages: Passage[], notice: Notice): Replacement[] {
  const lines = noticeBox(source, notice.lines);
  const marked = passages.find(([{ letter }]) => letter === 'T');
  if (marked) {
    const isEmpty = marked.every((comment) => stripMargins(comment.lines).every(({ text }) => !text));
    return (isEmpty || notice.replace) && standsAlone(marked) ? [{ ...extentOf(marked), lines }] : [];
  }
  const heading = passages.find((passage) => passage[0].letter === 'M' && standsAlone(passage));
  const last = heading ? extentOf(heading).last : Number(source.lines[0].startsWith('#!'));
  return [{ first: last + 1, last, lines }];
}

export function formatCommentary(file: string, text: string, notice?: Notice): { text: string; problems: Problem[] } {
  const source = scanSource(file, text);
  const passages = gatherRuns(source, []).map(({ comments }) => comments);
  const problems = source.strays.filter(({ level }) => level === 'error');
  const replacements = notice ? placeNotice(source, passages, notice) : [];
  let layout = DEFAULT_LAYOUT;
  for (const passage of passages) {
    const [{ letter }] = passage;
    const lines = passage.flatMap((comment) => comment.lines);
    if (letter === 'X') {
      // The latest set of controls takes the place of the one before it.
      const controls = applyControls(
        DEFAULT_LAYOUT,
        stripMargins(lines)
          .map((each) => each.text)
          .join(','),
      );
      layout = controls.layout;
      for (const detail of controls.problems)
        problems.push({ level: 'error', file, line: lines[0].line, title: 'Malformed Control', detail });
    }
    const laidOut = layout.format && standsAlone(passage) && layOutPassage(passage, layout);
    if (laidOut) replacements.push({ ...extentOf(passage), lines: laidOut });
  }

  const pieces: string[][] = [];
  let copied = 0;
  for (const { first, last, lines } of replacements.sort((left, right) => left.last - right.last)) {
    pieces.push(source.lines.slice(copied, first - 1), lines);
    copied = last;
  }
  return { text: [...pieces.flat(), ...source.lines.slice(copied)].join('\n'), problems };
}
