// What people type into the memory inspector: bytes, and places to go to.

import type { Landmark } from '../../../preload/contract/areas/inspector.ts';
import { encodeLatin1, findUnfit, parseHex } from '../../../preload/contract/text.ts';
import { mistyped } from '../../format.ts';

/** `0x5` is a byte, but without its prefix only whole pairs of digits are bytes. */
const digitsOf = (word: string) =>
  word.replace(/^(?:0x|16#)(\w+)$/i, (_, digits: string) => (digits.length % 2 ? `0${digits}` : digits));

function hexadecimalBytes(typed: string): Uint8Array | undefined {
  const pairs = typed.split(/\s+/).map(digitsOf).join('').match(/..?/g) ?? [];
  const bytes = pairs.flatMap((pair) => (pair.length === 2 ? (parseHex(pair) ?? []) : []));
  return bytes.length > 0 && bytes.length === pairs.length ? Uint8Array.from(bytes) : undefined;
}

/** Hexadecimal bytes, as `4E 75`, `0x4E75` or `16#4e75`, or Latin-1 text in quotes. */
export function parseBytes(typed: string): Uint8Array {
  const text = /^(['"])(.+)\1$/.exec(typed.trim())?.[2];
  if (text !== undefined && !findUnfit(text, 'latin-1')) return encodeLatin1(text);
  const bytes = hexadecimalBytes(typed);
  if (!bytes) throw mistyped(typed, "Give pairs of hexadecimal digits, as 4E 75, or Latin-1 'text' in quotes.");
  return bytes;
}

/** In a search, text needs no quotes unless it looks like bytes. */
export const parsePattern = (typed: string): Uint8Array =>
  hexadecimalBytes(typed) ?? parseBytes(/^(['"]).*\1$/.test(typed.trim()) ? typed : `'${typed}'`);

/** A name or a hexadecimal address, perhaps with an offset: `bmcb+1C`. A name such as `add` wins over a number. */
export function findAddress(typed: string, landmarks: Landmark[]): number | undefined {
  const [, base = typed.trim(), sign, offsetText] =
    /^(.+?)\s*([+-])\s*((?:0x|16#)?[0-9a-f]+)$/i.exec(typed.trim()) ?? [];
  const named = (wanted: string) =>
    landmarks.find(({ name }) => name === wanted) ??
    landmarks.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  const start = named(base)?.address ?? parseHex(base);
  const offset = offsetText === undefined ? 0 : parseHex(offsetText);
  const sum = start === undefined || offset === undefined ? undefined : start + (sign === '-' ? -offset : offset);
  return named(typed.trim())?.address ?? sum;
}
