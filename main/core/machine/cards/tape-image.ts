// A tape as SIMH's .tap files hold it. A record is its length, its data padded to an even size, and its length
// again; a length is four bytes, low byte first, and a length of zero alone is a tape mark.
import { viewOf } from '../../support/bytes.ts';
import type { Store } from '../controller/board.ts';

export const MARKER_SIZE = 4;
const END_OF_MEDIUM = 0xffffffff;
const ERASE_GAP = 0xfffffffe;
const BAD_DATA = 0x80000000;
const LENGTH_MASK = 0x00ffffff;

/** `next` is where the head comes to rest. */
export type TapeObject =
  | { kind: 'record'; next: number; data: number; length: number; bad: boolean }
  | { kind: 'mark' | 'nothing' | 'damaged'; next: number };

export const recordSpan = (length: number): number => 2 * MARKER_SIZE + length + (length & 1);

const markerAt = (tape: Store, offset: number): number => viewOf(tape.read(offset, MARKER_SIZE)).getUint32(0, true);

function putMarker(tape: Store, offset: number, marker: number): void {
  const bytes = new Uint8Array(MARKER_SIZE);
  viewOf(bytes).setUint32(0, marker, true);
  tape.write(offset, bytes);
}

/** What the head meets next, going forwards (1) or backwards (-1) from `position`. */
export function objectAt(tape: Store, position: number, way: 1 | -1): TapeObject {
  const ahead = (from: number, size: number) => (way === 1 ? from : from - size);
  const onTape = (from: number, size: number) => ahead(from, size) >= 0 && ahead(from, size) + size <= tape.length;
  let at = position;
  while (onTape(at, MARKER_SIZE) && markerAt(tape, ahead(at, MARKER_SIZE)) === ERASE_GAP) at += way * MARKER_SIZE;
  const marker = onTape(at, MARKER_SIZE) ? markerAt(tape, ahead(at, MARKER_SIZE)) : END_OF_MEDIUM;
  if (marker === END_OF_MEDIUM) return { kind: 'nothing', next: at };
  if (marker === 0) return { kind: 'mark', next: at + way * MARKER_SIZE };

  const length = marker & LENGTH_MASK;
  const span = recordSpan(length);
  const start = ahead(at, span);
  const wellFormed = length > 0 && (marker & ~BAD_DATA) === length && onTape(at, span);
  if (!wellFormed || markerAt(tape, start) !== markerAt(tape, start + span - MARKER_SIZE)) {
    return { kind: 'damaged', next: position };
  }
  return { kind: 'record', next: at + way * span, data: start + MARKER_SIZE, length, bad: marker >= BAD_DATA };
}

/** Frames data that already lies after `position`, and returns the position after the record. */
export function closeRecord(tape: Store, position: number, length: number): number {
  const next = position + recordSpan(length);
  putMarker(tape, position, length);
  putMarker(tape, next - MARKER_SIZE, length);
  return next;
}

export function writeMark(tape: Store, position: number): number {
  putMarker(tape, position, 0);
  return position + MARKER_SIZE;
}
