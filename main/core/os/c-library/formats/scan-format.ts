// Interprets a `scanf` format.
import { encodeLatin1 } from '../../../support/text.ts';
import type { CallContext } from '../../calls/routine.ts';
import { EOF } from '../calling.ts';
import { ArgumentList } from './argument-list.ts';
import { type CharacterSource, isSpace, limitInteger, scanInteger, scanReal, skipSpaces } from './number-text.ts';

const DIRECTIVE = /%(\*?)(\d*)(hh|ll|[hlLqjzt]?)(\[\^?\]?[^\]]*\]|.?)|./gs;
const BASE_BY_LETTER: Partial<Record<string, number>> = { d: 10, u: 10, i: 0, o: 8, x: 16, X: 16, p: 16, D: 10, O: 8 };

/** Counts the characters taken, and shows no more than a field's width. */
class Input implements CharacterSource {
  taken = 0;
  limit = Infinity;

  constructor(private readonly source: CharacterSource) {}

  peek(): string {
    return this.taken < this.limit ? this.source.peek() : '';
  }

  advance(): void {
    this.taken++;
    this.source.advance();
  }

  takeWhile(wanted: (character: string) => boolean): string {
    let text = '';
    for (let character = this.peek(); character !== '' && wanted(character); character = this.peek()) {
      text += character;
      this.advance();
    }
    return text;
  }
}

/** `[a-z]` or `[^,]` as a test. */
function scanSet(set: string): (character: string) => boolean {
  const negated = set[1] === '^';
  const ranges = [...set.slice(negated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gs)];
  return (character) =>
    negated !==
    ranges.some(([text, low, high = low]) =>
      low > high ? text.includes(character) : character >= low && character <= high,
    );
}

/** Reads one field. Gives what stores it through the next argument, or nothing if the input does not match. */
function readField(call: CallContext, input: Input, size: string, letter: string) {
  const base = BASE_BY_LETTER[letter];
  if (base !== undefined) {
    const { value, length } = scanInteger(input, base);
    const limited = limitInteger(value, /ll|[Lqj]/.test(size) ? 64 : 32, /[diD]/.test(letter)).value;
    return length > 0 ? (list: ArgumentList) => list.storeInteger(size, limited) : undefined;
  }
  if (/^[aefg]$/i.test(letter)) {
    const { value, length } = scanReal(input);
    return length > 0 ? (list: ArgumentList) => list.storeReal(size, value) : undefined;
  }
  let text = '';
  if (letter === 'c') text = input.takeWhile(() => true);
  else if (letter === 's') text = input.takeWhile((character) => !isSpace(character));
  else if (letter.length > 1) text = input.takeWhile(scanSet(letter));
  if (text === '') return undefined;
  const bytes = encodeLatin1(letter === 'c' ? text : `${text}\0`);
  return (list: ArgumentList) => call.memory.writeBytes(list.takeAddress(), bytes);
}

/** Returns the number of fields stored, or EOF if the input ended before the first. */
export function scanFormat(
  call: CallContext,
  source: CharacterSource,
  format: string,
  argumentsAddress: number,
): number {
  const list = new ArgumentList(call, argumentsAddress);
  const input = new Input(source);
  let stored = 0;
  for (const [directive, skipped, width, size, letter] of format.matchAll(DIRECTIVE)) {
    input.limit = Infinity;
    if (letter === 'n') {
      if (!skipped) list.storeInteger(size, BigInt(input.taken));
      continue;
    }
    const isBlank = letter === undefined && isSpace(directive);
    if (isBlank || (letter !== undefined && !/^[c[]/.test(letter))) skipSpaces(input);
    if (isBlank) continue;
    if (input.peek() === '') return stored || EOF;

    if (letter === undefined || letter === '%') {
      if (input.peek() !== (letter ?? directive)) break;
      input.advance();
      continue;
    }
    input.limit = input.taken + (Number(width) || (letter === 'c' ? 1 : Infinity));
    const store = readField(call, input, size, letter);
    if (!store) break;
    if (skipped) continue;
    store(list);
    stored++;
  }
  return stored;
}
