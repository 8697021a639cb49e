// Points a standard stream elsewhere for a while, and the two kinds of stream that only the shell makes.
import { type Content, contentOf } from '../../os/files/content.ts';
import type { ProcessContext } from '../../os/process/context.ts';
import { FaultError, fault } from '../../os/process/fault.ts';
import { StreamStatus } from '../../os/status/codes.ts';
import { type BufferStream, bufferStream } from '../../os/streams/basic-kinds.ts';
import type { StreamKind } from '../../os/streams/stream-kind.ts';
import { STDERR, type Streams } from '../../os/streams/streams.ts';
import { describeLimit, LIMITS } from '../../support/limits.ts';

const READ_AND_WRITE = { readable: true, writable: true };

export interface Diverting {
  /** `copy` keeps what `target` stood for; it is absent if that was closed. */
  saved: { target: number; copy?: number }[];
}

/** Remembers what `target` stands for, until `restoreStreams`. */
export function saveStream(state: Partial<Diverting>, streams: Streams, target: number): number | undefined {
  const copy = streams.isOpen(target) ? streams.duplicate(target) : undefined;
  state.saved = [...(state.saved ?? []), { target, copy }];
  return copy;
}

/** Makes `target` stand for the stream that `open` gives. That is told the id which now holds the old stream. */
export function divert(
  state: Partial<Diverting>,
  streams: Streams,
  target: number,
  open: (previous?: number) => number,
): void {
  const opened = open(saveStream(state, streams, target));
  streams.duplicate(opened, target);
  streams.close(opened);
}

export function restoreStreams(state: Partial<Diverting>, { streams }: ProcessContext): void {
  for (const { target, copy } of state.saved?.splice(0).reverse() ?? []) {
    if (copy !== undefined && streams.isOpen(copy)) {
      streams.duplicate(copy, target);
      streams.close(copy);
    } else if (copy === undefined && streams.isOpen(target)) {
      streams.close(target);
    }
  }
}

export const pipeStream: StreamKind<BufferStream & { writes: number }> = {
  name: 'pipe',
  read: bufferStream.read,
  write(state, bytes, context) {
    if (state.position + bytes.length > LIMITS.pipe || ++state.writes > LIMITS.pipeWrites) {
      // Writes are counted too, since an endless producer of short lines would take minutes to fill the pipe.
      // A fault from outside, like a quit, so that a producer which ignores statuses stops too.
      const limit = `a pipe holds at most ${describeLimit('pipe')} in ${LIMITS.pipeWrites} writes`;
      const detail = `${limit}; its reader starts only when its writer has ended`;
      throw new FaultError({ ...fault(StreamStatus.tooLarge, detail), asynchronous: true });
    }
    bufferStream.write(state, bytes, context);
  },
};

export const openPipe = (streams: Streams): number =>
  streams.connect(pipeStream, { content: contentOf(), position: 0, writes: 0 }, READ_AND_WRITE);

export const openBytes = (streams: Streams, content: Content): number =>
  streams.connect(bufferStream, { content, position: 0 }, { readable: true, writable: false });

interface ErrorPair {
  input: number;
  output: number;
}

/** Error input and error output share one id, so `<?` puts a pair of streams there. */
export const errorPairStream: StreamKind<ErrorPair> = {
  name: 'error pair',
  read: ({ input }, request, { streams }) => streams.read(input, request),
  write: ({ output }, bytes, { streams }) => streams.write(output, bytes),
  close({ input }, { streams }) {
    if (streams.isOpen(input)) streams.close(input);
  },
};

export const openErrorPair = (streams: Streams, pair: ErrorPair): number =>
  streams.connect(errorPairStream, pair, READ_AND_WRITE);

/** Present while error input is redirected. */
export function errorPairOf(streams: Streams): ErrorPair | undefined {
  const stream = streams.isOpen(STDERR) ? streams.describe(STDERR) : undefined;
  return stream?.kind === errorPairStream.name ? (stream.state as ErrorPair) : undefined;
}
