// The text of one pad. As in the Display Manager, an unfinished last line is the prompt, and stays out of the
// transcript until it is finished.
import { LIMITS } from '../../core/support/limits.ts';
import { forTerminal, TerminalDecoder } from '../../core/support/terminal-text.ts';

const LONGEST_PROMPT = 120;

export class Transcript {
  private readonly decoder = new TerminalDecoder();
  private taken = '';
  private fresh = '';
  private atLineStart = true;

  constructor(saved = '') {
    this.add(forTerminal(saved));
  }

  write(bytes: Uint8Array): void {
    this.add(this.decoder.decode(bytes));
  }

  /** The program has stopped writing for now. */
  settle(): void {
    this.add(this.decoder.flush());
  }

  /** A remark of the pad's own, on a line to itself unless it answers the prompt. */
  remark(text: string, { afterPrompt = false } = {}): void {
    this.settle();
    this.add(`${this.atLineStart || afterPrompt ? '' : '\n'}*** ${text} ***\n`);
  }

  /** The text that has come since the last time, and the present prompt. */
  takeNews(): { text: string; prompt: string } {
    const lineStart = this.fresh.lastIndexOf('\n') + 1;
    const lastLine = this.fresh.slice(lineStart);
    const isWhole = lineStart > 0 || this.taken === '' || this.taken.endsWith('\n');
    // Text that moves the cursor, such as a progress count, belongs on the screen.
    const prompt = isWhole && lastLine.length <= LONGEST_PROMPT && !/\p{Cc}/u.test(lastLine) ? lastLine : '';
    const text = this.fresh.slice(0, this.fresh.length - prompt.length);
    this.fresh = prompt;
    this.taken += text;
    if (this.taken.length > 2 * LIMITS.transcript) this.taken = this.history;
    return { text, prompt };
  }

  /** All that `takeNews` has given, within the limit. */
  get history(): string {
    if (this.taken.length <= LIMITS.transcript) return this.taken;
    const kept = this.taken.slice(-LIMITS.transcript);
    return kept.slice(kept.indexOf('\n') + 1) || kept;
  }

  /** What a new Transcript goes on from. */
  get saved(): string {
    return this.history + this.fresh;
  }

  private add(text: string): void {
    if (text === '') return;
    this.fresh += text;
    this.atLineStart = text.endsWith('\n');
  }
}
