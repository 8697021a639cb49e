// What ios_$ and the older stream_$ calls share. Each operation waits for a device's type manager, if there is one.
import { LARGEST_FILE } from '../../files/content.ts';
import { Suspend } from '../../process/task.ts';
import { NamingStatus, StreamStatus } from '../../status/codes.ts';
import { attempt, StatusError } from '../../status/status.ts';
import { bufferStream, fileStream } from '../../streams/basic-kinds.ts';
import { LINE_FEED, type OpenOptions } from '../../streams/stream-kind.ts';
import { terminalStream } from '../../streams/terminal.ts';
import type { CallContext } from '../routine.ts';

export interface StreamMemo {
  /** Set once the operation itself has been done, and only its chores remain. */
  result: number;
}

export type StreamCall = CallContext<StreamMemo>;

/** Streams whose records are lines, and where looking ahead costs nothing. */
const TEXT_KINDS = [fileStream.name, bufferStream.name, terminalStream.name];

const STREAM_STATUS: Record<number, number> = {
  [NamingStatus.notFound]: StreamStatus.nameNotFound,
  [NamingStatus.alreadyExists]: StreamStatus.alreadyExists,
  [NamingStatus.notFile]: StreamStatus.wrongType,
};

/** Does `action` once, and gives its result when the chores that it queued have succeeded. */
export function settled(call: StreamCall, action: () => number | undefined): number | Suspend {
  call.memo.result ??= action() ?? 0;
  return call.settle() ?? call.memo.result;
}

/** For a procedure. */
export function whenSettled(call: StreamCall, action: () => void): Suspend | undefined {
  const result = settled(call, () => void action());
  return result instanceof Suspend ? result : undefined;
}

export type Creation = 'never' | 'new' | 'keep' | 'empty' | 'backup';

/** A file that is created with no name is temporary. */
export function openStream(call: StreamCall, pathname: string, options: OpenOptions, creation: Creation) {
  const { files, streams } = call;
  const outcome = attempt(() =>
    settled(call, () => {
      if (pathname === '' && creation !== 'never') return streams.openBuffer();
      const exists = files.info(pathname, { exact: true }) !== undefined;
      if (exists && creation === 'new') throw new StatusError(StreamStatus.alreadyExists);
      if (exists && creation === 'backup') files.write(`${pathname}.bak`, files.readContent(pathname));
      const truncate = creation === 'new' || creation === 'empty' || creation === 'backup';
      return streams.open(pathname, { ...options, create: creation !== 'never', truncate });
    }),
  );
  if (!outcome.failure) return outcome.value;
  if (call.memo.result !== undefined && streams.isOpen(call.memo.result)) streams.close(call.memo.result);
  throw new StatusError(STREAM_STATUS[outcome.failure.status] ?? outcome.failure.status);
}

export interface GetOptions {
  conditional?: boolean;
  preview?: boolean;
  ignoreRecords?: boolean;
}

/** The count of bytes read; or, if the buffer is too small for the record, minus the count that is left. */
export function getRecord(
  call: StreamCall,
  id: number,
  buffer: number,
  size: number,
  options: GetOptions,
): number | Suspend {
  const { streams, memory } = call;
  const { kind } = streams.describe(id);
  if (size <= 0) return 0;
  const wholeLine = !options.ignoreRecords && TEXT_KINDS.includes(kind);
  const request = { limit: size, line: !options.ignoreRecords, peek: options.preview };
  const bytes = streams.read(id, request);
  if (bytes === null) throw new StatusError(StreamStatus.endOfFile);
  if (bytes instanceof Suspend) {
    if (options.conditional && bytes.reason.wait) throw new StatusError(StreamStatus.getWouldBlock);
    return bytes;
  }
  memory.writeBytes(buffer, bytes);
  if (!wholeLine || bytes.length < size || bytes.at(-1) === LINE_FEED) return bytes.length;
  const rest = streams.read(id, { limit: LARGEST_FILE, line: true, peek: true });
  const left = rest instanceof Uint8Array ? rest.length - (options.preview ? bytes.length : 0) : 0;
  if (left === 0) return bytes.length;
  call.status = StreamStatus.bufferTooSmall;
  return -left;
}

export function putBytes(call: StreamCall, id: number, buffer: number, size: number): Suspend | undefined {
  return whenSettled(call, () => call.streams.write(id, call.memory.readBytes(buffer, size)));
}
