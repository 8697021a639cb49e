// vfmt's formatter. Arguments arrive by address and untyped, so the directive alone says how many bytes to read.
import { decodeLatin1 } from '../../../support/text.ts';
import type { GuestMemory } from '../../memory/guest-memory.ts';
import { type Directive, readControlString } from './control-string.ts';

export const RADIX: Record<string, number> = { d: 10, h: 16, o: 8 };
const WIDEST_FIELD = 4096;
const DEFAULT_DECIMALS = 2;

/** The address of the next argument, or nothing when the call has no more. */
export type NextArgument = () => number | undefined;

/** A length or a column may be a word or a long: the first word counts if it is positive, or else the second. */
function readCount(memory: GuestMemory, address: number): number {
  const first = memory.readSigned(address, 2);
  return first > 0 ? first : Math.max(0, memory.readSigned(address + 2, 2));
}

function justify(sign: string, digits: string, { flags, width = 0 }: Directive): string {
  const field = Math.min(width, WIDEST_FIELD);
  if (flags.includes('z')) return sign + digits.padStart(field - sign.length, '0');
  const left = flags.lastIndexOf('j') > flags.lastIndexOf('r');
  return left ? (sign + digits).padEnd(field) : (sign + digits).padStart(field);
}

const signOf = (value: number, flags: string) => (value < 0 ? '-' : flags.includes('p') ? '+' : '');

function formatInteger(memory: GuestMemory, address: number, directive: Directive): string {
  const { flags, letter } = directive;
  if (/[^wlsupzjr]/.test(flags)) return '?';
  const size = flags.lastIndexOf('w') > flags.lastIndexOf('l') ? 2 : 4;
  const signed = /[sp][^u]*$/.test(flags);
  const value = signed ? memory.readSigned(address, size) : memory.read(address, size);
  return justify(signOf(value, flags), Math.abs(value).toString(RADIX[letter]).toUpperCase(), directive);
}

function formatReal(memory: GuestMemory, address: number, directive: Directive): string {
  const { flags, letter } = directive;
  const value = memory.readReal(address, flags.includes('l') ? 8 : 4);
  const decimals = Math.min(directive.decimals ?? DEFAULT_DECIMALS, 100);
  const size = Math.abs(value);
  const digits = letter === 'f' ? size.toFixed(decimals) : size.toExponential(decimals).replace(/([+-])(\d)$/, '$10$2');
  return justify(signOf(value, flags), digits.replace('e', 'E'), directive);
}

function formatString(memory: GuestMemory, address: number, directive: Directive, next: NextArgument): string {
  const { flags, width, length } = directive;
  let count = length;
  if (count === undefined) {
    const lengthAddress = next();
    if (lengthAddress === undefined) return '?';
    count = readCount(memory, lengthAddress);
  }
  let text = decodeLatin1(memory.readBytes(address, count));
  if (!flags.includes('z')) text = text.replace(/ +$/, '');
  if (flags.includes('u')) text = text.replace(/[a-z]+/g, (run) => run.toUpperCase());
  else if (flags.includes('l')) text = text.replace(/[A-Z]+/g, (run) => run.toLowerCase());
  return width === undefined ? text : text.slice(0, width).padEnd(Math.min(width, WIDEST_FIELD));
}

/** Latin-1 text. A directive that finds no argument gives `?`, and a control string with no end `??`. */
export function encodeFormat(memory: GuestMemory, controlAddress: number, next: NextArgument): string {
  const { pieces, complete } = readControlString(memory, controlAddress);
  let text = '';
  // A tab may move back, and what follows then overwrites.
  let column = 0;
  const put = (more: string) => {
    text = text.slice(0, column).padEnd(column) + more + text.slice(column + more.length);
    column += more.length;
  };
  for (const piece of pieces) {
    if (typeof piece === 'string') {
      put(piece);
      continue;
    }
    const { letter, width } = piece;
    if (letter === '$') break;
    if (letter === '.' || letter === '/') {
      column = Math.max(column, text.length);
      put('\n');
    } else if (letter === 'x') {
      put(' '.repeat(Math.min(width ?? 1, WIDEST_FIELD)));
    } else if (letter === 't' && width !== undefined) {
      column = columnIndex(width);
    } else {
      const address = next();
      if (address === undefined) put('?');
      else if (letter === 't') column = columnIndex(readCount(memory, address));
      else if (letter === 'a') put(formatString(memory, address, piece, next));
      else put((letter in RADIX ? formatInteger : formatReal)(memory, address, piece));
    }
  }
  return complete ? text.padEnd(column) : `${text}??`;
}

const columnIndex = (column: number) => Math.min(Math.max(column, 1), WIDEST_FIELD) - 1;
