// Numbers and places as the inspector's windows write them.
import { type Place, TICKS_PER_SECOND } from '../../preload/contract/inspector.ts';

export const hex = (value: number, digits = 1): string => value.toString(16).toUpperCase().padStart(digits, '0');

/** Typed as `1a0`, `0x1A0` or `16#1a0`. */
export function parseHex(text: string): number | undefined {
  const digits = /^(?:0x|16#)?([0-9a-f]{1,8})$/i.exec(text.trim())?.[1];
  return digits === undefined ? undefined : Number.parseInt(digits, 16);
}

export const seconds = (ticks: number): string => (ticks / TICKS_PER_SECOND).toFixed(6);

export function duration(ticks: number): string {
  const microseconds = (ticks / TICKS_PER_SECOND) * 1e6;
  const [divisor, unit] = microseconds >= 1e6 ? [1e6, 's'] : microseconds >= 1e3 ? [1e3, 'ms'] : [1, 'µs'];
  return `${Number((microseconds / divisor).toPrecision(3))} ${unit}`;
}

export const placeName = ({ file, line, routine }: Place): string =>
  [file.slice(file.lastIndexOf('/') + 1), line ?? routine].filter(Boolean).join(':');

export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(value, high));
