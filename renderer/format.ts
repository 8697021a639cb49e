// Numbers and places as the inspector, the debugger and the DDF editor write them.

import { type Place, TICKS_PER_SECOND } from '../preload/contract/areas/inspector.ts';
import { describePastedCharacter } from '../preload/contract/text.ts';
import { leafOf } from './files/pathnames.ts';

export const hex = (value: number, digits = 1): string => value.toString(16).toUpperCase().padStart(digits, '0');

/** For the text beside a dump. */
export const asCharacter = (byte: number): string => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.');

/** The error for text that is not what was asked for. It names a typographic character, if that is why. */
export function mistyped(text: string, complaint: string): Error {
  const pasted = describePastedCharacter(text);
  return new Error(pasted ? `"${text}" has ${pasted}.` : complaint);
}

export const seconds = (ticks: number): string => (ticks / TICKS_PER_SECOND).toFixed(6);

export function duration(ticks: number): string {
  const microseconds = (ticks / TICKS_PER_SECOND) * 1e6;
  const [divisor, unit] = microseconds >= 1e6 ? [1e6, 's'] : microseconds >= 1e3 ? [1e3, 'ms'] : [1, 'µs'];
  return `${Number((microseconds / divisor).toPrecision(3))} ${unit}`;
}

export const placeName = ({ file, line, routine }: Place): string =>
  [leafOf(file), line ?? routine].filter(Boolean).join(':');
