// Aegis text patterns and wildcards. A pattern is a row of single-character items, some repeated, so a table of
// "can the rest match from here" finds a match in time proportional to the text, with no backtracking.
import { WildcardStatus } from '../os/status/codes.ts';
import { complaint, StatusError } from '../os/status/status.ts';
import { describeLimit, LIMITS } from '../support/limits.ts';

const CONTROL_ESCAPES = new Map([
  ['n', '\n'],
  ['t', '\t'],
  ['f', '\f'],
]);

type Item = { accepts: (character: string) => boolean; repeated?: boolean } | { tag: number; edge: 'start' | 'end' };

export interface Match {
  start: number;
  end: number;
  /** What each `{ }` matched, in the order of the opening braces. */
  tags: string[];
}

export interface PatternOptions {
  /** Anchored at both ends, with `%` for anything up to a period. */
  wildcard?: boolean;
  ignoreCase?: boolean;
}

const unescaped = (character: string) => CONTROL_ESCAPES.get(character) ?? character;

/** `text` is what stands between the brackets. */
function characterClass(text: string): (character: string) => boolean {
  const members = text.replace(/^~/, '').matchAll(/(@.|.)(?:-(@.|.))?/gs);
  const plain = (member: string) => (member.length > 1 ? unescaped(member[1]) : member);
  const ranges = Array.from(members, ([, low, high = low]) => [plain(low), plain(high)]);
  return (character) => ranges.some(([low, high]) => character >= low && character <= high);
}

export function checkLineLength(length: number): void {
  if (length > LIMITS.line) throw complaint(`a line has at most ${describeLimit('line')}`);
}

export class Pattern {
  private readonly items: Item[] = [];
  private readonly atStart: boolean;
  private readonly atEnd: boolean;

  constructor(
    private readonly source: string,
    private readonly options: PatternOptions = {},
  ) {
    if (source.length > LIMITS.pattern) throw this.invalid(`it is longer than ${LIMITS.pattern} characters`);
    const tokens: string[] = source.match(/@.|\[(?:@.|[^\]@])*\]|./gs) ?? [];
    const { wildcard = false } = options;
    this.atStart = wildcard || tokens[0] === '%';
    this.atEnd = wildcard || tokens.at(-1) === '$';
    const openTags: number[] = [];
    let tagCount = 0;
    for (const token of wildcard ? tokens : tokens.slice(Number(this.atStart), this.atEnd ? -1 : undefined)) {
      if (token === '{') {
        openTags.push(tagCount);
        this.items.push({ tag: tagCount++, edge: 'start' });
      } else if (token === '}') {
        const tag = openTags.pop();
        if (tag === undefined) throw this.invalid('"}" has no "{"');
        this.items.push({ tag, edge: 'end' });
      } else {
        this.addCharacterItem(token);
      }
    }
    if (openTags.length > 0) throw this.invalid('"{" has no "}"');
  }

  /** Each match in turn: leftmost, as long as can be, and never overlapping. */
  *matches(text: string): Generator<Match> {
    checkLineLength(text.length);
    const possible = this.possibilities(text);
    let previousEnd = -1;
    for (let start = 0; start <= (this.atStart ? 0 : text.length); start++) {
      if (!possible[0][start]) continue;
      const match = this.follow(text, start, possible);
      if (match.end !== previousEnd) yield match;
      previousEnd = match.end;
      start = Math.max(start, match.end - 1);
    }
  }

  match(text: string): Match | undefined {
    const [first] = this.matches(text);
    return first;
  }

  private addCharacterItem(token: string): void {
    const previous = this.items.at(-1);
    if (token === '[') throw this.invalid('"[" has no "]"');
    if (token === '*' && previous && 'accepts' in previous) {
      previous.repeated = true;
    } else if (token === '%' && this.options.wildcard) {
      this.items.push({ accepts: (character) => character !== '.', repeated: true });
    } else if (token === '?') {
      this.items.push({ accepts: (character) => character !== '\n' });
    } else {
      const literal = token.length > 1 ? unescaped(token[1]) : token;
      const isClass = token.startsWith('[');
      const holds = isClass ? characterClass(token.slice(1, -1)) : (character: string) => character === literal;
      const inAnyCase = (character: string) => holds(character.toLowerCase()) || holds(character.toUpperCase());
      const test = this.options.ignoreCase ? inAnyCase : holds;
      this.items.push({ accepts: token.startsWith('[~') ? (character) => !test(character) : test });
    }
  }

  /** By item and then by position in the text: whether that item and all after it can match from there. */
  private possibilities(text: string): Uint8Array[] {
    const rows = [new Uint8Array(text.length + 1).fill(1, this.atEnd ? text.length : 0)];
    for (const item of [...this.items].reverse()) {
      const rest = rows[0];
      if (!('accepts' in item)) {
        rows.unshift(rest);
        continue;
      }
      const row = item.repeated ? rest.slice() : new Uint8Array(rest.length);
      const afterOne = item.repeated ? row : rest;
      for (let at = text.length - 1; at >= 0; at--) if (afterOne[at + 1] && item.accepts(text[at])) row[at] = 1;
      rows.unshift(row);
    }
    return rows;
  }

  private follow(text: string, start: number, possible: Uint8Array[]): Match {
    const tagStarts: number[] = [];
    const tags: string[] = [];
    let end = start;
    for (const [index, item] of this.items.entries()) {
      if ('tag' in item) {
        if (item.edge === 'start') tagStarts[item.tag] = end;
        else tags[item.tag] = text.slice(tagStarts[item.tag], end);
      } else if (item.repeated) {
        while (possible[index][end + 1] && item.accepts(text[end])) end++;
      } else {
        end++;
      }
    }
    return { start, end, tags };
  }

  private invalid(detail: string): StatusError {
    const subject = this.source;
    if (this.options.wildcard) return new StatusError(WildcardStatus.invalid, { subject, detail });
    return complaint(`invalid pattern: ${detail}`, subject);
  }
}

/** Fills in a replacement or a derived name: `@1` is the first tag, and the character `marker` stands for `whole`. */
export function substitute(template: string, tags: readonly string[], marker: string, whole: string): string {
  const pieceFor = (character: string, escaped?: string) => {
    if (escaped === undefined) return character === marker ? whole : character;
    if (!/[1-9]/.test(escaped)) return unescaped(escaped);
    const tag = tags[Number(escaped) - 1];
    if (tag === undefined) throw complaint(`there is no tag ${escaped}; tags are marked with { }`, template);
    return tag;
  };
  const pieces = Array.from(template.matchAll(/@(.)|./gs), ([character, escaped]) => pieceFor(character, escaped));
  checkLineLength(pieces.reduce((total, { length }) => total + length, 0));
  return pieces.join('');
}
