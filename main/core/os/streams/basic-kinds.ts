// Streams on stored bytes: files, buffers (here-documents, pipes, temporary files) and /dev/null.
import { bytesOf, type Content, writeContent } from '../files/content.ts';
import type { ProcessContext } from '../process/context.ts';
import { StreamStatus } from '../status/codes.ts';
import { StatusError } from '../status/status.ts';
import { type ReadRequest, type StreamKind, takeBytes } from './stream-kind.ts';

interface Cursor {
  position: number;
  append?: boolean;
}

export interface FileStream extends Cursor {
  path: string;
}

export interface BufferStream extends Cursor {
  content: Content;
  /** A host file is read whole when it is opened; writes go both to the buffer and to this path. */
  hostPath?: string;
}

function readAt(cursor: Cursor, content: Content, request: ReadRequest): Uint8Array | null {
  if (cursor.position >= content.length) return null;
  const bytes = takeBytes(bytesOf(content).subarray(cursor.position), request);
  if (!request.peek) cursor.position += bytes.length;
  return bytes;
}

function fileContent({ kernel }: ProcessContext, { path }: FileStream): Content {
  if (kernel.disk.info(path)?.kind !== 'file') throw new StatusError(StreamStatus.deleted, { subject: path });
  return kernel.disk.view(path);
}

export const fileStream: StreamKind<FileStream> = {
  name: 'file',
  read: (state, request, context) => readAt(state, fileContent(context, state), request),
  write(state, bytes, context) {
    const { length } = fileContent(context, state);
    if (state.append) state.position = length;
    context.kernel.disk.writeAt(state.path, state.position, bytes);
    state.position += bytes.length;
  },
  extent: (state, context) => ({ cursor: state, length: fileContent(context, state).length }),
};

export const bufferStream: StreamKind<BufferStream> = {
  name: 'buffer',
  read: (state, request) => readAt(state, state.content, request),
  write(state, bytes, { kernel }) {
    if (state.append) state.position = state.content.length;
    if (state.hostPath !== undefined) kernel.host.writeAt(state.hostPath, state.position, bytes);
    state.content = writeContent(state.content, state.position, bytes);
    state.position += bytes.length;
  },
  extent: (state) => ({ cursor: state, length: state.content.length }),
};

const nullStream: StreamKind<null> = {
  name: 'null',
  open: (_context, _path, info) => (info.kind === 'file' && info.type === 'null' ? null : undefined),
  read: () => null,
  write() {},
};

export const BASIC_STREAM_KINDS: StreamKind[] = [fileStream, bufferStream, nullStream];
