// What the 68881's arithmetic instructions compute, by the operation code in the command word.
import { isNegative } from '../../support/reals.ts';
import type { Machine } from '../instructions/machine.ts';
import { and, or, type Value } from '../instructions/values.ts';
import { Slot } from '../state.ts';
import { roundMantissaToSingle, roundToInteger, scale, splitDouble } from './rounding.ts';
import { type FloatOperator, float } from './values.ts';

export interface Operation {
  name: string;
  compute(machine: Machine, source: Value, destination: Value): Value;
}

const monadic = (name: string, operator: FloatOperator): Operation => ({
  name,
  compute: (_machine, source) => float(operator, source),
});

const dyadic = (name: string, operator: FloatOperator): Operation => ({
  name,
  compute: (_machine, source, destination) => float(operator, destination, source),
});

const singleDyadic = (name: string, operator: FloatOperator): Operation => ({
  name,
  compute: (machine, source, destination) => roundMantissaToSingle(machine, float(operator, destination, source)),
});

/** An operation that only the interpreter performs. */
const numeric = (name: string, compute: (source: number, destination: number) => number): Operation => ({
  name,
  compute: (machine, source, destination) => compute(machine.known(source), machine.known(destination)),
});

function partOf(value: number, part: 0 | 1): number {
  if (value === 0) return value;
  return Number.isFinite(value) ? splitDouble(value)[part] : Number.NaN;
}

/** FMOD and FREM also leave the quotient's sign and its low seven bits in FPSR. */
function remainder(name: string, toNearest: boolean): Operation {
  return {
    name,
    compute(machine, source, destination) {
      const dividend = machine.known(destination);
      const divisor = machine.known(source);
      const step = Math.abs(divisor);
      // `%` is exact, so reducing by 128 divisors first keeps the low bits of any quotient.
      const reduced = Math.abs(dividend) % (128 * step);
      let rest = reduced % step;
      let quotient = Math.round((reduced - rest) / step);
      if (toNearest && (rest > step - rest || (rest === step - rest && quotient % 2 === 1))) {
        rest -= step;
        quotient++;
      }
      const sign = isNegative(dividend) === isNegative(divisor) ? 0 : 0x80;
      machine.set(Slot.fpsr, or(and(machine.get(Slot.fpsr), 0xffff), (sign | (quotient & 0x7f)) << 16));
      return isNegative(dividend) ? -rest : rest;
    },
  };
}

/** `**` can be a unit out in the last place, even where the power is exact. */
const tenTo = (power: number): number =>
  Number.isInteger(power) && Math.abs(power) < 400 ? Number(`1e${power}`) : 10 ** power;

export const OPERATIONS: ReadonlyMap<number, Operation> = new Map([
  [0x00, { name: 'fmove', compute: (_machine, source) => source }],
  [0x01, { name: 'fint', compute: roundToInteger }],
  [0x02, numeric('fsinh', Math.sinh)],
  [0x03, monadic('fintrz', 'truncate')],
  [0x04, monadic('fsqrt', 'squareRoot')],
  [0x06, numeric('flognp1', Math.log1p)],
  [0x08, numeric('fetoxm1', Math.expm1)],
  [0x09, numeric('ftanh', Math.tanh)],
  [0x0a, numeric('fatan', Math.atan)],
  [0x0c, numeric('fasin', Math.asin)],
  [0x0d, numeric('fatanh', Math.atanh)],
  [0x0e, numeric('fsin', Math.sin)],
  [0x0f, numeric('ftan', Math.tan)],
  [0x10, numeric('fetox', Math.exp)],
  [0x11, numeric('ftwotox', (power) => 2 ** power)],
  [0x12, numeric('ftentox', tenTo)],
  [0x14, numeric('flogn', Math.log)],
  [0x15, numeric('flog10', Math.log10)],
  [0x16, numeric('flog2', Math.log2)],
  [0x18, monadic('fabs', 'floatAbsolute')],
  [0x19, numeric('fcosh', Math.cosh)],
  [0x1a, monadic('fneg', 'floatNegate')],
  [0x1c, numeric('facos', Math.acos)],
  [0x1d, numeric('fcos', Math.cos)],
  [0x1e, numeric('fgetexp', (value) => partOf(value, 1))],
  [0x1f, numeric('fgetman', (value) => partOf(value, 0))],
  [0x20, dyadic('fdiv', 'floatDivide')],
  [0x21, remainder('fmod', false)],
  [0x22, dyadic('fadd', 'floatAdd')],
  [0x23, dyadic('fmul', 'floatMultiply')],
  [0x24, singleDyadic('fsgldiv', 'floatDivide')],
  [0x25, remainder('frem', true)],
  [0x26, numeric('fscale', (power, value) => (Number.isFinite(power) ? scale(value, Math.trunc(power)) : Number.NaN))],
  [0x27, singleDyadic('fsglmul', 'floatMultiply')],
  [0x28, dyadic('fsub', 'floatSubtract')],
]);

const NAMED_CONSTANTS: ReadonlyMap<number, number> = new Map([
  [0x00, Math.PI],
  [0x0b, Math.log10(2)],
  [0x0c, Math.E],
  [0x0d, Math.LOG2E],
  [0x0e, Math.LOG10E],
  [0x30, Math.LN2],
  [0x31, Math.LN10],
  [0x32, 1],
]);

/** FMOVECR. From 0x33 come 10, 10^2, 10^4 and so on; offsets that Motorola reserves read as zero. */
export const romConstant = (offset: number): number =>
  NAMED_CONSTANTS.get(offset) ?? (offset >= 0x33 && offset <= 0x3f ? tenTo(2 ** (offset - 0x33)) : 0);
