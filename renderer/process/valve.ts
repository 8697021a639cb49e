// Between a terminal's output and its transcript: the hold, autohold and scroll modes. The program never waits for
// a held transcript; what it writes is put by, and drawn at the release.
import type { Draw } from '../connection/text-feed.ts';

/** Older text would have left the scrollback anyway. */
const MOST_HELD = 1 << 20;
const JUMP_MILLISECONDS = 400;

export interface Modes {
  hold?: boolean;
  autohold?: boolean;
  /** Output comes in jumps, and not line by line. */
  jump?: boolean;
}

interface Outlet {
  write: Draw;
  rows(): number;
  /** The valve has shut itself. */
  onAutohold(): void;
}

export class Valve {
  private modes: Modes = {};
  private held = '';
  private linesSincePause = 0;
  private jumpTimer?: number;

  constructor(private readonly outlet: Outlet) {}

  readonly draw: Draw = (text, drawn) => {
    const { hold, autohold, jump } = this.modes;
    if (!hold && !autohold && !jump) return this.outlet.write(text, drawn);
    this.held += text;
    if (this.held.length > 2 * MOST_HELD) this.held = this.held.slice(-MOST_HELD);
    if (jump) this.jumpTimer ??= window.setTimeout(() => this.release(), JUMP_MILLISECONDS);
    else this.release();
    drawn();
  };

  set(modes: Modes): void {
    this.modes = modes;
    this.startPage();
    this.release();
  }

  /** The user has seen what is there. */
  startPage(): void {
    this.linesSincePause = 0;
  }

  stop(): void {
    clearTimeout(this.jumpTimer);
  }

  private release(): void {
    clearTimeout(this.jumpTimer);
    this.jumpTimer = undefined;
    if (this.modes.hold || this.held === '') return;
    const pageEnd = this.modes.autohold ? this.findPageEnd() : undefined;
    this.outlet.write(this.held.slice(0, pageEnd), () => {});
    this.held = this.held.slice(pageEnd ?? this.held.length);
    if (pageEnd === undefined) return;
    this.modes = { ...this.modes, hold: true };
    this.outlet.onAutohold();
  }

  /** Just after a form feed, or after the line that fills the window. */
  private findPageEnd(): number | undefined {
    for (const { 0: character, index } of this.held.matchAll(/[\n\f]/g)) {
      if (character === '\f' || ++this.linesSincePause >= this.outlet.rows() - 1) return index + 1;
    }
    return undefined;
  }
}
