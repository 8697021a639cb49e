// The predeclared functions and the operators that take more than one IR operation. All are inline code.
import {
  add,
  binary,
  compare,
  integer,
  load,
  local,
  multiply,
  narrow,
  real,
  realBinary,
  realUnary,
  toInteger,
  toReal,
  unary,
} from '../../ir/build.ts';
import type { Expression } from '../../ir/ir.ts';
import type { Value, ValueOf } from '../model/program.ts';
import { isInteger, isUnsigned } from '../model/types.ts';
import { checkRange, placeOf } from './places.ts';
import type { RoutineBuilder } from './routine-builder.ts';
import { callForInteger, pointerArgument } from './run-time.ts';
import { isWithin, negation, pinScalar, roundTo, scalarOf } from './scalars.ts';
import { addressOf } from './storage.ts';

const ZERO = integer(0);
const ONE = integer(1);

export function lowerIntrinsic(builder: RoutineBuilder, value: ValueOf<'intrinsic'>): Expression {
  const { name, type, operands } = value;
  const [first] = operands;
  const operand = () => scalarOf(builder, first);
  const pinned = () => operands.map((each) => pinScalar(builder, scalarOf(builder, each), each.type));
  const isReal = type.kind === 'real';
  switch (name) {
    case 'negate':
      return unary('negate', operand());
    case 'complement':
      return unary('not', operand());
    case 'not':
      return negation(operand());
    case 'odd':
      return binary('and', operand(), ONE);
    case 'chr':
      return narrow('u8', operand());
    case 'convert':
      if (!isReal) return operand();
      return first.type.kind === 'real'
        ? roundTo(type, operand())
        : toReal(operand(), isUnsigned(first.type) && first.type.size > 2);
    case 'abs':
      return isReal ? realUnary('abs', operand()) : absolute(builder, operand());
    case 'sqr': {
      const [x] = pinned();
      return isReal ? roundTo(type, realBinary('multiply', x, x)) : multiply(x, x);
    }
    case 'trunc':
      return toInteger(operand());
    case 'round':
      return round(builder, pinned()[0]);
    case 'isoModulo': {
      const [dividend, divisor] = pinned();
      const remainder = builder.temporary('i32', binary('remainder', dividend, divisor));
      builder.when(isNegative(remainder.value), () => remainder.set(add(remainder.value, absolute(builder, divisor))));
      return remainder.value;
    }
    case 'min':
    case 'max': {
      const [left, right] = pinned();
      const result = builder.temporary(isReal ? 'f64' : 'i32', left);
      const as = isReal ? 'real' : value.unsigned ? 'unsigned' : 'signed';
      builder.when(compare(name === 'min' ? '<' : '>', as, right, left), () => result.set(right));
      return result.value;
    }
    case 'power': {
      const [base, exponent] = pinned();
      if (!isReal) return integerPower(builder, base, exponent);
      return roundTo(type, (isInteger(operands[1].type) ? realToInteger : realToReal)(builder, base, exponent));
    }
    case 'inRange':
      return inRange(builder, first);
    case 'setStatusRegister': {
      const old = builder.addScalar('i16');
      builder.emit({ op: 'changeStatusRegister', keep: 0, set: operand(), old });
      return load('i16', local(old));
    }
    case 'eof':
    case 'eoln':
      return callForInteger(builder, name, pointerArgument(addressOf(placeOf(builder, first))));
    case 'substr':
      throw new Error('A string is no scalar.');
  }
}

const isNegative = (value: Expression): Expression => compare('<', 'signed', value, ZERO);

function absolute(builder: RoutineBuilder, value: Expression): Expression {
  const result = builder.temporary('i32', value);
  builder.when(isNegative(result.value), () => result.set(unary('negate', result.value)));
  return result.value;
}

/** Twice the fraction is exact, where adding a half could round up. */
function round(builder: RoutineBuilder, value: Expression): Expression {
  const whole = builder.pin(toInteger(value));
  return add(whole, toInteger(realBinary('multiply', realBinary('subtract', value, toReal(whole)), real(2))));
}

/** `in_range(t(n))` tests n before the transfer cuts it to size. */
function inRange(builder: RoutineBuilder, value: Value): Expression {
  const { type } = value;
  const tested = value.op === 'transfer' && isInteger(value.operand.type) ? value.operand : value;
  return type.kind === 'ordinal' ? isWithin(scalarOf(builder, tested), type.low, type.high) : ONE;
}

/** By squaring; the exponent's sign is ignored. */
function raise(builder: RoutineBuilder, base: Expression, exponent: Expression, isReal: boolean): Expression {
  const times = (left: Expression, right: Expression) =>
    isReal ? realBinary('multiply', left, right) : multiply(left, right);
  const result = builder.temporary(isReal ? 'f64' : 'i32', isReal ? real(1) : ONE);
  const square = builder.temporary(isReal ? 'f64' : 'i32', base);
  const rest = builder.temporary('i32', absolute(builder, exponent));
  builder.loopWhile(rest.value, (exit) => {
    builder.when(binary('and', rest.value, ONE), () => result.set(times(result.value, square.value)));
    rest.set(binary('shiftRightUnsigned', rest.value, ONE));
    builder.jumpIf(negation(rest.value), exit);
    square.set(times(square.value, square.value));
  });
  return result.value;
}

function integerPower(builder: RoutineBuilder, base: Expression, exponent: Expression): Expression {
  const result = builder.temporary('i32', raise(builder, base, exponent, false));
  builder.when(isNegative(exponent), () => {
    builder.when(compare('!=', 'signed', absolute(builder, base), ONE), () => result.set(ZERO));
  });
  return result.value;
}

function realToInteger(builder: RoutineBuilder, base: Expression, exponent: Expression): Expression {
  const result = builder.temporary('f64', raise(builder, base, exponent, true));
  builder.when(isNegative(exponent), () => result.set(realBinary('divide', real(1), result.value)));
  return result.value;
}

/** A negative base faults unless the exponent is whole. */
function realToReal(builder: RoutineBuilder, base: Expression, exponent: Expression): Expression {
  const result = builder.temporary('f64', real(0));
  const whole = builder.pin(toInteger(exponent));
  const isWhole = builder.pin(compare('==', 'real', toReal(whole), exponent));
  builder.when(isWhole, () => result.set(realToInteger(builder, base, whole)));
  builder.when(binary('and', negation(isWhole), compare('!=', 'real', base, real(0))), () => {
    checkRange(builder, compare('<', 'real', base, real(0)), ZERO, ZERO);
    result.set(realUnary('exp', realBinary('multiply', exponent, realUnary('log', base))));
  });
  return result.value;
}
