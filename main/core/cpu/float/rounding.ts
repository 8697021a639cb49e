// Rounding as FPCR directs, and work on a double's exponent. Translated code handles only the default, to nearest.
import type { Machine } from '../instructions/machine.ts';
import { and, equal, isZero, or, type Value } from '../instructions/values.ts';
import { Slot } from '../state.ts';
import { float } from './values.ts';

const MODE_BITS = 0x30;
const PRECISION_BITS = 0xc0;
const SINGLE_PRECISION = 0x40;
const LARGEST_SINGLE = (2 - 2 ** -23) * 2 ** 127;

/** How to round to a whole number, unless it is to nearest. */
function directedRounding(machine: Machine): ((value: number) => number) | undefined {
  const mode = and(machine.get(Slot.fpcr), MODE_BITS);
  return machine.rarely(mode) ? [Math.trunc, Math.floor, Math.ceil][(machine.known(mode) >> 4) - 1] : undefined;
}

/** `value` times two to the `power`, which may itself be beyond a double's range. */
export function scale(value: number, power: number): number {
  const bounded = Math.max(-3000, Math.min(3000, power));
  const third = Math.trunc(bounded / 3);
  return value * 2 ** third * 2 ** third * 2 ** (bounded - 2 * third);
}

/** A finite number other than zero as a signed mantissa from 1 up to 2, and an exponent. */
export function splitDouble(value: number): [mantissa: number, exponent: number] {
  const estimate = Math.floor(Math.log2(Math.abs(value)));
  const magnitude = Math.abs(scale(value, -estimate));
  const exponent = estimate + Number(magnitude >= 2) - Number(magnitude < 1);
  return [scale(value, -exponent), exponent];
}

export function roundToInteger(machine: Machine, value: Value): Value {
  return directedRounding(machine)?.(machine.known(value)) ?? float('roundToEven', value);
}

export function roundToSingle(machine: Machine, value: Value): Value {
  const round = directedRounding(machine);
  if (!round) return float('roundToSingle', value);
  const exact = machine.known(value);
  if (exact === 0 || !Number.isFinite(exact)) return exact;
  const lastPlace = 2 ** (Math.max(splitDouble(exact)[1], -126) - 23);
  const rounded = round(exact / lastPlace) * lastPlace;
  const sign = Math.sign(exact);
  const isInwards = round(sign / 2) === 0;
  return isInwards && Math.abs(rounded) > LARGEST_SINGLE ? sign * LARGEST_SINGLE : Math.fround(rounded);
}

/** To 24 bits, but with the exponent's full range, as FSGLMUL and FSGLDIV do. */
export function roundMantissaToSingle(machine: Machine, value: Value): Value {
  const magnitude = float('floatAbsolute', value);
  const isTiny = and(float('floatLess', magnitude, 2 ** -126), isZero(float('floatEqual', value, 0)));
  const isHuge = and(float('floatLess', 2 ** 127, magnitude), float('floatLess', magnitude, Number.POSITIVE_INFINITY));
  if (!machine.rarely(or(isTiny, isHuge))) return roundToSingle(machine, value);
  const [mantissa, exponent] = splitDouble(machine.known(value));
  return scale(machine.known(roundToSingle(machine, mantissa)), exponent);
}

export function roundToPrecision(machine: Machine, value: Value): Value {
  const isSingle = equal(and(machine.get(Slot.fpcr), PRECISION_BITS), SINGLE_PRECISION);
  return machine.rarely(isSingle) ? roundToSingle(machine, value) : value;
}
