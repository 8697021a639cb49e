// Text that comes in pieces, which may part a character's bytes or a line end's.
import { concatBytes, NO_BYTES } from './bytes.ts';
import {
  DOS_END_MARK,
  decodeAs,
  decodeBytes,
  decodeLatin1,
  detectUtf16,
  encodeLatin1,
  encodeText,
  isTextFile,
  type Utf16,
} from './text.ts';

const UNFINISHED_SEQUENCE = /(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$/;

/** `decodeBytes` for a program's output. */
export class StreamDecoder {
  private held: Uint8Array = NO_BYTES;

  decode(piece: Uint8Array): string {
    const bytes = this.held.length > 0 ? concatBytes([this.held, piece]) : piece;
    const end = bytes.length - (UNFINISHED_SEQUENCE.exec(decodeLatin1(bytes.subarray(-3)))?.[0].length ?? 0);
    this.held = bytes.slice(end);
    return decodeBytes(bytes.subarray(0, end));
  }

  /** No more is coming for now, so what looked like the start of a sequence was Latin-1. */
  flush(): string {
    const text = decodeBytes(this.held);
    this.held = NO_BYTES;
    return text;
  }
}

/** What is known of an input so far. It is plain data, and starts empty. */
export interface TextInput {
  /** A plain input may still turn out to be one of the others. `narrow` has bytes for characters, but needs work. */
  form?: 'plain' | 'binary' | 'narrow' | Utf16;
  /** The start of a UTF-16 character. */
  held?: Uint8Array;
  afterReturn?: boolean;
  /** A DOS end mark has been met. */
  ended?: boolean;
}

const [LINE_FEED, RETURN, END_MARK] = [0x0a, 0x0d, 0x1a];
const MARK_AT_LINE_START = /^\xef\xbb\xbf/gm;

export const needsConverting = ({ form = 'plain' }: TextInput): boolean => form !== 'plain' && form !== 'binary';

function learnForm(input: TextInput, line: Uint8Array): void {
  const utf16 = detectUtf16(line);
  if (utf16 === 'utf-16be' && line[0] === 0 && input.form === 'plain') {
    // An empty first line of little-endian text looked plain, and this is the other half of its line feed.
    Object.assign(input, { form: 'utf-16le', held: Uint8Array.of(LINE_FEED), afterReturn: true });
  } else if (utf16) {
    input.form = utf16;
  } else if (line.includes(0) && !isTextFile(line)) {
    input.form = 'binary';
  } else {
    const isMarked = line[0] === 0xef && line[1] === 0xbb && line[2] === 0xbf;
    input.form = isMarked || line.includes(RETURN) || line.includes(END_MARK) ? 'narrow' : 'plain';
  }
}

function toUtf8(input: TextInput, piece: Uint8Array, encoding: Utf16): Uint8Array {
  const bytes = concatBytes([input.held ?? NO_BYTES, piece]);
  const text = decodeAs(bytes, encoding).replace(/[\ud800-\udbff]$/, '');
  input.held = bytes.slice(2 * text.length);
  return encodeText(text);
}

/**
 * As `decodeTextFile`, but to bytes: LF-ended lines with no marks, and UTF-8 for UTF-16. Binary data stays as it is.
 * Each piece should be the input up to its next byte 0A.
 */
export function toPlainText(input: TextInput, piece: Uint8Array): Uint8Array {
  if ((input.form ?? 'plain') === 'plain') learnForm(input, piece);
  if (!needsConverting(input)) return piece;
  const { form, afterReturn, ended } = input;
  const text = decodeLatin1(form === 'utf-16le' || form === 'utf-16be' ? toUtf8(input, piece, form) : piece);
  if (ended || text === '') return NO_BYTES;
  const [kept, ...beyondMark] = text.split(DOS_END_MARK, 2);
  input.afterReturn = text.endsWith('\r');
  input.ended = beyondMark.length > 0;
  const fresh = afterReturn ? kept.replace(/^\n/, '') : kept;
  return encodeLatin1(fresh.replace(/\r\n?/g, '\n').replace(MARK_AT_LINE_START, ''));
}
