/** Holds back no more than a screen's scrollback needs. */
const LONGEST_HISTORY = 1 << 20;

export type Draw = (text: string, drawn: () => void) => void;

/**
 * A pane's text, kept outside the store so that output never renders React. Text is acknowledged once it is drawn,
 * or at once while no screen shows it; a screen that comes later gets the history first.
 */
export class TextFeed {
  private draw?: Draw;
  private undrawn = 0;

  constructor(
    private history: string,
    private readonly acknowledge: (length: number) => void,
  ) {}

  get text(): string {
    return this.history;
  }

  add(text: string): void {
    if (text === '') return;
    this.history += text;
    if (this.history.length > 2 * LONGEST_HISTORY) this.history = this.history.slice(-LONGEST_HISTORY);
    this.undrawn += text.length;
    const { draw } = this;
    if (draw) draw(text, () => this.draw === draw && this.settle(text.length));
    else this.settle(text.length);
  }

  /** Returns a function that takes the screen away. */
  show(draw: Draw): () => void {
    this.draw = draw;
    draw(this.history, () => {});
    return () => {
      this.draw = undefined;
      this.settle(this.undrawn);
    };
  }

  private settle(length: number): void {
    this.undrawn -= length;
    if (length > 0) this.acknowledge(length);
  }
}
