// math.h, in IEEE double, with the `float` forms and a few later routines that GCC substitutes for C89's.
import { isNegative, roundToEven } from '../../../support/reals.ts';
import type { CallContext } from '../../calls/routine.ts';
import { define, defineFloat, defineReal, type LibraryPart, takeFloat } from '../calling.ts';
import { Errno, failWith } from '../errors.ts';
import { scaleByTwo } from '../formats/real-text.ts';

const copySign = (magnitude: number, sign: number) => (isNegative(sign) ? -Math.abs(magnitude) : Math.abs(magnitude));
const roundAway = (value: number) => copySign(Math.round(Math.abs(value)), value);

/** Unlike JavaScript's, C's gives 1 for any power of 1, and for infinite powers of -1. */
const power = (base: number, exponent: number) =>
  base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;

const preferNumbers = (choose: (left: number, right: number) => number) => (left: number, right: number) =>
  choose(Number.isNaN(left) ? right : left, Number.isNaN(right) ? left : right);

const LIKE_JAVASCRIPT = [
  'acos',
  'acosh',
  'asin',
  'asinh',
  'atan',
  'atanh',
  'cbrt',
  'ceil',
  'cos',
  'cosh',
  'exp',
  'expm1',
  'floor',
  'log',
  'log10',
  'log1p',
  'log2',
  'sin',
  'sinh',
  'sqrt',
  'tan',
  'tanh',
  'trunc',
] as const;

const OF_ONE: Record<string, (value: number) => number> = {
  ...Object.fromEntries(LIKE_JAVASCRIPT.map((name) => [name, Math[name]])),
  fabs: Math.abs,
  exp2: (value) => 2 ** value,
  round: roundAway,
  rint: roundToEven,
  nearbyint: roundToEven,
};

const OF_TWO: Record<string, (left: number, right: number) => number> = {
  atan2: Math.atan2,
  hypot: Math.hypot,
  pow: power,
  fmod: (left, right) => left % right,
  copysign: copySign,
  fmin: preferNumbers(Math.min),
  fmax: preferNumbers(Math.max),
};

/** Sets `errno` for a result that is no number, or is infinite, unless an operand was so too. Underflow sets nothing. */
function checked(call: CallContext, operands: number[], result: number): number {
  if (Number.isNaN(result)) return operands.some(Number.isNaN) ? result : failWith(call, Errno.domain, result);
  return !Number.isFinite(result) && operands.every(Number.isFinite) ? failWith(call, Errno.range, result) : result;
}

/** The double routine and its `float` form. `run` is told how to take a real argument, and its size. */
function defineBoth(name: string, run: (call: CallContext, take: () => number, size: 4 | 8) => number) {
  return [
    ...defineReal(name, (call) => run(call, () => call.takeDouble(), 8)),
    ...defineFloat(`${name}f`, (call) => run(call, () => takeFloat(call), 4)),
  ];
}

function defineFunction(name: string, arity: number, compute: (...operands: number[]) => number) {
  return defineBoth(name, (call, take, size) => {
    const operands = Array.from({ length: arity }, take);
    const result = compute(...operands);
    return checked(call, operands, size === 4 ? Math.fround(result) : result);
  });
}

function splitExponent(value: number): { fraction: number; exponent: number } {
  if (value === 0 || !Number.isFinite(value)) return { fraction: value, exponent: 0 };
  // The logarithm may be rounded across a power of two, so start low.
  let exponent = Math.floor(Math.log2(Math.abs(value))) - 1;
  while (Math.abs(scaleByTwo(value, -exponent)) >= 1) exponent++;
  return { fraction: scaleByTwo(value, -exponent), exponent };
}

export const mathematics: LibraryPart = {
  routines: [
    ...Object.entries(OF_ONE).map(([name, compute]) => defineFunction(name, 1, compute)),
    ...Object.entries(OF_TWO).map(([name, compute]) => defineFunction(name, 2, compute)),
    ...['ldexp', 'scalbn'].map((name) =>
      defineBoth(name, (call, take) => {
        const value = take();
        return checked(call, [value], scaleByTwo(value, call.takeLong()));
      }),
    ),
    defineBoth('frexp', (call, take) => {
      const { fraction, exponent } = splitExponent(take());
      call.memory.write(call.takeAddress(), 4, exponent);
      return fraction;
    }),
    defineBoth('modf', (call, take, size) => {
      const value = take();
      call.memory.writeReal(call.takeAddress(), size, Math.trunc(value));
      return copySign(Math.abs(value) === Infinity ? 0 : value % 1, value);
    }),
    defineBoth('sincos', (call, take, size) => {
      const angle = take();
      for (const compute of [Math.sin, Math.cos]) call.memory.writeReal(call.takeAddress(), size, compute(angle));
      return 0;
    }),
    define('lround', (call) => roundAway(call.takeDouble())),
    define('lrint', (call) => roundToEven(call.takeDouble())),
    define('isnan __isnan', (call) => Number(Number.isNaN(call.takeDouble()))),
    define('finite __finite', (call) => Number(Number.isFinite(call.takeDouble()))),
    define('isinf __isinf', (call) => {
      const value = call.takeDouble();
      return Math.abs(value) === Infinity ? Math.sign(value) : 0;
    }),
  ],
};
