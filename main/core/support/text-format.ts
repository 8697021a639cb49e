// A file's bytes as text to change, and back again with the same encoding, marks and line ends.
import { diffArrays } from 'diff';
import { concatBytes } from './bytes.ts';
import {
  BYTE_ORDER_MARK,
  decodeAs,
  decodeLatin1,
  detectEncoding,
  detectUtf16,
  type Encoding,
  encodeAs,
  encodeLatin1,
  endOfText,
  findUnfit,
} from './text.ts';

const LINE_ENDS = ['\n', '\r\n', '\r'] as const;
const LINE_END = /\r\n|\r|\n/g;
/** Beyond this many changed lines, a file of mixed line ends gets its commonest throughout. */
const MOST_CHANGED_LINES = 2000;

export interface TextFormat {
  encoding: Encoding;
  byteOrderMark: boolean;
  /** The commonest, which new lines get. */
  lineEnd: (typeof LINE_ENDS)[number];
  mixesLineEnds?: boolean;
  /** The bytes after the text, one to a character: a DOS end mark and its padding. */
  tail?: string;
}

function takeApart(bytes: Uint8Array) {
  const encoding = detectEncoding(bytes);
  const whole = decodeAs(bytes, encoding);
  const marked = whole.slice(0, endOfText(whole));
  const byteOrderMark = marked.startsWith(BYTE_ORDER_MARK);
  const body = marked.slice(byteOrderMark ? 1 : 0);
  const tail = decodeLatin1(bytes.subarray(encodeAs(marked, encoding).length));
  return { encoding, byteOrderMark, tail, lines: body.split(LINE_END), ends: [...(body.match(LINE_END) ?? [])] };
}

/** The lines are the ones that the compilers count. */
export function decodeFile(bytes: Uint8Array): { text: string; format: TextFormat } {
  const { lines, ends, ...format } = takeApart(bytes);
  const counts = LINE_ENDS.map((wanted) => ends.filter((end) => end === wanted).length);
  const most = Math.max(...counts);
  const lineEnd = LINE_ENDS[counts.indexOf(most)];
  return { text: lines.join('\n'), format: { ...format, lineEnd, mixesLineEnds: most < ends.length } };
}

/** Each line that has not changed gets the end that it had. */
function withOldLineEnds(text: string, lineEnd: string, oldBytes: Uint8Array): string {
  const old = takeApart(oldBytes);
  const lines = text.split('\n');
  const ends: string[] = [];
  let oldLine = 0;
  for (const { added, removed, count } of diffArrays(old.lines, lines, { maxEditLength: MOST_CHANGED_LINES }) ?? []) {
    for (let index = 0; index < count && !removed; index++) ends.push((!added && old.ends[oldLine + index]) || lineEnd);
    if (!added) oldLine += count;
  }
  const pieces: string[] = [];
  for (const line of lines.slice(0, -1)) {
    const ended = line + (ends[pieces.length] ?? lineEnd);
    // A return and the line feed of an empty line after it would read as one line end.
    pieces.push(ended === '\n' && pieces.at(-1)?.endsWith('\r') ? '\r\n' : ended);
  }
  return pieces.join('') + lines.at(-1);
}

/** The first character that the format cannot hold, and its line. */
export function findMisfit(text: string, { encoding }: TextFormat): { character: string; line: number } | undefined {
  const character = findUnfit(text, encoding);
  return character ? { character, line: text.slice(0, text.indexOf(character)).split('\n').length } : undefined;
}

export const asUtf8 = (format: TextFormat): TextFormat => ({ ...format, encoding: 'utf-8' });

/** The text must have no misfit. `oldBytes` are the file's, which a format that mixes line ends needs. */
export function encodeFile(text: string, format: TextFormat, oldBytes?: Uint8Array): Uint8Array {
  const { encoding, byteOrderMark, lineEnd, mixesLineEnds, tail = '' } = format;
  const body = mixesLineEnds && oldBytes ? withOldLineEnds(text, lineEnd, oldBytes) : text.replaceAll('\n', lineEnd);
  const withStart = (start: string) => concatBytes([encodeAs(start + body, encoding), encodeLatin1(tail)]);
  const bytes = withStart(byteOrderMark ? BYTE_ORDER_MARK : '');
  // UTF-16 with little ASCII left in it can be known only by a mark.
  const isUnrecognisable = encoding.startsWith('utf-16') && detectUtf16(bytes) !== encoding;
  return isUnrecognisable ? withStart(BYTE_ORDER_MARK) : bytes;
}

export const ENCODING_NAMES: Record<Encoding, string> = {
  'utf-8': 'UTF-8',
  'latin-1': 'Latin-1',
  'windows-1252': 'Windows-1252',
  'utf-16le': 'UTF-16LE',
  'utf-16be': 'UTF-16BE',
};

/** What is worth saying about a format: nothing for the usual one. */
export function describeFormat({ encoding, byteOrderMark, lineEnd, mixesLineEnds, tail }: TextFormat): string {
  const lineEnds = mixesLineEnds ? 'mixed line ends' : { '\n': '', '\r\n': 'CRLF', '\r': 'CR' }[lineEnd];
  const isUsual = encoding === 'utf-8' && !byteOrderMark;
  return [!isUsual && ENCODING_NAMES[encoding], byteOrderMark && 'BOM', lineEnds, tail?.includes('\x1a') && '^Z']
    .filter(Boolean)
    .join(' ');
}
