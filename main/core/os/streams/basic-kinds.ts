// Streams on stored bytes: files, buffers (here-documents, pipes, temporary files) and /dev/null.
import { describeLimit, LIMITS } from '../../support/limits.ts';
import { bytesOf, type Content, checkFileLength, writeContent } from '../files/content.ts';
import type { Kernel } from '../kernel.ts';
import type { ProcessContext } from '../process/context.ts';
import { StreamStatus } from '../status/codes.ts';
import { StatusError } from '../status/status.ts';
import { type OpenStream, type ReadRequest, type StreamKind, takeBytes } from './stream-kind.ts';

/** A growing buffer adds up all the others only this often, in bytes. */
const BUFFER_CHECK_SPACING = 1 << 14;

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

/** Such bytes are on no disk, so they have a limit of their own. Pipes keep their bytes as buffers do. */
export function checkBufferSpace({ state }: Kernel, moreBytes: number): void {
  const lengthOf = (stream: OpenStream) => (stream.state as Partial<BufferStream> | null)?.content?.length ?? 0;
  if (Object.values(state.streams).reduce((total, stream) => total + lengthOf(stream), moreBytes) > LIMITS.buffers) {
    const detail = `temporary files, pipes and open host files hold at most ${describeLimit('buffers')} together`;
    throw new StatusError(StreamStatus.tooLarge, { detail });
  }
}

export const bufferStream: StreamKind<BufferStream> = {
  name: 'buffer',
  read: (state, request) => readAt(state, state.content, request),
  write(state, bytes, { kernel }) {
    if (state.append) state.position = state.content.length;
    const [length, end] = [state.content.length, state.position + bytes.length];
    checkFileLength(end);
    if (Math.floor(end / BUFFER_CHECK_SPACING) > Math.floor(length / BUFFER_CHECK_SPACING)) {
      checkBufferSpace(kernel, end - length);
    }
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
