// A terminal is a pad in a window, or the standard streams of `backplane run`. The host edits lines, and keeps the
// transcript; the node holds only what has been typed and not yet read.
import { concatBytes } from '../../support/bytes.ts';
import type { Kernel } from '../kernel.ts';
import { waitFor } from '../process/task.ts';
import { LINE_FEED, type StreamKind, takeBytes } from './stream-kind.ts';

export interface Terminal {
  /** Null is an end of file. Runs of bytes are joined, so two are never neighbours. */
  typed: (Uint8Array | null)[];
  /** No more will come: every read past `typed` meets the end of the file. */
  closed: boolean;
  /** Whether a person is typing, and so whether to prompt. */
  interactive: boolean;
}

export interface TerminalStream {
  terminal: number;
  channel: 'output' | 'error';
}

export const terminalChannel = (terminal: number): string => `terminal:${terminal}`;

export function typeInto(kernel: Kernel, id: number, input: Uint8Array | null): void {
  const { typed } = kernel.state.terminals[id];
  const last = typed.at(-1);
  if (input?.length === 0) return;
  if (input && last) typed[typed.length - 1] = concatBytes([last, input]);
  else typed.push(input && new Uint8Array(input));
  kernel.wake(terminalChannel(id));
}

export const terminalStream: StreamKind<TerminalStream> = {
  name: 'terminal',

  read({ terminal }, request, { kernel }) {
    const { typed, closed } = kernel.state.terminals[terminal];
    const first = typed[0];
    if (first === null) {
      if (request.peek) return null;
      typed.shift();
      kernel.events.emit('inputTaken', { terminal, bytes: null });
      return null;
    }
    if (!first && closed) return null;
    const bytes = first && takeBytes(first, request);
    const unfinishedLine = request.line && bytes?.at(-1) !== LINE_FEED && bytes?.length < request.limit;
    if (!first || (unfinishedLine && !closed && typed.length === 1)) {
      kernel.events.emit('inputWanted', { terminal });
      return waitFor({ channels: [terminalChannel(terminal)] });
    }
    if (request.peek) return bytes;
    if (bytes.length < first.length) typed[0] = first.subarray(bytes.length);
    else typed.shift();
    kernel.events.emit('inputTaken', { terminal, bytes });
    return bytes;
  },

  write({ terminal, channel }, bytes, { kernel }) {
    kernel.events.emit('output', { terminal, channel, bytes: bytes.slice() });
  },
};
