// Finds the typed comments of a source file, as they lie in it. groups.ts makes sense of their text.
import type { Problem } from './comment-types.ts';
import { type Style, styleOf } from './styles.ts';

const TAB_WIDTH = 8;
/** The tag of a line that goes on with the group before it. */
export const CONTINUATION = ',';

export interface TextLine {
  /** From 1. */
  line: number;
  /** With blanks in place of the comment's delimiters, so that columns are the file's. */
  text: string;
}

/** One block comment, or one line in a language whose comments are lines. */
export interface Comment {
  letter: string;
  /** As written, with the indentation and the tag: `  {*F*`. */
  opening: string;
  /** Empty for a line comment. */
  closer: string;
  /** Whether code follows it on its last line. */
  sharesLine: boolean;
  lines: TextLine[];
}

export interface ScannedSource {
  file: string;
  style: Style;
  lines: string[];
  comments: Comment[];
  /** The file's lines, with every comment blanked. */
  code: string[];
  /** Typed comments that were passed over. */
  strays: Problem[];
}

function expandTabs(line: string): string {
  let added = 0;
  return line.replace(/\t/g, (_, offset: number) => {
    const width = TAB_WIDTH - ((offset + added) % TAB_WIDTH);
    added += width - 1;
    return ' '.repeat(width);
  });
}

const blanked = (text: string) => text.replace(/[^\t\n]/g, ' ');

function textLines(opening: string, body: string, firstLine: number): TextLine[] {
  return (blanked(opening) + body)
    .split('\n')
    .map((text, index) => ({ line: firstLine + index, text: expandTabs(text) }));
}

const BLOCK_TAG = /^(?:\/\*|\{ ?\*|\(\*|\/\/ ?\*)([A-Z,])\*/i;
const CLOSERS: Record<string, string> = { '/*': '*/', '(*': '*)', '//': '' };

function scanBlocks(source: ScannedSource, text: string, tokens: RegExp): void {
  const { file, comments, strays } = source;
  let [line, lineStart, counted] = [1, 0, 0];
  const code = text.replace(tokens, (token: string, start: number) => {
    if (/^['"]/.test(token)) return token;
    for (; counted < start; counted++) if (text[counted] === '\n') [line, lineStart] = [line + 1, counted + 1];
    const closer = CLOSERS[token.slice(0, 2)] ?? '}';
    const isClosed = token.length > 2 && token.endsWith(closer);
    const inside = isClosed ? token.slice(0, token.length - closer.length) : token;
    const [tag, letter] = BLOCK_TAG.exec(inside) ?? [];
    if (!tag) return blanked(token);
    const indent = text.slice(lineStart, start);
    if (/\S/.test(indent)) {
      const detail = 'a typed comment must be the first thing on its line, so this one is passed over';
      strays.push({ level: 'warning', file, line, title: 'Misplaced Comment', detail });
    } else if (isClosed) {
      const lines = textLines(indent + tag, inside.slice(tag.length), line);
      const sharesLine = /\S/.test(
        source.lines[line + lines.length - 2].split(token.slice(token.lastIndexOf('\n') + 1))[1] ?? '',
      );
      comments.push({ letter: letter.toUpperCase(), opening: indent + tag, closer, sharesLine, lines });
    } else {
      strays.push({ level: 'error', file, line, title: 'Unclosed Comment', detail: `there is no ${closer}` });
    }
    return blanked(token);
  });
  source.code = code.split('\n');
}

function scanLines(source: ScannedSource, marker: string): void {
  const tagged = new RegExp(`^[ \\t]*${marker}\\*([A-Z,])\\*`, 'i');
  source.code = source.lines.map((text, index) => {
    const [opening, letter] = tagged.exec(text) ?? [];
    if (!opening) return text;
    const lines = textLines(opening, text.slice(opening.length), index + 1);
    source.comments.push({ letter: letter.toUpperCase(), opening, closer: '', sharesLine: false, lines });
    return '';
  });
}

export function scanSource(file: string, text: string): ScannedSource {
  const style = styleOf(file, text);
  const source: ScannedSource = { file, style, lines: text.split('\n'), comments: [], code: [], strays: [] };
  if (style.kind === 'block') scanBlocks(source, text, style.tokens);
  else scanLines(source, style.marker);
  return source;
}

export const firstLineOf = ({ lines }: Comment): number => lines[0].line;
export const lastLineOf = ({ lines }: Comment): number => lines[lines.length - 1].line;
