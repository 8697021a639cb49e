// UCSD's long integers and the joining of strings, both of which the run-time library carries out.
import type { LibraryArgument, Value } from '../../model/program.ts';
import { INTEGER, INTEGER32, isInteger, isText, type Type } from '../../model/types.ts';
import { ANY_LONG, ANY_STRING, isLong, longType } from '../../model/ucsd-types.ts';
import type { ExpressionOf } from '../../syntax/tree.ts';
import { type Checker, constant } from '../context.ts';
import { comparison } from '../values/comparisons.ts';
import { integerConstant } from '../values/conversions.ts';

const LONG_OPERATIONS = new Map([
  ['+', 'add'],
  ['-', 'subtract'],
  ['*', 'multiply'],
  ['div', 'divide'],
  ['mod', 'remainder'],
]);

export const libraryCall = (name: string, type: Type, ...list: LibraryArgument[]): Value => ({
  op: 'library',
  name,
  type,
  arguments: list,
});
export const byAddress = (value: Value): LibraryArgument => ({ as: 'address', value });
export const byValue = (value: Value): LibraryArgument => ({ as: 'long', value });

/** Nothing if the value is no integer of either kind. One with too many digits is an integer overflow. */
export function asLong(value: Value, type: Type = ANY_LONG): Value | undefined {
  if (!isInteger(value.type) && !isLong(value.type)) return undefined;
  const digitsOf = (each: Type) => (each.kind === 'record' && each.digits) || String(2 ** (8 * each.size)).length;
  let long = value;
  if (value.op === 'constant')
    long = constant(longType(String(value.value).replace('-', '').length), BigInt(value.value));
  else if (isInteger(value.type))
    long = libraryCall('long_from_integer', longType(digitsOf(INTEGER32)), byValue(value));
  if (digitsOf(long.type) <= digitsOf(type)) return long;
  return libraryCall('long_fit', type, byAddress(long), byValue(integerConstant(digitsOf(type))));
}

export const longAsText = (value: Value): Value => libraryCall('long_text', ANY_STRING, byAddress(value));

export function longFunction(name: 'negate' | 'abs' | 'sqr' | 'trunc', operand: Value): Value {
  if (name === 'negate' && operand.op === 'constant') return constant(operand.type, -BigInt(operand.value));
  return libraryCall(`long_${name}`, name === 'trunc' ? INTEGER : ANY_LONG, byAddress(operand));
}

export const concatenation = (pieces: Value[]): Value =>
  libraryCall(
    'concat',
    ANY_STRING,
    byValue(integerConstant(pieces.length)),
    ...pieces.map((value): LibraryArgument => ({ as: 'text', value })),
  );

/** Nothing if the operation is none of the dialect's own. */
export function ucsdOperation(
  checker: Checker,
  { at, operator }: ExpressionOf<'binary'>,
  left: Value,
  right: Value,
): Value | undefined {
  if (operator === '+' && isText(left.type) && isText(right.type)) return concatenation([left, right]);
  if (!isLong(left.type) && !isLong(right.type)) return undefined;
  const [first, second] = [asLong(left), asLong(right)];
  if (!first || !second) return undefined;
  const operands = [byAddress(first), byAddress(second)];
  const name = LONG_OPERATIONS.get(operator);
  if (name) return libraryCall(`long_${name}`, ANY_LONG, ...operands);
  const relation = (['=', '<>', '<', '<=', '>', '>='] as const).find((each) => each === operator);
  return (
    relation && comparison(checker, at, relation, libraryCall('long_compare', INTEGER, ...operands), integerConstant(0))
  );
}
