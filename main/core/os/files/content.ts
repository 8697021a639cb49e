// The bytes of a file. Content is sealed once written, so that checkpoints and copies share it, and is copied
// again only when somebody writes into it.
import { NO_BYTES } from '../../support/bytes.ts';
import { describeLimit, LIMITS } from '../../support/limits.ts';
import { seal } from '../../support/plain-data.ts';
import { StreamStatus } from '../status/codes.ts';
import { StatusError } from '../status/status.ts';

export const LARGEST_FILE = LIMITS.file;

export interface Content {
  /** May be longer than the file, to leave room for appending. */
  bytes: Uint8Array;
  length: number;
}

/** The caller gives up the bytes. */
export const contentOf = (bytes: Uint8Array = NO_BYTES): Content => seal({ bytes, length: bytes.length });

/** A view: do not write to it. */
export const bytesOf = (content: Content): Uint8Array => content.bytes.subarray(0, content.length);

export function checkFileLength(length: number): void {
  if (length > LARGEST_FILE) {
    throw new StatusError(StreamStatus.tooLarge, { detail: `a file holds at most ${describeLimit('file')}` });
  }
}

/** Returns the content to keep, which is the same record unless that was sealed or full. */
export function writeContent(content: Content, offset: number, bytes: Uint8Array): Content {
  const end = offset + bytes.length;
  checkFileLength(end);
  let target = content;
  if (Object.isFrozen(content) || end > content.bytes.length) {
    const capacity = end > content.bytes.length ? Math.min(LARGEST_FILE, end * 2) : content.bytes.length;
    target = { bytes: new Uint8Array(capacity), length: content.length };
    target.bytes.set(bytesOf(content));
  }
  target.bytes.set(bytes, offset);
  target.length = Math.max(target.length, end);
  return target;
}
