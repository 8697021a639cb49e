// A file's bytes as text to edit, and back again with the same encoding and line ends.
import * as z from 'zod/mini';

export const textFormat = z.object({
  /** Bytes that are not UTF-8 are taken one to a character, which loses none of them. */
  encoding: z.enum(['utf-8', 'latin-1']),
  byteOrderMark: z.boolean(),
  /** In a file that mixes its line ends this is a newline, and each return stays in the text. */
  lineEnd: z.enum(['\n', '\r\n', '\r']),
});
export type TextFormat = z.output<typeof textFormat>;

const BYTE_ORDER_MARK = '\ufeff';

function decodeCharacters(bytes: Uint8Array): { encoding: TextFormat['encoding']; characters: string } {
  try {
    return { encoding: 'utf-8', characters: new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes) };
  } catch {
    // TextDecoder's "latin1" is really Windows-1252.
    return { encoding: 'latin-1', characters: Array.from(bytes, (byte) => String.fromCharCode(byte)).join('') };
  }
}

function lineEndOf(characters: string): TextFormat['lineEnd'] {
  const ends = new Set(characters.match(/\r\n|\r|\n/g));
  return (['\r\n', '\r'] as const).find((end) => ends.size === 1 && ends.has(end)) ?? '\n';
}

export function decodeFile(bytes: Uint8Array): { text: string; format: TextFormat } {
  const { encoding, characters } = decodeCharacters(bytes);
  const byteOrderMark = characters.startsWith(BYTE_ORDER_MARK);
  const lineEnd = lineEndOf(characters);
  const text = characters.slice(byteOrderMark ? 1 : 0).replaceAll(lineEnd, '\n');
  return { text, format: { encoding, byteOrderMark, lineEnd } };
}

/** Undefined if the encoding has no byte for some character. */
export function encodeFile(text: string, { encoding, byteOrderMark, lineEnd }: TextFormat): Uint8Array | undefined {
  const characters = (byteOrderMark ? BYTE_ORDER_MARK : '') + text.replaceAll('\n', lineEnd);
  if (encoding === 'utf-8') return new TextEncoder().encode(characters);
  if (/[\u{100}-\u{10ffff}]/u.test(characters)) return undefined;
  return Uint8Array.from(characters, (character) => character.charCodeAt(0));
}

/** What is worth saying about a format: nothing for the usual one. */
export const describeFormat = ({ encoding, lineEnd }: TextFormat): string =>
  [encoding === 'latin-1' && 'Latin-1', lineEnd === '\r\n' && 'CRLF', lineEnd === '\r' && 'CR']
    .filter(Boolean)
    .join(' ');
