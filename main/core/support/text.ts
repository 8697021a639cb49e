// The one place where bytes become text. Streams and files hold bytes: the guest's character set is Latin-1,
// while the host and the shell's own commands write UTF-8, so the decoder takes either.
import { equalBytes, viewOf } from './bytes.ts';

export const BYTE_ORDER_MARK = '\ufeff';
export const DOS_END_MARK = '\x1a';
const MOST_ARGUMENTS = 8192;
/** This much of a file tells what it is. */
const SAMPLE_BYTES = 4096;
const LEAST_ASCII_SHARE = 0.25;
const TEXT_CONTROLS = '\t\n\v\f\r\x1a\x1b';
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

export type Utf16 = 'utf-16le' | 'utf-16be';
export type Encoding = 'utf-8' | 'latin-1' | 'windows-1252' | Utf16;

/** What Windows means by the bytes 80 to 9F, which Latin-1 keeps for controls. Five mean nothing there either. */
const WINDOWS_CHARACTERS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const withWindowsCharacters = (text: string) =>
  text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_CHARACTERS[control.charCodeAt(0) - 0x80]);

/** A last odd byte is left out. */
function decodeUtf16(bytes: Uint8Array, encoding: Utf16): string {
  const view = viewOf(bytes);
  let text = '';
  for (let at = 0; at + 1 < bytes.length; at += 2) {
    text += String.fromCharCode(view.getUint16(at, encoding === 'utf-16le'));
  }
  return text;
}

function encodeUtf16(text: string, encoding: Utf16): Uint8Array {
  const bytes = new Uint8Array(2 * text.length);
  const view = viewOf(bytes);
  for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), encoding === 'utf-16le');
  return bytes;
}

/** The share of the characters that are plain ASCII, or none if some are controls that no text has. */
function asciiShare(text: string): number {
  const hasOddControls = [...text].some((character) => character < ' ' && !TEXT_CONTROLS.includes(character));
  return hasOddControls ? 0 : text.replace(/[^\t-\r -~]/g, '').length / text.length;
}

/** UTF-16 is known by its mark, or else by the zero bytes of the ASCII characters in it. */
export function detectUtf16(bytes: Uint8Array): Utf16 | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (sample.length < 2 || !sample.includes(0)) return undefined;
  const little = asciiShare(decodeUtf16(sample, 'utf-16le'));
  const big = asciiShare(decodeUtf16(sample, 'utf-16be'));
  if (Math.max(little, big) < LEAST_ASCII_SHARE) return undefined;
  return little > big ? 'utf-16le' : 'utf-16be';
}

/** An encoding in which the bytes decode and encode again to themselves. */
export function detectEncoding(bytes: Uint8Array): Encoding {
  const utf16 = detectUtf16(bytes);
  if (utf16) return utf16;
  if (equalBytes(encodeText(decodeBytes(bytes)), bytes)) return 'utf-8';
  return bytes.some((byte) => byte >= 0x80 && byte < 0xa0) ? 'windows-1252' : 'latin-1';
}

export function decodeAs(bytes: Uint8Array, encoding: Encoding): string {
  if (encoding === 'utf-8') return decodeBytes(bytes);
  if (encoding === 'latin-1') return decodeLatin1(bytes);
  return encoding === 'windows-1252' ? withWindowsCharacters(decodeLatin1(bytes)) : decodeUtf16(bytes, encoding);
}

/** The first character that the encoding has no bytes for. */
export function findUnfit(text: string, encoding: Encoding): string | undefined {
  if (encoding === 'latin-1') return /[^\p{ASCII}\x80-\xff]/u.exec(text)?.[0];
  if (encoding !== 'windows-1252') return undefined;
  return text.match(/[^\p{ASCII}\xa0-\xff]/gu)?.find((character) => !WINDOWS_CHARACTERS.includes(character));
}

/** Every character must fit: see `findUnfit`. */
export function encodeAs(text: string, encoding: Encoding): Uint8Array {
  if (encoding === 'utf-8') return encodeText(text);
  if (encoding === 'utf-16le' || encoding === 'utf-16be') return encodeUtf16(text, encoding);
  const asByte = (character: string) => String.fromCharCode(0x80 + WINDOWS_CHARACTERS.indexOf(character));
  return encodeLatin1(text.replace(/[\u0100-\uffff]/g, asByte));
}

/** LF-ended lines, without the marks that begin a file, or several files that have been joined. */
export const plainLines = (text: string): string => text.replace(/\r\n?/g, '\n').replace(/^\ufeff/gm, '');

/** A source file or script as people save it: any common encoding and line end in, LF-ended lines out. */
export function decodeTextFile(bytes: Uint8Array): string {
  const utf16 = detectUtf16(bytes);
  const text = plainLines(utf16 ? decodeUtf16(bytes, utf16) : withWindowsCharacters(decodeBytes(bytes)));
  const end = text.indexOf(DOS_END_MARK);
  return end < 0 ? text : text.slice(0, end);
}

/** Text from the clipboard, where a whole file may have brought its marks. */
export const plainPaste = (text: string): string => plainLines(text.slice(0, endOfText(text)));

/** One line of a stream, without its end. A pasted one may still have a file's marks. */
export function decodeLine(bytes: Uint8Array): string {
  const line = withWindowsCharacters(decodeBytes(bytes)).replace(/^\ufeff|\r?\n$/g, '');
  return line.slice(0, endOfText(line));
}

/** Where a DOS end mark stands that only padding follows, or else the length. */
export function endOfText(text: string): number {
  const end = text.indexOf(DOS_END_MARK);
  return end >= 0 && /^[\s\p{Cc}]*$/u.test(text.slice(end)) ? end : text.length;
}

/** Whether a file is text rather than binary data. */
export function isTextFile(bytes: Uint8Array): boolean {
  const text = decodeAs(bytes.subarray(0, SAMPLE_BYTES), detectUtf16(bytes) ?? 'latin-1');
  return !text.slice(0, endOfText(text)).includes('\0');
}

/** Upper-case hexadecimal, as Domain tools print it. */
export function hex(value: number, digits = 1): string {
  return (value >>> 0).toString(16).toUpperCase().padStart(digits, '0');
}
