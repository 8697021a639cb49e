// The text of a comment: stripping its margin, and dividing it into paragraphs at its keywords.
import type { CommentType } from './comment-types.ts';
import type { TextLine } from './comments.ts';

export interface Field {
  /** In upper case, without the colon. Empty for text that comes before any keyword. */
  keyword: string;
  line: number;
  text: string[];
}

/** After a line that ends so, the text is kept exactly as it is. */
export const VERBATIM_MARK = '::';

const indentOf = (text: string) => text.length - text.trimStart().length;

function trimMargin(text: string): string {
  let end = text.length;
  while (end > 0 && ' *'.includes(text[end - 1])) end--;
  return text.slice(0, end);
}

/** Blanks and asterisks go from both ends, but from the left no further than the column where the text began. */
export function stripMargins(lines: readonly TextLine[]): TextLine[] {
  let column: number | undefined;
  let verbatim = false;
  return lines.map(({ line, text }) => {
    if (verbatim) return { line, text: text.trimEnd() };
    const trimmed = trimMargin(text);
    const start = trimmed.search(/[^ *]/);
    if (start < 0) return { line, text: '' };
    column ??= start;
    verbatim = trimmed.endsWith(VERBATIM_MARK);
    return { line, text: trimmed.slice(Math.min(start, column)) };
  });
}

export function withoutBlankEnds(text: readonly string[]): string[] {
  return text.slice(Math.max(0, text.findIndex(Boolean)), text.findLastIndex(Boolean) + 1);
}

const KEYWORD = /^ *([A-Z]\w*|SCREECH CODE):(?!:|=)/i;

/** The keyword that a line starts with, whatever it is. */
export const keywordOf = (text: string): string | undefined => KEYWORD.exec(text)?.[1].toUpperCase().replace(' ', '_');

/** A short comment may hold several keywords on a line, if two blanks come before each. */
function splitAtKeywords({ keywords }: CommentType, lines: readonly TextLine[]): TextLine[] {
  const boundary = new RegExp(`(?<=  )(?=(?:${keywords.join('|')}):)`);
  return lines.flatMap(({ line, text }) => {
    const pieces = keywordOf(text) ? text.split(boundary) : [text];
    return pieces
      .filter((piece) => pieces.length === 1 || piece.trim())
      .map((piece) => ({ line, text: piece.trimEnd() }));
  });
}

/** Further lines keep their indentation relative to each other, and to the text on the keyword's line. */
function alignText(field: Field, textColumn: number): Field {
  const [first, ...rest] = field.text;
  const margin = rest.reduce(
    (least, text) => (text ? Math.min(least, indentOf(text)) : least),
    first ? textColumn : Infinity,
  );
  const mark = field.text.findIndex((text) => text.endsWith(VERBATIM_MARK));
  const aligned = rest.map((text, index) => (mark >= 0 && index >= mark ? text : text.slice(margin)));
  return { ...field, text: withoutBlankEnds([first, ...aligned]) };
}

/**
 * `lines` have had their margins stripped. A listed keyword in capitals always counts. One in lower case, or an
 * unlisted one in capitals, counts unless it is indented as the text of the paragraph before it.
 */
export function fieldsOf(type: CommentType, lines: readonly TextLine[]): Field[] {
  const found: { field: Field; keywordColumn: number; textColumn: number }[] = [];
  for (const { line, text } of splitAtKeywords(type, lines)) {
    const current = found.at(-1);
    const keyword = keywordOf(text) ?? '';
    const [isListed, inCapitals] = [type.keywords.includes(keyword), /^ *[A-Z][A-Z\d_ ]+:/.test(text)];
    const isAtMargin = !current || indentOf(text) <= current.keywordColumn + 1;
    if (keyword && ((isListed && inCapitals) || ((isListed || inCapitals) && isAtMargin))) {
      const value = text.slice(text.indexOf(':') + 1).trimStart();
      found.push({
        field: { keyword, line, text: [value] },
        keywordColumn: indentOf(text),
        textColumn: text.length - value.length,
      });
    } else if (current) {
      current.field.text.push(text);
    } else if (text) {
      found.push({ field: { keyword: '', line, text: [text] }, keywordColumn: 0, textColumn: 0 });
    }
  }
  return found.map(({ field, textColumn }) => alignText(field, textColumn));
}

/** Its lines as one. */
export const sentenceOf = (field: Field | undefined): string => field?.text.join(' ').replace(/\s+/g, ' ').trim() ?? '';

/** Whole lines: each keyword, with its text in one column after it. */
export function layOutFields(fields: readonly Field[], column = textColumnFor(fields)): string[] {
  return fields.flatMap(({ keyword, text }) => {
    if (!keyword) return text;
    const [first = '', ...rest] = text;
    return [
      `${`${keyword}: `.padEnd(column)}${first}`.trimEnd(),
      ...rest.map((more) => more && ' '.repeat(column) + more),
    ];
  });
}

export const textColumnFor = (fields: readonly Field[]): number =>
  fields.reduce((widest, { keyword }) => Math.max(widest, keyword.length + 2), 0);
