// Expressions, and the constants among them.
import type { Value } from '../../model/program.ts';
import {
  CHAR,
  describeType,
  isBoolean,
  type OrdinalType,
  REAL_CONSTANT,
  stringType,
  type Type,
} from '../../model/types.ts';
import { ANY_LONG, MOST_LONG_DIGITS } from '../../model/ucsd-types.ts';
import { Code } from '../../reporter.ts';
import type { Expression, ExpressionOf } from '../../syntax/tree.ts';
import { BROKEN, type Checker, constant, isBroken } from '../context.ts';
import { integerConstant } from './conversions.ts';
import { checkDesignator, noteRead } from './designators.ts';
import { checkBinary, checkUnary } from './operators.ts';
import { checkSetConstructor } from './sets.ts';

const LONGEST_STRING = 1024;

/** An expression whose value is wanted. */
export function checkValue(checker: Checker, written: Expression): Value {
  return noteRead(checker, written.at, checkUnread(checker, written));
}

/** An expression that may be wanted only for its place or its type. */
export function checkUnread(checker: Checker, written: Expression): Value {
  switch (written.kind) {
    case 'broken':
      return BROKEN;
    case 'integer':
      return integerConstant(written.value);
    case 'long':
      if (String(written.value).length <= MOST_LONG_DIGITS) return constant(ANY_LONG, written.value);
      return checker.refuse(written.at, `A long integer has at most ${MOST_LONG_DIGITS} digits.`);
    case 'real':
      return constant(REAL_CONSTANT, written.value);
    case 'string':
      return checkString(checker, written);
    case 'set':
      return checkSetConstructor(checker, written.members);
    case 'parenthesised': {
      const operand = checkValue(checker, written.operand);
      const isComputed = !['variable', 'bound', 'field', 'element', 'target', 'buffer', 'transfer'].includes(
        operand.op,
      );
      return isComputed ? operand : { op: 'copy', type: operand.type, operand };
    }
    case 'unary':
      return checkUnary(checker, written);
    case 'binary':
      return checkBinary(checker, written);
    default:
      return checkDesignator(checker, written);
  }
}

function checkString(checker: Checker, { at, pieces }: ExpressionOf<'string'>): Value {
  const characterOf = (code: Expression) => {
    const value = checkOrdinalConstant(checker, code)?.value ?? 0;
    if (value < 0 || value > 255) checker.refuse(code.at, 'A character code is from 0 to 255.');
    return String.fromCharCode(value & 0xff);
  };
  const text = pieces.map((piece) => (typeof piece === 'string' ? piece : characterOf(piece))).join('');
  if (text.length > LONGEST_STRING) return checker.refuse(at, `A string has at most ${LONGEST_STRING} characters.`);
  return text.length === 1 ? constant(CHAR, text.charCodeAt(0)) : constant(stringType(text.length), text);
}

/** Gives BROKEN unless the value's type passes `test`. */
export function checkValueOf(
  checker: Checker,
  written: Expression,
  test: (type: Type) => boolean,
  wanted: string,
  code?: number,
): Value {
  const value = checkValue(checker, written);
  if (isBroken(value) || test(value.type)) return value;
  return checker.refuse(written.at, `Expected ${wanted} here, not ${describeType(value.type)}.`, code);
}

export const checkCondition = (checker: Checker, written: Expression): Value =>
  checkValueOf(checker, written, isBoolean, 'a BOOLEAN condition', Code.conditionNotBoolean);

export const checkOrdinal = (checker: Checker, written: Expression): Value =>
  checkValueOf(checker, written, ({ kind }) => kind === 'ordinal', 'an ordinal value');

export function checkConstant(checker: Checker, written: Expression): Value {
  const value = checkValue(checker, written);
  return value.op === 'constant' || isBroken(value) ? value : checker.refuse(written.at, 'A constant is needed here.');
}

export function checkOrdinalConstant(
  checker: Checker,
  written: Expression,
): { type: OrdinalType; value: number } | undefined {
  const value = checkConstant(checker, written);
  const { type } = value;
  if (value.op === 'constant' && type.kind === 'ordinal') return { type, value: Number(value.value) };
  if (!isBroken(value)) checker.refuse(written.at, `Expected an ordinal constant here, not ${describeType(type)}.`);
  return undefined;
}

export function checkIntegerConstant(checker: Checker, written: Expression): number | undefined {
  const ordinal = checkOrdinalConstant(checker, written);
  if (!ordinal || ordinal.type.family === 'integer') return ordinal?.value;
  checker.refuse(written.at, `Expected an integer here, not ${describeType(ordinal.type)}.`);
  return undefined;
}
