// Arithmetic and logical operators. Each builder folds constants, and gives nothing if the operands do not suit it.
import { foldInteger, foldReal } from '../../../ir/fold.ts';
import type { IntegerOperator, RealOperator } from '../../../ir/ir.ts';
import type { Value } from '../../model/program.ts';
import { makesCall } from '../../model/program.ts';
import { BOOLEAN, describeType, isBoolean, isInteger, isNumeric } from '../../model/types.ts';
import { isLong } from '../../model/ucsd-types.ts';
import { Code } from '../../reporter.ts';
import type { ExpressionOf } from '../../syntax/tree.ts';
import { BROKEN, type Checker, constant, isBroken } from '../context.ts';
import { longFunction, ucsdOperation } from '../ucsd/operators.ts';
import { comparison } from './comparisons.ts';
import {
  areUnsigned,
  asReal,
  integerConstant,
  integerResultType,
  intrinsic,
  numberIn,
  realConstant,
  realResultType,
} from './conversions.ts';
import { checkValue } from './expressions.ts';
import { setMembership, setOperation } from './sets.ts';

const areIntegers = (left: Value, right: Value): boolean => isInteger(left.type) && isInteger(right.type);
const areNumbers = (left: Value, right: Value): boolean => isNumeric(left.type) && isNumeric(right.type);

export function checkUnary(checker: Checker, { at, operator, operand: written }: ExpressionOf<'unary'>): Value {
  const operand = checkValue(checker, written);
  const { type } = operand;
  const number = numberIn(operand);
  if (isBroken(operand)) return BROKEN;
  if (operator === 'not' && isBoolean(type)) {
    return number === undefined ? intrinsic('not', BOOLEAN, operand) : constant(BOOLEAN, 1 - number);
  }
  if (operator === '+' && isNumeric(type)) return number === undefined ? { op: 'copy', type, operand } : operand;
  if (operator === '-' && isLong(type)) return longFunction('negate', operand);
  if (operator === '-' && type.kind === 'real') {
    return number === undefined ? { op: 'realFunction', type, operator: 'negate', operand } : constant(type, -number);
  }
  if ((operator === '-' || operator === '~') && isInteger(type)) {
    if (number !== undefined) return integerConstant(operator === '-' ? -number : ~number);
    return intrinsic(operator === '-' ? 'negate' : 'complement', integerResultType(false, operand), operand);
  }
  const hint = operator === 'not' && isInteger(type) ? '; the bitwise operator is "~"' : '';
  return checker.refuse(at, `"${operator}" cannot be applied to ${describeType(type)}${hint}.`, Code.operandTypes);
}

export function checkBinary(checker: Checker, written: ExpressionOf<'binary'>): Value {
  const { at, operator } = written;
  const left = checkValue(checker, written.left);
  const { deviceReads } = checker;
  const right = checkValue(checker, written.right);
  if (isBroken(left, right)) return BROKEN;
  if (['div', 'mod', '/'].includes(operator) && numberIn(right) === 0)
    checker.reporter.warning(at, 'This divides by zero.');
  // UCSD evaluates both operands of AND and OR, which shows only if the right one makes a call.
  const mustEvaluateRight = checker.deviceReads > deviceReads || (checker.options.ucsd && makesCall(right));
  const ucsdValue = checker.options.ucsd ? ucsdOperation(checker, written, left, right) : undefined;
  const value = ucsdValue ?? combine(checker, written, left, right, mustEvaluateRight);
  if (value) return value;

  let hint = '';
  if ((operator === 'and' || operator === 'or') && !(isBoolean(left.type) && isBoolean(right.type))) {
    hint = `; put comparisons in parentheses, or use "${operator === 'and' ? '&' : '!'}" for bits`;
  }
  const operands = `${describeType(left.type)} and ${describeType(right.type)}`;
  return checker.refuse(at, `"${operator}" cannot be applied to ${operands}${hint}.`, Code.operandTypes);
}

function combine(
  checker: Checker,
  { at, operator }: ExpressionOf<'binary'>,
  left: Value,
  right: Value,
  mustEvaluateRight: boolean,
): Value | undefined {
  const arithmetic = (name: 'add' | 'subtract' | 'multiply') =>
    integerOperation(name, left, right) ?? realOperation(name, left, right);
  switch (operator) {
    case '+':
      return arithmetic('add') ?? setOperation('union', left, right);
    case '-':
      return arithmetic('subtract') ?? setOperation('difference', left, right);
    case '*':
      return arithmetic('multiply') ?? setOperation('intersection', left, right);
    case '/':
      return realOperation('divide', left, right);
    case 'div':
      return integerOperation(areUnsigned(left, right) ? 'divideUnsigned' : 'divide', left, right);
    case 'mod':
      return modulo(left, right, checker.options.iso);
    case '&':
      return integerOperation('and', left, right);
    case '!':
      return integerOperation('or', left, right);
    case '**':
      return power(left, right);
    // Plain AND and OR may skip their right operand, but never a reference to a device.
    case 'and':
    case 'or':
      return logical(operator, left, right, !mustEvaluateRight);
    case 'and then':
      return logical('and', left, right, true);
    case 'or else':
      return logical('or', left, right, true);
    case 'in':
      return setMembership(left, right);
    default:
      return comparison(checker, at, operator, left, right);
  }
}

export function integerOperation(operator: IntegerOperator, left: Value, right: Value): Value | undefined {
  if (!areIntegers(left, right)) return undefined;
  const [a, b] = [numberIn(left), numberIn(right)];
  const folded = a === undefined || b === undefined ? undefined : foldInteger(operator, a, b);
  if (folded !== undefined) return integerConstant(folded);
  const isShift = operator.startsWith('shift');
  // A word shifted left may reach the sign bit, where it is meant as an INTEGER32 is.
  const isUnsignedShift =
    areUnsigned(left, left) && operator !== 'shiftRight' && (operator !== 'shiftLeft' || left.type.size > 2);
  const unsigned = isShift ? isUnsignedShift : operator !== 'subtract' && areUnsigned(left, right);
  const type = integerResultType(unsigned, left, isShift ? left : right);
  return { op: 'integer', type, operator, left, right };
}

function modulo(left: Value, right: Value, iso: boolean): Value | undefined {
  if (areUnsigned(left, right)) return integerOperation('remainderUnsigned', left, right);
  const remainder = integerOperation('remainder', left, right);
  if (!remainder || !iso) return remainder;
  const number = numberIn(remainder);
  if (number === undefined) return intrinsic('isoModulo', remainder.type, left, right);
  return number < 0 ? integerConstant(number + Math.abs(numberIn(right) ?? 0)) : remainder;
}

function realOperation(operator: RealOperator, left: Value, right: Value): Value | undefined {
  if (!areNumbers(left, right)) return undefined;
  const type = realResultType(left, right);
  const [x, y] = [asReal(left, type), asReal(right, type)];
  const [a, b] = [numberIn(x), numberIn(y)];
  const folded = a === undefined || b === undefined ? undefined : foldReal(operator, a, b);
  return folded === undefined ? { op: 'real', type, operator, left: x, right: y } : realConstant(type, folded);
}

function integerPower(base: number, exponent: number): number {
  if (exponent < 0) return Math.abs(base) === 1 ? base ** exponent : 0;
  let result = 1;
  for (let square = base, rest = exponent; rest > 0; square = Math.imul(square, square), rest >>= 1) {
    if (rest & 1) result = Math.imul(result, square);
  }
  return result;
}

function power(left: Value, right: Value): Value | undefined {
  if (!areNumbers(left, right)) return undefined;
  const [a, b] = [numberIn(left), numberIn(right)];
  if (areIntegers(left, right)) {
    if (a !== undefined && b !== undefined) return integerConstant(integerPower(a, b));
    return intrinsic('power', integerResultType(false, left, right), left, right);
  }
  const type = realResultType(left, right);
  if (a !== undefined && b !== undefined && Number.isFinite(a ** b)) return realConstant(type, a ** b);
  return intrinsic('power', type, asReal(left, type), isInteger(right.type) ? right : asReal(right, type));
}

function logical(operator: 'and' | 'or', left: Value, right: Value, shortCircuit: boolean): Value | undefined {
  if (!isBoolean(left.type) || !isBoolean(right.type)) return undefined;
  const [a, b] = [numberIn(left), numberIn(right)];
  if (a !== undefined && b !== undefined) return constant(BOOLEAN, operator === 'and' ? a & b : a | b);
  return { op: 'logical', type: BOOLEAN, operator, shortCircuit, left, right };
}
