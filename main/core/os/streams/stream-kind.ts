// A kind of stream says how to read and write one: a file, a terminal, a buffer, a device with a type manager.
import type { FileInfo } from '../files/volume.ts';
import type { ProcessContext } from '../process/context.ts';
import type { Suspend } from '../process/task.ts';
import type { TextReading } from './text-reading.ts';

export interface OpenStream {
  kind: string;
  state: unknown;
  /** How many stream ids, in all processes, stand for it. */
  references: number;
  readable: boolean;
  writable: boolean;
  /** Present once something has read it as text. */
  text?: TextReading;
}

export interface ReadRequest {
  /** At least 1. */
  limit: number;
  /** Stop after a line feed, or at the end of a record. */
  line?: boolean;
  /** Leave the bytes to be read again. */
  peek?: boolean;
}

/** At least one byte, which the caller may keep; or null at the end; or what to return so as to try again. */
export type ReadResult = Uint8Array | null | Suspend;

export interface OpenOptions {
  read?: boolean;
  write?: boolean;
  /** Create the file if there is none. */
  create?: boolean;
  truncate?: boolean;
  /** Write at the end, wherever that is by then. */
  append?: boolean;
}

export interface StreamKind<State = unknown> {
  /** Saved images hold it, so it never changes. */
  name: string;
  /** The state of a new stream on an existing file, if this kind serves such files in place of their bytes. */
  open?(context: ProcessContext, path: string, info: FileInfo, options: OpenOptions): State | undefined;
  read(state: State, request: ReadRequest, context: ProcessContext): ReadResult;
  /** Never waits; work that must is queued in `Process.chores`. The bytes are the caller's again afterwards. */
  write(state: State, bytes: Uint8Array, context: ProcessContext): void;
  /** For kinds that can seek: the record that holds the position, and the length. */
  extent?(state: State, context: ProcessContext): { cursor: { position: number }; length: number };
  close?(state: State, context: ProcessContext): void;
}

export const LINE_FEED = 10;

/** A copy of as much of `available` as the request takes. */
export function takeBytes(available: Uint8Array, { limit, line }: ReadRequest): Uint8Array {
  const most = available.subarray(0, limit);
  const end = line ? most.indexOf(LINE_FEED) : -1;
  return most.slice(0, end < 0 ? most.length : end + 1);
}
