// A run's output on its way to the command line: joined into few messages, in order, and no faster than it is read.
import type { batchArea } from '../../../../preload/contract/areas/batch.ts';
import type { Emit } from '../../../../preload/contract/define.ts';
import { concatBytes } from '../../../core/support/bytes.ts';
import type { Runner } from '../runner.ts';

const MOST_UNWRITTEN = 256 << 10;

export class BatchOutput {
  private channel: 'output' | 'error' = 'output';
  private pieces: Uint8Array[] = [];
  private unwritten = 0;

  constructor(
    private readonly runner: Runner,
    private readonly emit: Emit<typeof batchArea>,
  ) {}

  write(channel: 'output' | 'error', bytes: Uint8Array): void {
    if (channel !== this.channel) this.flush();
    this.channel = channel;
    this.pieces.push(bytes);
    this.acknowledge(-bytes.length);
  }

  flush(): void {
    if (this.pieces.length > 0) this.emit('output', { channel: this.channel, bytes: concatBytes(this.pieces) });
    this.pieces = [];
  }

  acknowledge(length: number): void {
    this.unwritten -= length;
    this.runner.hold('output', this.unwritten > MOST_UNWRITTEN);
  }
}
