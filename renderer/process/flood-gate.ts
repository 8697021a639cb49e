// Drawing a screenful takes about a frame, so output that never stops would delay every key. It is drawn a few times
// a second instead, and while somebody types, just after a key has been shown: the next key is then furthest off.
import type { Draw } from '../connection/text-feed.ts';

/** Output is a flood once this many characters have come, for `after` milliseconds, with no pause as long as `gap`. */
const FLOOD = { length: 4096, after: 300, gap: 100, interval: 100 };
/** Somebody is typing for this long after a key. */
const TYPING_MILLISECONDS = 300;
/** Beyond this much, the program waits for the screen. */
const MOST_UNDRAWN = 128 << 10;

let lastKeyAt = -Infinity;
const noteKey = () => {
  lastKeyAt = performance.now();
};

function inNextLull(action: () => void): void {
  const timer = setTimeout(finish, lastKeyAt + TYPING_MILLISECONDS - performance.now());
  addEventListener('keydown', finish, { capture: true });
  function finish(key?: Event): void {
    clearTimeout(timer);
    removeEventListener('keydown', finish, { capture: true });
    // A hidden page has no frames, but neither does it get keys.
    if (key) requestAnimationFrame(() => setTimeout(action));
    else action();
  }
}

export class FloodGate {
  private putBy = '';
  private undrawn = 0;
  private waiters: (() => void)[] = [];
  private flow = { since: 0, last: -Infinity, length: 0 };
  private isStopped = false;

  constructor(private readonly write: Draw) {
    // All gates share this listener, which is added only once.
    addEventListener('keydown', noteKey, { capture: true });
  }

  readonly draw: Draw = (text, drawn) => {
    if (!this.isFloodWith(text)) return this.write(text, drawn);
    if (this.putBy === '') setTimeout(() => inNextLull(() => this.open()), FLOOD.interval);
    this.putBy += text;
    this.undrawn += text.length;
    if (this.undrawn > MOST_UNDRAWN) this.waiters.push(drawn);
    else drawn();
  };

  stop(): void {
    this.isStopped = true;
  }

  private isFloodWith({ length }: string): boolean {
    const now = performance.now();
    if (this.undrawn === 0 && now - this.flow.last > FLOOD.gap) this.flow = { since: now, last: now, length: 0 };
    this.flow.last = now;
    this.flow.length += length;
    return this.flow.length > FLOOD.length && now - this.flow.since > FLOOD.after;
  }

  private open(): void {
    const { putBy, waiters } = this;
    this.putBy = '';
    this.waiters = [];
    if (this.isStopped) return;
    this.write(putBy, () => {
      this.undrawn -= putBy.length;
      if (waiters.length > 0) this.flow.last = performance.now();
      for (const drawn of waiters) drawn();
    });
  }
}
