// vfmt's parser: the same directives, read the other way. Fields are separated by blanks or a comma, or have a width.
import { encodeLatin1 } from '../../../support/text.ts';
import type { GuestMemory } from '../../memory/guest-memory.ts';
import { FormatStatus } from '../../status/codes.ts';
import { StatusError } from '../../status/status.ts';
import { type Directive, readControlString } from './control-string.ts';
import { type NextArgument, RADIX } from './encode.ts';

const LONGEST_STRING_FIELD = 80;
const DIGITS: Record<string, RegExp> = { d: /^[+-]?\d+$/, h: /^[+-]?[\da-f]+$/i, o: /^[+-]?[0-7]+$/ };
const REAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export class Decoder {
  /** How many fields have been stored. */
  count = 0;
  /** How many characters have been read. */
  position = 0;

  constructor(
    private readonly memory: GuestMemory,
    private readonly text: string,
    private readonly next: NextArgument,
  ) {}

  run(controlAddress: number): void {
    const { pieces, complete } = readControlString(this.memory, controlAddress);
    if (!complete) throw new StatusError(FormatStatus.unterminated);
    for (const piece of pieces) {
      if (typeof piece === 'string') this.match(piece);
      else if (piece.letter === 'x') this.position += piece.width ?? 1;
      else if (piece.letter === 't') this.position = Math.max(piece.width ?? 1, 1) - 1;
      else if (!'./$'.includes(piece.letter)) this.store(piece, this.takeField(piece));
    }
  }

  private match(character: string): void {
    if (this.text[this.position] === character) this.position++;
    else if (character !== ' ') throw new StatusError(FormatStatus.mismatch);
  }

  private takeField({ width }: Directive): string {
    const rest = this.text.slice(this.position);
    const [taken, field] = width === undefined ? (/^\s*([^\s,]+),?/.exec(rest) ?? ['', '']) : [rest.slice(0, width)];
    if (taken === '') throw new StatusError(FormatStatus.endOfString);
    this.position += taken.length;
    return field ?? taken.trim();
  }

  private store(directive: Directive, field: string): void {
    const { memory } = this;
    const { letter, flags, length = LONGEST_STRING_FIELD } = directive;
    if (letter === 'a') {
      memory.writeBytes(this.argument(), encodeLatin1(field.slice(0, length)));
      memory.write(this.argument(), 2, Math.min(field.length, length));
    } else if (!(DIGITS[letter] ?? REAL).test(field)) {
      throw new StatusError(FormatStatus.notNumeric);
    } else if (letter in RADIX) {
      const size = flags.includes('w') ? 2 : 4;
      memory.write(this.argument(), size, checkedInteger(field, RADIX[letter], size * 8, /[sp]/.test(flags)));
    } else {
      memory.writeReal(this.argument(), flags.includes('l') ? 8 : 4, Number(field));
    }
    this.count++;
  }

  private argument(): number {
    const address = this.next();
    if (address === undefined) throw new StatusError(FormatStatus.tooFewArguments);
    return address;
  }
}

function checkedInteger(field: string, radix: number, bits: number, signed: boolean): number {
  if (!signed && /^[+-]/.test(field)) throw new StatusError(FormatStatus.signNotAllowed);
  const value = Number.parseInt(field, radix);
  const limit = 2 ** (signed ? bits - 1 : bits);
  if (value >= limit || value < -limit) throw new StatusError(FormatStatus.outOfRange);
  return value;
}
