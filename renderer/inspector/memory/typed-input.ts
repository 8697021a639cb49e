// What people type into the memory inspector: bytes, and places to go to.
import type { Landmark } from '../../../preload/contract/inspector.ts';
import { parseHex } from '../format.ts';

/** Pairs of hexadecimal digits, or Latin-1 text in quotes. Anything else is taken as text too. */
export function parseBytes(typed: string): Uint8Array {
  const digits = typed.replace(/\s+/g, '');
  if (/^([0-9a-f]{2})+$/i.test(digits))
    return Uint8Array.from(digits.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
  const text = /^(['"])(.*)\1$/.exec(typed.trim())?.[2] ?? typed;
  if (text === '' || /[\u0100-\uffff]/.test(text))
    throw new Error("Give hexadecimal bytes, as 4E 75, or Latin-1 'text'.");
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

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
