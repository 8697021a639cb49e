// Which source lines go in the listing, in the order read. The system's headers are left out.
import type { ListedLine } from '../../listing.ts';
import type { Source } from '../reporter.ts';

export class ListedLines {
  private readonly stretches: { source: Source; from: number; to: number; startsPage: boolean }[] = [];
  /** How many `#nolist`s are in force. */
  private suppressions = 0;
  private startsPage = false;

  /** Notes that physical lines `from` to `to` have been read. */
  add(source: Source, from: number, to: number): void {
    if (source.system || this.suppressions > 0 || from > to) return;
    this.stretches.push({ source, from, to, startsPage: this.startsPage });
    this.startsPage = false;
  }

  obey(action: 'list' | 'nolist' | 'eject'): void {
    if (action === 'eject') this.startsPage = true;
    else this.suppressions = Math.max(0, this.suppressions + (action === 'nolist' ? 1 : -1));
  }

  all(): ListedLine[] {
    return this.stretches.flatMap(({ source, from, to, startsPage }) =>
      source.lines.slice(from - 1, to).map((text, index) => ({
        file: source.name,
        line: from + index + source.lineShift,
        text,
        startsPage: startsPage && index === 0,
      })),
    );
  }
}
