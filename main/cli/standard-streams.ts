// Joins a run in the worker to the process's standard streams.
import type { Readable } from 'node:stream';
import { isatty, ReadStream } from 'node:tty';
import { TerminalDecoder } from '../core/support/terminal-text.ts';
import type { NodeWorker } from '../host/node-worker.ts';

export class StandardStreams {
  readonly interactive = isatty(0);
  /** Why the output could not be written, unless its reader has merely gone. */
  outputFailure?: Error;
  private readonly decoders = { output: new TerminalDecoder(), error: new TerminalDecoder() };
  private readonly opened = new Map<'output' | 'error', NodeJS.WriteStream>();
  private written: Promise<void> = Promise.resolve();
  /** Opened only when the node asks, so a run that reads nothing leaves its input to whatever runs next. */
  private input?: AsyncIterator<Uint8Array>;

  constructor(private readonly worker: NodeWorker) {
    worker.on('output', ({ channel, bytes }) => {
      const { isTTY } = this.streamFor(channel);
      this.write(channel, isTTY ? this.decoders[channel].decode(bytes) : bytes);
      this.written.then(() => worker.call.acknowledgeOutput({ length: bytes.length })).catch(ignore);
    });
    worker.on('inputNeeded', () => {
      this.settleText();
      this.read()
        .then((bytes) => worker.call.supplyInput({ bytes }))
        .catch(ignore);
    });
    if (this.interactive) process.on('SIGINT', () => worker.call.quit().catch(ignore));
  }

  /** Resolves when all output has been written. */
  drain(): Promise<void> {
    this.settleText();
    return this.written;
  }

  private settleText(): void {
    for (const channel of this.opened.keys()) this.write(channel, this.decoders[channel].flush());
  }

  /** One write at a time, so that output and errors keep their order when both go to one pipe. */
  private write(channel: 'output' | 'error', data: Uint8Array | string): void {
    if (data.length === 0) return;
    const stream = this.streamFor(channel);
    this.written = this.written.then(
      () =>
        new Promise((resolve) => {
          stream.write(data, (error) => {
            if (error) this.giveUp(error);
            resolve();
          });
        }),
    );
  }

  private giveUp(error: NodeJS.ErrnoException): void {
    if (!['EPIPE', 'ECONNRESET', 'ERR_STREAM_DESTROYED'].includes(error.code ?? '')) this.outputFailure ??= error;
    this.worker.call.stopRun().catch(ignore);
  }

  private streamFor(channel: 'output' | 'error'): NodeJS.WriteStream {
    const stream =
      this.opened.get(channel) ?? (channel === 'output' ? process.stdout : process.stderr).on('error', ignore);
    this.opened.set(channel, stream);
    return stream;
  }

  private async read(): Promise<Uint8Array | undefined> {
    const open = (): Readable => (this.interactive ? new ReadStream(0) : process.stdin);
    try {
      this.input ??= open()[Symbol.asyncIterator]();
      const { done, value } = await this.input.next();
      if (!done) return value;
    } catch {
      // Input that is closed or cannot be read has nothing more to give.
    }
    // A terminal goes on after Ctrl-D, but Node's stream on it does not.
    this.input = undefined;
    return undefined;
  }
}

/** For failures that are reported elsewhere: a dead worker fails the run itself. */
function ignore(): void {}
