// Reading a stream as text that a person saved. Once a reader of lines has found returns, marks or UTF-16 in a stream,
// all its readers get plain text: the programs that a script feeds with its own next lines, too.
import { concatBytes, NO_BYTES } from '../../support/bytes.ts';
import { needsConverting, type TextInput, toPlainText } from '../../support/text-stream.ts';
import { LARGEST_FILE } from '../files/content.ts';
import { Suspend } from '../process/task.ts';
import { LINE_FEED, type ReadRequest, type ReadResult, takeBytes } from './stream-kind.ts';

export interface TextReading extends TextInput {
  /** Converted, and not yet read. */
  ready?: Uint8Array;
}

export const WHOLE_LINE: ReadRequest = { limit: LARGEST_FILE, line: true };

function satisfies(ready: Uint8Array, { limit, line }: ReadRequest): boolean {
  return line ? ready.length >= limit || ready.includes(LINE_FEED) : ready.length > 0;
}

/** `readRawLine` reads the stream's own bytes. Until the stream needs converting, it must take `request` as it is. */
export function readAsText(reading: TextReading, request: ReadRequest, readRawLine: () => ReadResult): ReadResult {
  while (!reading.ended && !satisfies(reading.ready ?? NO_BYTES, request)) {
    const raw = readRawLine();
    if (raw instanceof Suspend) return raw;
    if (raw === null) break;
    const plain = toPlainText(reading, raw);
    if (!needsConverting(reading)) return plain;
    reading.ready = concatBytes([reading.ready ?? NO_BYTES, plain]);
  }
  if (!reading.ready?.length) return null;
  const bytes = takeBytes(reading.ready, request);
  if (!request.peek) reading.ready = reading.ready.subarray(bytes.length);
  return bytes;
}
