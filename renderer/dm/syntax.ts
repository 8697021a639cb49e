// Reads the Display Manager's command language. Places and searches need nothing after them to end them.
import { describePastedCharacter, plainPaste } from '../../preload/contract/text.ts';

export type DmCommand =
  | { kind: 'point'; x: number; y: number }
  | { kind: 'position'; line?: number; column?: number }
  | { kind: 'lines'; count: number }
  | { kind: 'search'; pattern: string; backward: boolean }
  | { kind: 'substitute'; pattern: string; replacement: string; once: boolean }
  /** With no definition it asks for the key's; an empty one deletes it. */
  | { kind: 'key'; key: string; definition?: string }
  | { kind: 'named'; name: string; words: string[] };

const LONGEST_DEFINITION = 1024;
const QUOTED = `'(?:@.|[^'@\\n])*'|"(?:@.|[^"@\\n])*"`;
const WORD = new RegExp(`[ \\t\\f]*((?:${QUOTED}|@.|[^\\s;'"@])+)`, 'y');
const DEFINITION_PART = new RegExp(`${QUOTED}|@.|\\w+|[^]`, 'y');
const ESCAPES: Record<string, string | undefined> = { n: '\n', t: '\t', f: '\f' };

export function syntaxError(near: string): Error {
  const [line] = near.split('\n');
  const pasted = describePastedCharacter(line);
  return new Error(`Command syntax error: ${line.slice(0, 40)}${pasted ? ` has ${pasted}` : ''}`);
}

/** Within quotes, or after an `@`, such a character is meant. */
const hasPastedCharacter = (word: string) =>
  describePastedCharacter(word.replace(new RegExp(`${QUOTED}|@.`, 'g'), '')) !== undefined;

const unescaped = (text: string) => text.replace(/@(.)/g, (_, character) => ESCAPES[character] ?? character);

const plainWord = (word: string) =>
  word.replace(new RegExp(`${QUOTED}|@.`, 'g'), (part) => unescaped(part.startsWith('@') ? part : part.slice(1, -1)));

const numberIn = (digits: string | undefined) => (digits ? Number(digits) : undefined);

class Reader {
  private at = 0;

  constructor(private readonly text: string) {}

  commands(): DmCommand[] {
    const commands: DmCommand[] = [];
    for (this.skipBetween(); this.at < this.text.length; this.skipBetween()) commands.push(this.command());
    return commands;
  }

  private take(pattern: RegExp): string[] | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    this.at += match?.[0].length ?? 0;
    return match ?? undefined;
  }

  private skipBetween(): void {
    this.take(/(?:[ \t-\r;]|#.*)*/y);
  }

  private command(): DmCommand {
    return this.place() ?? this.search() ?? this.keyDefinition() ?? this.named();
  }

  private place(): DmCommand | undefined {
    const point = this.take(/\( *(\d+) *, *(\d+) *\)/y);
    if (point) return { kind: 'point', x: Number(point[1]), y: Number(point[2]) };
    const position = this.take(/\[ *(\d*) *(?:, *(\d*) *)?\]|(\d+)/y);
    if (position)
      return { kind: 'position', line: numberIn(position[1] ?? position[3]), column: numberIn(position[2]) };
    const lines = this.take(/[-+]\d+/y);
    return lines && { kind: 'lines', count: Number(lines[0]) };
  }

  private search(): DmCommand | undefined {
    const change = this.take(/s(o?) *\/((?:@.|[^/@\n])*)\/((?:@.|[^/@\n])*)\/?/iy);
    if (change) return { kind: 'substitute', once: change[1] !== '', pattern: change[2], replacement: change[3] };
    const search = this.take(/\/((?:@.|[^/@\n])*)\/?|\\((?:@.|[^\\@\n])*)\\?/y);
    return search && { kind: 'search', pattern: search[1] ?? search[2], backward: search[1] === undefined };
  }

  private keyDefinition(): DmCommand | undefined {
    const start = this.at;
    const key = this.take(/kd[ \t\f]+('[^\n]'|[^\s;]+)[ \t\f]*/iy)?.[1].replace(/^'(.)'$/, '$1');
    if (key === undefined) return undefined;
    if (this.take(/;|\n|$/y)) return { kind: 'key', key };
    let definition = '';
    let depth = 1;
    for (let part = this.take(DEFINITION_PART)?.[0]; part; part = this.take(DEFINITION_PART)?.[0]) {
      if (/(^|[\s;])$/.test(definition)) depth += Number(/^kd$/i.test(part)) - Number(/^ke$/i.test(part));
      if (depth === 0) return { kind: 'key', key, definition: definition.replace(/[\s;]+$/, '') };
      // A script writes @& for a prompt that is to come when the key is pressed.
      definition += part === '@&' ? '&' : part;
      if (definition.length > LONGEST_DEFINITION + 1)
        throw new Error(`A key definition has at most ${LONGEST_DEFINITION} characters`);
    }
    throw syntaxError(`no "ke" ends ${this.text.slice(start)}`);
  }

  private named(): DmCommand {
    const start = this.at;
    const name = this.take(/[a-z]+|=/iy)?.[0].toLowerCase();
    const words: string[] = [];
    while (!this.take(/[ \t\f]*(?:;|\n|#.*|$)/y)) {
      const word = name && this.take(WORD);
      if (!word || hasPastedCharacter(word[1])) throw syntaxError(this.text.slice(start));
      words.push(plainWord(word[1]));
    }
    return { kind: 'named', name: name ?? '', words };
  }
}

export const parseDm = (text: string): DmCommand[] => new Reader(plainPaste(text)).commands();

/** Puts an answer in the place of each `&'Prompt'`. Gives undefined if one is not answered. */
export async function withAnswers(definition: string, ask: (prompt: string) => Promise<string | undefined>) {
  let text = '';
  for (const [part, prompt] of definition.matchAll(new RegExp(`&(${QUOTED})|${QUOTED}|@.|[^]`, 'g'))) {
    const answer = prompt ? await ask(plainWord(prompt)) : part;
    if (answer === undefined) return undefined;
    text += answer;
  }
  return text;
}
