// The text of a script, and the line on which to report a mistake in it.
import { describePastedCharacter } from '../../support/typed-text.ts';
import { ScriptError } from './card-script.ts';
import { inOneLine, type Path } from './checks.ts';

const LONGEST_MESSAGE = 500;
const VARIABLE = /(?<![\w$.])[A-Za-z_$][\w$]*(?= {0,40}=[^=>])|(?<=\b(?:let|var|function|class) )[\w$]+/g;
const EMPTY_LOOP = /\b(while ?\((true|1)\)|for ?\(; ?; ?\))\s{0,80}(;|\{\s{0,80}\})/;
/** `byte`, `bit` and their like take these by position, so the text has no such keys. */
const ARGUMENTS = ['offset', 'size', 'mode', 'summary', 'low', 'width'];

export class ScriptFile {
  constructor(
    readonly path: string,
    readonly source: string,
  ) {}

  /** A guess that errs on the generous side: whatever is declared or assigned anywhere. */
  get variableNames(): string[] {
    return [...new Set(this.source.match(VARIABLE))];
  }

  errorAt(line: number, message: string): ScriptError {
    const lastLine = this.lineAt(this.source.trimEnd().length);
    return new ScriptError({
      file: this.path,
      line: Math.max(1, Math.min(Math.floor(line), lastLine)),
      message: inOneLine(message.slice(0, LONGEST_MESSAGE)),
    });
  }

  /** At the place in the declaration that these keys lead to. */
  errorIn(path: Path, message: string): ScriptError {
    return this.errorAt(this.lineOfKeys(path), message);
  }

  /** `line` is NaN if the engine knows none. */
  thrownAt(line: number, whole: string): ScriptError {
    const message = whole.slice(0, LONGEST_MESSAGE);
    const advice = this.adviceOn(message, line);
    return this.errorAt(line || this.lineNamedIn(message), advice ? `${message}; ${advice}` : message);
  }

  /** The engine has no line for a loop that does nothing at all, and gives that of the statement before it. */
  endlessAt(line: number, message: string): ScriptError {
    const rest = this.source
      .split('\n')
      .slice(Math.max(0, (line || 1) - 1))
      .join('\n');
    const position = rest.search(EMPTY_LOOP);
    return this.thrownAt(position < 0 ? line : this.lineAt(this.source.length - rest.length + position), message);
  }

  private adviceOn(message: string, line: number): string | undefined {
    if (/^TypeError: .*(read-only|not extensible|no setter)/.test(message)) {
      return 'a handler may change only what is inside state, and the value and fields of a register';
    }
    if (/could not load module/.test(message)) return "a card is one file, and imports only 'backplane'";
    if (!message.startsWith('SyntaxError')) return undefined;
    const pasted = [...(this.source.split('\n')[line - 1] ?? '')].map(describePastedCharacter).find(Boolean);
    return pasted && `the line has ${pasted}`;
  }

  /** For a mistake that no statement made: in an import, in the first state, or in what the file exports. */
  private lineNamedIn(message: string): number {
    const { source } = this;
    const [statePath] = /^state[\w$.]*/.exec(message) ?? [];
    if (statePath) return this.lineOfKeys(statePath.split('.'));
    const [, imported] = /(?:module|export) (?:filename )?'([^']+)'/.exec(message) ?? [];
    if (imported) return this.lineAt(source.indexOf(imported, source.search(/^import\b/m)));
    return this.lineAt(/await/.test(message) ? source.search(/\bawait\b/) : source.length);
  }

  /** Values do not know where they were written, so this looks for each key in turn, after the one before. */
  private lineOfKeys(path: Path): number {
    const { source } = this;
    let position = source.search(/defineController\s*\(/);
    const isArgument = path[0] === 'registers' && path.length > 2 && ARGUMENTS.includes(String(path.at(-1)));
    for (const key of isArgument ? path.slice(0, -1) : path) {
      if (typeof key === 'number' || !/^[\w-]+$/.test(key)) continue;
      const pattern = new RegExp(`(?<![\\w$-])${key}['"]?\\s*[:(]`, 'g');
      pattern.lastIndex = position;
      // A search that fails starts again from the top, where the part may have been written under a name of its own.
      position = (pattern.exec(source) ?? pattern.exec(source))?.index ?? position;
    }
    return this.lineAt(position);
  }

  private lineAt(position: number): number {
    return this.source.slice(0, Math.max(0, position)).split('\n').length;
  }
}
