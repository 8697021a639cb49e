// The one place where bytes become text. Streams and files hold bytes: the guest's character set is Latin-1,
// while the host and the shell's own commands write UTF-8, so the decoder takes either.

const DOS_END_MARK = '\x1a';
const MOST_ARGUMENTS = 8192;
const BEYOND_ASCII = /[\x80-\uffff]/;

export function decodeLatin1(bytes: Uint8Array): string {
  if (bytes.length <= MOST_ARGUMENTS) return String.fromCharCode.apply(null, bytes as unknown as number[]);
  let text = '';
  for (let start = 0; start < bytes.length; start += MOST_ARGUMENTS) {
    text += decodeLatin1(bytes.subarray(start, start + MOST_ARGUMENTS));
  }
  return text;
}

export function encodeLatin1(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** Reads well-formed UTF-8 sequences as UTF-8 and every other byte as Latin-1. Changes nothing else. */
export function decodeBytes(bytes: Uint8Array): string {
  return decodeLatin1(bytes).replace(UTF8_SEQUENCE, (sequence) => {
    try {
      return decodeURIComponent(Array.from(sequence, (byte) => `%${byte.charCodeAt(0).toString(16)}`).join(''));
    } catch {
      return sequence;
    }
  });
}

/** UTF-8. A lone surrogate becomes the replacement character. */
export function encodeText(text: string): Uint8Array {
  if (!BEYOND_ASCII.test(text)) return encodeLatin1(text);
  const wellFormed = text.replace(/\p{Surrogate}/gu, '\ufffd');
  return encodeLatin1(
    wellFormed.replace(/\P{ASCII}+/gu, (run) =>
      encodeURIComponent(run).replace(/%(..)/g, (_, byte: string) => String.fromCharCode(Number.parseInt(byte, 16))),
    ),
  );
}

/** Text for a guest program: Latin-1 where that can hold it, otherwise UTF-8. */
export function encodeGuestText(text: string): Uint8Array {
  return /[\u0100-\uffff]/.test(text) ? encodeText(text) : encodeLatin1(text);
}

/** The byte order of UTF-16 text, known by its mark or by the zero bytes of its first two characters. */
function utf16Order([a, b, c, d]: Uint8Array): 'little' | 'big' | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'little';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'big';
  return undefined;
}

function decodeUtf16(bytes: Uint8Array, order: 'little' | 'big'): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let at = 0; at + 1 < bytes.length; at += 2) text += String.fromCharCode(view.getUint16(at, order === 'little'));
  return text;
}

/** A source file or script as people save it: any common encoding and line end in, LF-ended lines out. */
export function decodeTextFile(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  const text = (order ? decodeUtf16(bytes, order) : decodeBytes(bytes)).replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const end = text.indexOf(DOS_END_MARK);
  return end < 0 ? text : text.slice(0, end);
}

/** Whether a file is text rather than binary data. */
export function isTextFile(bytes: Uint8Array): boolean {
  return utf16Order(bytes) !== undefined || !bytes.subarray(0, 4096).includes(0);
}

/** Upper-case hexadecimal, as Domain tools print it. */
export function hex(value: number, digits = 1): string {
  return (value >>> 0).toString(16).toUpperCase().padStart(digits, '0');
}

/** A 32-bit hexadecimal number typed as `1a0`, `0x1A0` or `16#1a0`. */
export function parseHex(text: string): number | undefined {
  const digits = /^(?:0x|16#)?0*([0-9a-f]{1,8})$/i.exec(text)?.[1];
  return digits === undefined ? undefined : Number.parseInt(digits, 16);
}

const PASTED_CHARACTERS: [RegExp, string][] = [
  [/[\u2018\u2019]/, "a curly single quote; type ' instead"],
  [/[\u201c\u201d]/, 'a curly double quote; type " instead'],
  [/[\u2010-\u2015\u2212]/, 'a long dash; type - instead'],
  [/\u00a0/, 'a no-break space; type a blank instead'],
];

/** Names a typographic character that came with text pasted from a document. */
export function describePastedCharacter(character: string): string | undefined {
  return PASTED_CHARACTERS.find(([pattern]) => pattern.test(character))?.[1];
}
