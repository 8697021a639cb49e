// Interprets a `printf` format. Variable arguments are promoted, so both compilers lay them out alike.
import type { CallContext } from '../../calls/routine.ts';
import { readString } from '../calling.ts';
import { Errno, LibraryError } from '../errors.ts';
import { ArgumentList } from './argument-list.ts';
import { decodeReal, realText } from './real-text.ts';

/** What one call may produce. */
const LONGEST_OUTPUT = 64 << 20;
const CONVERSION = /%([-+ #0']*)(\*|\d*)(?:\.(\*|\d*))?(hh|ll|[hlLqjzt]?)(.?)/gs;
const RADIX_BY_LETTER: Partial<Record<string, number>> = { d: 10, i: 10, u: 10, o: 8, x: 16, X: 16 };

interface Conversion {
  flags: string;
  width: number;
  precision?: number;
  size: string;
  letter: string;
}

/** Zeros that fill the width go between the prefix and the body. */
interface Field {
  prefix?: string;
  body: string;
  takesZeros?: boolean;
}

function signOf(negative: boolean, flags: string): string {
  if (negative) return '-';
  return ['+', ' '].find((sign) => flags.includes(sign)) ?? '';
}

function integerField(list: ArgumentList, { flags, precision, size, letter }: Conversion, radix: number): Field {
  const signed = letter === 'd' || letter === 'i';
  const value = list.takeInteger(size, signed);
  const isZero = value === 0n;
  const digits = isZero && precision === 0 ? '' : (value < 0n ? -value : value).toString(radix);
  let body = digits.padStart(precision ?? 0, '0');
  if (flags.includes('#') && radix === 8 && !body.startsWith('0')) body = `0${body}`;
  const base = flags.includes('#') && radix === 16 && !isZero ? `0${letter}` : '';
  return {
    prefix: signed ? signOf(value < 0n, flags) : base,
    body: letter === 'X' ? body.toUpperCase() : body,
    takesZeros: precision === undefined,
  };
}

function realField(list: ArgumentList, { flags, precision, size, letter }: Conversion): Field {
  const real = decodeReal(list.takeReal(size));
  const style = letter.toLowerCase();
  const inCase = (text: string) => (letter === style ? text : text.toUpperCase());
  const sign = signOf(real.negative, flags);
  if (real.special) return { prefix: sign, body: inCase(real.special) };
  const body = inCase(realText(real, style, precision, flags.includes('#')));
  return { prefix: style === 'a' ? sign + inCase('0x') : sign, body, takesZeros: true };
}

function stringField(call: CallContext, address: number, precision = Infinity): Field {
  if (address === 0) return { body: precision >= '(null)'.length ? '(null)' : '' };
  return { body: readString(call, address, Math.min(precision, LONGEST_OUTPUT + 1)) };
}

function fieldOf(call: CallContext, list: ArgumentList, conversion: Conversion): Field | undefined {
  const { letter } = conversion;
  // 4.2BSD wrote %D, %O and %U for longs.
  const modern = 'DOU'.includes(letter) ? letter.toLowerCase() : letter;
  const radix = RADIX_BY_LETTER[modern];
  if (radix) return integerField(list, { ...conversion, letter: modern }, radix);
  if (/[aefg]/i.test(letter)) return realField(list, conversion);
  if (letter === 'c') return { body: String.fromCharCode(list.takeLong() & 0xff) };
  if (letter === 's') return stringField(call, list.takeAddress(), conversion.precision);
  if (letter !== 'p') return undefined;
  const address = list.takeAddress();
  return address ? { prefix: '0x', body: address.toString(16), takesZeros: true } : { body: '(nil)' };
}

function pad({ prefix = '', body, takesZeros }: Field, { flags, width }: Conversion): string {
  if (flags.includes('-')) return (prefix + body).padEnd(width);
  if (takesZeros && flags.includes('0')) return prefix + body.padStart(width - prefix.length, '0');
  return (prefix + body).padStart(width);
}

function conversionOf([, flags, widthText, precisionText, size, letter]: RegExpMatchArray, list: ArgumentList) {
  const numberOf = (text: string) => (text === '*' ? list.takeLong() : Number(text));
  const width = numberOf(widthText);
  const precision = precisionText === undefined ? -1 : numberOf(precisionText);
  if (Math.max(Math.abs(width), letter === 's' ? 0 : precision) > LONGEST_OUTPUT) throw new LibraryError(Errno.range);
  return {
    flags: width < 0 ? `${flags}-` : flags,
    width: Math.abs(width),
    precision: precision < 0 ? undefined : precision,
    size,
    letter,
  };
}

/** The text that the format makes of the arguments at that address. */
export function printFormat(call: CallContext, format: string, argumentsAddress: number): string {
  const list = new ArgumentList(call, argumentsAddress);
  let output = '';
  let copiedTo = 0;
  for (const match of format.matchAll(CONVERSION)) {
    output += format.slice(copiedTo, match.index);
    copiedTo = match.index + match[0].length;
    const conversion = conversionOf(match, list);
    if (conversion.letter === '%') {
      output += '%';
    } else if (conversion.letter === 'n') {
      list.storeInteger(conversion.size, BigInt(output.length));
    } else {
      const field = fieldOf(call, list, conversion);
      output += field ? pad(field, conversion) : match[0];
    }
    if (output.length > LONGEST_OUTPUT) throw new LibraryError(Errno.range);
  }
  return output + format.slice(copiedTo);
}
