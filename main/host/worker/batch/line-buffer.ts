import { concatBytes, NO_BYTES } from '../../../core/support/bytes.ts';
import { type TextInput, toPlainText } from '../../../core/support/text-stream.ts';

const LINE_FEED = 10;
const LONGEST_PIECE = 64 << 10;

/** Cuts a pipe's bytes at places that depend only on the bytes, never on how they happened to arrive. */
export class LineBuffer {
  private bytes: Uint8Array = NO_BYTES;
  private ended = false;

  /** No bytes is the end. */
  add(bytes: Uint8Array | undefined): void {
    if (bytes) this.bytes = concatBytes([this.bytes, bytes]);
    else this.ended = true;
  }

  /** The next line, or null at the end, or undefined until more has been added. */
  take(): Uint8Array | null | undefined {
    const most = this.bytes.subarray(0, LONGEST_PIECE);
    const lineLength = most.indexOf(LINE_FEED) + 1;
    if (lineLength === 0 && most.length < LONGEST_PIECE && !this.ended) return undefined;
    const piece = most.slice(0, lineLength || most.length);
    this.bytes = this.bytes.subarray(piece.length);
    return piece.length > 0 ? piece : null;
  }
}

/** For a pipe that holds a script. If its first line is not plain text, all its lines are made so. */
export class ScriptBuffer extends LineBuffer {
  private readonly raw = new LineBuffer();
  private readonly input: TextInput = {};

  override add(bytes: Uint8Array | undefined): void {
    this.raw.add(bytes);
  }

  override take(): Uint8Array | null | undefined {
    for (;;) {
      const line = super.take();
      if (line !== undefined) return line;
      const piece = this.input.ended ? null : this.raw.take();
      if (piece === undefined) return undefined;
      // Binary data may follow a plain line, for a command to read.
      super.add(piece && this.input.form !== 'plain' ? toPlainText(this.input, piece) : (piece ?? undefined));
    }
  }
}
