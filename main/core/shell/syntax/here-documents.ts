// A here-document is announced by `<<X` in the middle of a line, and its text starts on the line after.
import type { Scanner } from './scanner.ts';
import type { Redirection } from './tree.ts';
import { readDocument } from './words.ts';

const DELIMITER = /(~(?=\S))?(?:'([^'\n]+)'|"([^"\n]+)"|([^\s;|&<>()]+))/y;

interface Announced {
  redirection: Redirection;
  delimiter: string;
  /** A quoted delimiter turns substitution off. */
  literal: boolean;
  /** `<<~X` takes the blanks from the start of each line. */
  unindented: boolean;
  start: number;
}

export class HereDocuments {
  private readonly announced: Announced[] = [];

  constructor(private readonly scanner: Scanner) {}

  /** The delimiter comes next. The redirection gets its text from `readBodies`. */
  announce(stream: Redirection['stream']): Redirection {
    const { scanner } = this;
    scanner.match(/[ \t]+/y);
    const found = scanner.match(DELIMITER);
    if (!found) throw scanner.expected('a delimiter after "<<"');
    const [, tilde, single, double, plain] = found;
    const redirection: Redirection = { stream, mode: 'document', word: { parts: [], quoted: true } };
    const delimiter = single ?? double ?? plain;
    this.announced.push({ redirection, delimiter, literal: !plain, unindented: !!tilde, start: scanner.position });
    return redirection;
  }

  /** At the start of a line. */
  readBodies(): void {
    for (const document of this.announced.splice(0)) {
      const text = this.readBody(document);
      document.redirection.word = document.literal
        ? { parts: [{ kind: 'text', text }], quoted: true }
        : readDocument(text);
    }
  }

  private readBody({ delimiter, unindented, start }: Announced): string {
    let text = '';
    for (;;) {
      const line = this.scanner.match(/[^\n]*\n/y)?.[0];
      if (line === undefined) {
        throw this.scanner.unfinished(`the here-document has no closing line "${delimiter}"`, delimiter, start);
      }
      if (line.trim() === delimiter || (unindented && line.trim() === `~${delimiter}`)) return text;
      text += unindented ? line.replace(/^[ \t]+/, '') : line;
    }
  }
}
