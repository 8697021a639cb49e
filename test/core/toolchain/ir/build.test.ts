import { expect, it } from 'vitest';
import {
  binary,
  compare,
  integer,
  load,
  narrow,
  offsetBy,
  real,
  realBinary,
  symbol,
  toInteger,
} from '../../../../main/core/toolchain/ir/build.ts';

const status = load('u16', symbol('csr'), true);

it.each([
  ['multiply', 0x10001, 0x10001, 0x20001],
  ['divide', -7, 2, -3],
  ['remainder', -7, 2, -1],
  ['divideUnsigned', -2, 2, 0x7fffffff],
  ['shiftLeft', 1, 32, 0],
  ['shiftRight', -8, 40, -1],
  ['shiftRightUnsigned', -1, 28, 15],
])('folds %s of %i and %i as the 68020 computes it', (operator, left, right, result) => {
  expect(binary(operator, integer(left), integer(right))).toEqual(integer(result));
});

it('folds offsets, narrowing and comparisons', () => {
  expect(offsetBy(offsetBy(symbol('table', 2), 4), -1)).toEqual(symbol('table', 5));
  expect(narrow('i8', integer(0x180))).toEqual(integer(-128));
  expect(['signed', 'unsigned'].map((as) => compare('<', as, integer(-1), integer(0)).value)).toEqual([1, 0]);
});

it('leaves to run time what may fault or has no exact answer', () => {
  expect(binary('divide', integer(1), integer(0)).op).toBe('binary');
  expect(realBinary('divide', real(1), real(0)).op).toBe('realBinary');
  expect(toInteger(real(2 ** 31)).op).toBe('toInteger');
});

it('never drops a volatile load, and does not invert a comparison that a NaN can fail', () => {
  expect(binary('multiply', integer(0), status)).toMatchObject({ left: status });
  const less = compare('<', 'real', load('f64', symbol('x')), real(0));
  expect(compare('==', 'signed', less, integer(0))).toMatchObject({ left: less });
});
