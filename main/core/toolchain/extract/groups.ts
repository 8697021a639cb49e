// Gathers a file's typed comments into groups, the records of EXTRACT's data base, and names each.
import { describeLimit, LIMITS } from '../../support/limits.ts';
import { COMMENT_TYPES, type Problem } from './comment-types.ts';
import { CONTINUATION, type Comment, firstLineOf, type ScannedSource, scanSource, type TextLine } from './comments.ts';
import { type Field, fieldsOf, keywordOf, sentenceOf, stripMargins, withoutBlankEnds } from './fields.ts';

/** What the keyword or the margin adds to a line of a report. */
const LINE_COST = 16;

export interface Group {
  letter: string;
  name: string;
  file: string;
  /** The file's leaf, less its last extension. */
  module: string;
  line: number;
  /** A type without keywords has at most one, whose keyword is empty. */
  fields: Field[];
}

export interface Commentary {
  source: ScannedSource;
  groups: Group[];
  /** What kept a comment from being understood. check.ts finds more. */
  problems: Problem[];
}

export const fieldOf = ({ fields }: Pick<Group, 'fields'>, keyword: string): Field | undefined =>
  fields.find((field) => field.keyword === keyword);

export const moduleOf = (file: string): string => file.replace(/^.*\//, '').replace(/(?<=.)\.[^.]*$/, '');

/** `name - description`; the description may start on the next line. */
export const NAMED_FORM = /^\s*(\S+)\s+-+(?:\s+|$)/;

/** The comments of one group, and their lines. */
interface Run {
  letter: string;
  comments: Comment[];
  lines: TextLine[];
}

/** In PL-6 a group is one comment. Elsewhere the same letter goes on: anywhere for lines, and directly for blocks. */
function continues({ style }: ScannedSource, run: Run, comment: Comment): boolean {
  const { letter, closer, lines } = comment;
  if (letter === CONTINUATION) return true;
  if (letter !== run.letter || 'MX'.includes(letter)) return false;
  const isNextLine = firstLineOf(comment) === run.lines[run.lines.length - 1].line + 1;
  if (closer && (!isNextLine || (style.name === 'PL-6' && letter !== 'T'))) return false;
  const { form, keywords } = COMMENT_TYPES[letter];
  const opening = lines.find(({ text }) => text.trim())?.text ?? '';
  if (form === 'named') return !NAMED_FORM.test(opening);
  if (form === 'text' || keywordOf(opening) !== keywords[0]) return true;
  // Only an O comment may have other text before the keyword that names it.
  return !run.lines.some(({ text }) => (letter === 'O' ? keywordOf(text) === keywords[0] : text.trim()));
}

export function gatherRuns(source: ScannedSource, problems: Problem[]): Run[] {
  const runs: Run[] = [];
  let open: Run | undefined;
  for (const comment of source.comments) {
    const { letter, lines } = comment;
    if (open && continues(source, open, comment)) {
      open.comments.push(comment);
      for (const line of lines) open.lines.push(line);
    } else if (letter in COMMENT_TYPES) {
      open = { letter, comments: [comment], lines: [...lines] };
      runs.push(open);
    } else {
      open = undefined;
      const detail = letter === CONTINUATION ? '*,* has no comment to continue' : `there is no type *${letter}*`;
      problems.push({
        level: 'error',
        file: source.file,
        line: firstLineOf(comment),
        title: 'Unrecognized Comment Type',
        detail,
      });
    }
  }
  return runs;
}

function fieldsIn({ letter, lines }: Run): Field[] {
  const type = COMMENT_TYPES[letter];
  const stripped = stripMargins(lines);
  if (type.form === 'keywords') return fieldsOf(type, stripped);
  const text = withoutBlankEnds(stripped.map((each) => each.text));
  return text.length > 0 ? [{ keyword: '', line: lines[0].line, text }] : [];
}

const firstWord = (field: Field | undefined) => /^[^\s,;(]*/.exec(sentenceOf(field))?.[0] ?? '';

/** Empty if the group should have a name, and has none. */
function nameOf(letter: string, fields: Field[], module: string, lastDetail: string): string {
  const { form, keywords } = COMMENT_TYPES[letter];
  if (form === 'text') return module;
  const naming = form === 'named' ? fields[0] : fieldOf({ fields }, keywords[0]);
  const name = letter === 'O' ? sentenceOf(naming) : firstWord(naming);
  if (letter === 'D') return name || lastDetail;
  return name || ('MP'.includes(letter) ? module : '');
}

/** The value of ENTRY: names the first entry point. Failing that, it is the D comment of the same name, or the last. */
function findFirstEntry(group: Group, details: Map<string, Group>, previous: Group | undefined): Group | undefined {
  const [entry, own] = [firstWord(fieldOf(group, 'ENTRY')).toLowerCase(), group.name.toLowerCase()];
  const named = details.get(entry) ?? details.get(own);
  return named ?? (entry === '' || entry === own ? previous : undefined);
}

function inheritDetails(groups: Group[], problems: Problem[]): void {
  const details = new Map<string, Group>();
  let previous: Group | undefined;
  let inheritedLength = 0;
  for (const group of groups.filter((each) => each.letter === 'D' && fieldOf(each, 'NAME'))) {
    const entry = fieldOf(group, 'ENTRY');
    const first = entry && findFirstEntry(group, details, previous);
    if (first) {
      for (const { text } of first.fields)
        inheritedLength += text.reduce((total, line) => total + line.length + LINE_COST, 0);
      if (inheritedLength > LIMITS.source) {
        const detail = `ENTRY: comments inherit at most ${describeLimit('source')} in all`;
        problems.push({ level: 'error', file: group.file, line: group.line, title: 'Too Much Commentary', detail });
        return;
      }
      const own = new Map([...group.fields].reverse().map((field) => [field.keyword, field]));
      const inherited = first.fields.map((field) => own.get(field.keyword) ?? field);
      const heading = group.fields.filter(({ keyword }) => keyword === 'NAME' || keyword === 'ENTRY');
      group.fields = [...new Set([...heading, ...inherited, ...group.fields])];
    } else if (entry && previous) {
      const detail = `ENTRY: names ${firstWord(entry)}, which has no earlier D comment`;
      problems.push({ level: 'error', file: group.file, line: entry.line, title: 'Malformed Name', detail });
    }
    if (!details.has(group.name.toLowerCase())) details.set(group.name.toLowerCase(), group);
    previous = group;
  }
}

export function readCommentary(file: string, text: string): Commentary {
  const source = scanSource(file, text);
  const module = moduleOf(file);
  const problems = source.strays.filter(({ level }) => level === 'error');
  const groups: Group[] = [];
  let lastDetail = '';
  for (const run of gatherRuns(source, problems)) {
    const { letter } = run;
    const { line } = run.lines[0];
    const fields = fieldsIn(run);
    const name = nameOf(letter, fields, module, lastDetail);
    if (letter === 'D') lastDetail = name;
    if (letter === 'S') fields.push({ keyword: 'REPORTED BY', line, text: [module] });
    if (name) {
      groups.push({ letter, name, file, module, line, fields });
      continue;
    }
    const [keyword] = COMMENT_TYPES[letter].keywords;
    const title = keyword && !fieldOf({ fields }, keyword) ? 'Missing Keyword' : 'Malformed Name';
    problems.push({
      level: 'error',
      file,
      line,
      title,
      detail: `this *${letter}* comment needs ${keyword ? `${keyword}: and ` : ''}a name`,
    });
  }
  inheritDetails(groups, problems);
  return { source, groups, problems };
}
