// stdlib.h's arithmetic: numbers from text, division and random numbers.
import { D1 } from '../../../cpu/processor.ts';
import type { CallContext } from '../../calls/routine.ts';
import { FaultError, fault } from '../../process/fault.ts';
import { defineData } from '../../process/process.ts';
import { FaultStatus } from '../../status/codes.ts';
import {
  define,
  defineFloat,
  defineReal,
  defineWide,
  type LibraryPart,
  NULL,
  takeWide,
  writeLongs,
} from '../calling.ts';
import { Errno, failWith } from '../errors.ts';
import { GuestString } from '../formats/guest-string.ts';
import { limitInteger, type Scanned, scanInteger, scanReal, skipSpaces } from '../formats/number-text.ts';

/** Scans the string, and stores the address of what follows the number through `end`, unless that is NULL. */
function convert<Result extends Scanned<unknown>>(
  { memory }: CallContext,
  text: number,
  end: number,
  scan: (source: GuestString) => Result,
): Result {
  const source = new GuestString(memory, text);
  skipSpaces(source);
  const start = source.address;
  const result = scan(source);
  if (end !== NULL) memory.write(end, 4, result.length > 0 ? start + result.length : text);
  return result;
}

/** With `plain` the routine takes only the string, as `atoi` does. */
function toInteger(call: CallContext, bits: 32 | 64, signed: boolean, plain = false): bigint {
  const text = call.takeAddress();
  const [end, base] = plain ? [NULL, 10] : [call.takeAddress(), call.takeLong()];
  if (base < 0 || base === 1 || base > 36) return failWith(call, Errno.invalid, 0n);
  const scanned = convert(call, text, end, (source) => scanInteger(source, base));
  const { value, overflowed } = limitInteger(scanned.value, bits, signed);
  return overflowed ? failWith(call, Errno.range, value) : value;
}

function toReal(call: CallContext, plain = false): number {
  const { value, outOfRange } = convert(call, call.takeAddress(), plain ? NULL : call.takeAddress(), scanReal);
  return outOfRange ? failWith(call, Errno.range, value) : value;
}

/** GCC takes a struct of eight bytes from D0 and D1; our cc passes its address first. */
function divide(call: CallContext): number {
  const result = call.gnuConvention ? undefined : call.takeAddress();
  const [dividend, divisor] = [call.takeLong(), call.takeLong()];
  if (divisor === 0) throw new FaultError(fault(FaultStatus.zeroDivide));
  const [quotient, remainder] = [(dividend / divisor) | 0, dividend % divisor];
  if (result !== undefined) return writeLongs(call, result, [quotient, remainder]);
  call.registers.general[D1] = remainder;
  return quotient;
}

// The additive generator of BSD's `random`: each number is the sum of those 3 and 31 places before it.
const SHORT_LAG = 3;
const LONG_LAG = 31;

/** `history` holds the last 31 numbers, oldest first. */
function nextRandom(history: number[]): number {
  const sum = (history[0] + history[LONG_LAG - SHORT_LAG]) | 0;
  history.shift();
  history.push(sum);
  return sum >>> 1;
}

function seededHistory(seed: number): number[] {
  const modulus = 2 ** 31 - 1;
  const values = [seed || 1];
  while (values.length < LONG_LAG) values.push((((values[values.length - 1] * 16807) % modulus) + modulus) % modulus);
  const history = [...values.slice(SHORT_LAG), ...values.slice(0, SHORT_LAG)];
  for (let count = 0; count < 10 * LONG_LAG; count++) nextRandom(history);
  return history;
}

const generator = defineData('c-random', () => ({ history: seededHistory(1) }));

export const numbers: LibraryPart = {
  routines: [
    define('atoi atol', (call) => Number(toInteger(call, 32, true, true))),
    define('strtol __isoc23_strtol', (call) => Number(toInteger(call, 32, true))),
    define('strtoul __isoc23_strtoul', (call) => Number(toInteger(call, 32, false))),
    defineWide('atoll', (call) => toInteger(call, 64, true, true)),
    defineWide('strtoll __isoc23_strtoll', (call) => toInteger(call, 64, true)),
    defineWide('strtoull __isoc23_strtoull', (call) => toInteger(call, 64, false)),
    defineReal('atof', (call) => toReal(call, true)),
    defineReal('strtod strtold', toReal),
    defineFloat('strtof', toReal),
    define('abs labs', (call) => Math.abs(call.takeLong())),
    defineWide('llabs', (call) => {
      const value = takeWide(call);
      return value < 0n ? -value : value;
    }),
    define('div ldiv', divide),
    define('rand random', (call) => nextRandom(generator.of(call.program).history)),
    define('srand srandom', (call) => {
      generator.of(call.program).history = seededHistory(call.takeLong());
      return 0;
    }),
  ],
};
