// UCSD's run-time checks. Each calls the library, rather than trapping, since an error handler is Pascal code that
// may change any variable and then ask for the program to go on.
import { compare, integer, real } from '../../../ir/build.ts';
import type { Expression, RealFunction } from '../../../ir/ir.ts';
import type { Value } from '../../model/program.ts';
import type { Interval, Type } from '../../model/types.ts';
import { RunTimeError } from '../../model/ucsd-types.ts';
import { isStored } from '../places.ts';
import type { RoutineBuilder } from '../routine-builder.ts';
import { callForInteger, callRunTime, longArgument } from '../run-time.ts';
import { isWithin, negation, scalarOf } from '../scalars.ts';
import type { Place } from '../storage.ts';

const ZERO = integer(0);

export function failWhen(builder: RoutineBuilder, isBad: Expression, error: number, repair?: () => void): void {
  builder.when(isBad, () => {
    callRunTime(builder, 'error', longArgument(integer(error)));
    repair?.();
  });
}

/** If the program goes on after the error, spare storage stands in for the place, so that nothing else is harmed. */
export function guardPlace(builder: RoutineBuilder, place: Place, isBad: Expression, error: number): Place {
  if (isBad.op === 'integer' && isBad.value === 0) return place;
  const address = builder.temporary('pointer', place.address);
  const offset = place.bits && builder.temporary('i32', place.bits.offset);
  builder.when(isBad, () => {
    address.set(callForInteger(builder, 'spare', longArgument(integer(error)), longArgument(integer(place.size))));
    offset?.set(ZERO);
  });
  return { ...place, address: address.value, bits: place.bits && offset && { ...place.bits, offset: offset.value } };
}

export const isOutside = (value: Expression, { low, high }: Interval): Expression =>
  negation(isWithin(value, low, high));

/** The value, on its way into a variable of the type. Integers of a full size wrap round, as the p-machine's do. */
export function scalarFor(builder: RoutineBuilder, value: Value, type: Type): Expression {
  const scalar = scalarOf(builder, value);
  if (!builder.checksRanges || type.kind !== 'ordinal' || (!type.isSubrange && typeof type.family !== 'object'))
    return scalar;
  const source = value.type;
  if (isStored(value) && source.kind === 'ordinal' && source.low >= type.low && source.high <= type.high) return scalar;
  const pinned = builder.pin(scalar);
  failWhen(builder, isOutside(pinned, type), RunTimeError.valueRange);
  return pinned;
}

/** A division by zero that is allowed to go on gives zero. */
export function checkedDivision(
  builder: RoutineBuilder,
  type: 'i32' | 'f64',
  divisor: Expression,
  divide: (divisor: Expression) => Expression,
): Expression {
  if ((divisor.op === 'integer' || divisor.op === 'real') && divisor.value !== 0) return divide(divisor);
  const [zero, as] = type === 'f64' ? ([real(0), 'real'] as const) : ([ZERO, 'signed'] as const);
  const pinned = builder.pin(divisor, type);
  const isZero = builder.pin(compare('==', as, pinned, zero));
  const quotient = builder.temporary(type, zero);
  failWhen(builder, isZero, RunTimeError.divideByZero);
  builder.when(negation(isZero), () => quotient.set(divide(pinned)));
  return quotient.value;
}

/** The argument of a real function, which for two of them has a limit. */
export function checkedArgument(builder: RoutineBuilder, operator: RealFunction, argument: Expression): Expression {
  if (operator !== 'sqrt' && operator !== 'log') return argument;
  const checked = builder.temporary('f64', argument);
  const isBad = compare(operator === 'sqrt' ? '<' : '<=', 'real', checked.value, real(0));
  failWhen(builder, isBad, RunTimeError.floatingPoint, () => checked.set(real(operator === 'sqrt' ? 0 : 1)));
  return checked.value;
}
