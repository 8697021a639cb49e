// The predeclared functions.
import type { IntegerOperator, RealFunction } from '../../../ir/ir.ts';
import { sameFamily, sameType } from '../../model/compatibility.ts';
import type { Value } from '../../model/program.ts';
import {
  BOOLEAN,
  CHAR,
  describeType,
  INTEGER,
  INTEGER32,
  isBoolean,
  isInteger,
  isNumeric,
  isText,
  isUnsigned,
  LONGEST_VARYING,
  REAL_CONSTANT,
  SINGLE,
  type Type,
  textCapacity,
  UNSIGNED,
  varyingType,
} from '../../model/types.ts';
import { isLong } from '../../model/ucsd-types.ts';
import type { Argument, Expression, Name } from '../../syntax/tree.ts';
import { BROKEN, type Checker, constant, isBroken, shown } from '../context.ts';
import { checkUcsdFunction, isUcsdFunction } from '../ucsd/intrinsics.ts';
import { longFunction } from '../ucsd/operators.ts';
import { checkArgumentCount, plainArguments, skipArguments } from './calls.ts';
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
import { variableValue } from './designators.ts';
import { checkValueOf } from './expressions.ts';
import { checkAddress, checkBound, checkSizeOf } from './inquiries.ts';
import { integerOperation } from './operators.ts';

/** What an argument must be. */
export type Wanted = [test: (type: Type) => boolean, description: string];

export const AN_INTEGER: Wanted = [isInteger, 'an integer'];
export const A_STRING: Wanted = [isText, 'a string'];
export const A_FILE: Wanted = [({ kind }) => kind === 'file', 'a file'];
export const A_TEXT_FILE: Wanted = [(type) => type.kind === 'file' && type.isText, 'a TEXT file'];
const ANYTHING: Wanted = [() => true, 'a value'];
const A_NUMBER: Wanted = [isNumeric, 'a number'];
const A_NUMBER_OR_LONG: Wanted = [(type) => isNumeric(type) || isLong(type), 'a number'];
const AN_ORDINAL: Wanted = [({ kind }) => kind === 'ordinal', 'an ordinal value'];
const ORDERED: Wanted = [
  ({ kind }) => ['ordinal', 'real', 'pointer'].includes(kind),
  'an ordinal, a real or a pointer',
];

interface PredeclaredFunction {
  counts: [fewest: number, most: number];
  check(checker: Checker, list: Expression[], name: Name): Value;
}

/** A function of values that are read, each of a stated kind. */
const taking = (
  wanted: Wanted[],
  build: (values: Value[], checker: Checker, name: Name) => Value,
  fewest = wanted.length,
): PredeclaredFunction => ({
  counts: [fewest, wanted.length],
  check(checker, list, name) {
    const values = list.map((written, index) => checkValueOf(checker, written, ...wanted[index]));
    return isBroken(...values) ? BROKEN : build(values, checker, name);
  },
});

const realFunction = (operator: RealFunction, fold: (x: number) => number) =>
  taking([A_NUMBER], ([argument]) => {
    const type = argument.type.kind === 'real' ? realResultType(argument) : SINGLE;
    const folded = fold(numberIn(argument) ?? Number.NaN);
    if (Number.isFinite(folded)) return realConstant(type, folded);
    return { op: 'realFunction', type, operator, operand: asReal(argument, type) };
  });

const bitwise = (operator: IntegerOperator) =>
  taking([AN_INTEGER, AN_INTEGER], ([left, right]) => integerOperation(operator, left, right) ?? BROKEN);

const toWhole = (name: 'round' | 'trunc', fold: (x: number) => number) =>
  taking([A_NUMBER_OR_LONG], ([argument]) => {
    if (isLong(argument.type)) return longFunction('trunc', argument);
    const folded = fold(numberIn(argument) ?? Number.NaN);
    if (folded === (folded | 0)) return integerConstant(folded);
    return intrinsic(name, INTEGER32, asReal(argument, REAL_CONSTANT));
  });

const numeric = (name: 'abs' | 'sqr') =>
  taking([A_NUMBER_OR_LONG], ([argument]) => {
    if (isLong(argument.type)) return longFunction(name, argument);
    const number = numberIn(argument);
    if (argument.type.kind === 'real') {
      const type = realResultType(argument);
      if (number === undefined) return intrinsic(name, type, argument);
      return realConstant(type, name === 'abs' ? Math.abs(number) : number * number);
    }
    if (number !== undefined) return integerConstant(name === 'abs' ? Math.abs(number) : Math.imul(number, number));
    if (name === 'abs' && isUnsigned(argument.type)) return intrinsic('convert', argument.type, argument);
    return intrinsic(name, integerResultType(false, argument), argument);
  });

const neighbour = (step: 1 | -1) =>
  taking([AN_ORDINAL], ([argument]) => {
    const { type } = argument;
    const number = numberIn(argument);
    if (isBoolean(type)) {
      const outcome = constant(BOOLEAN, Number(step > 0));
      if (number !== undefined) return outcome;
      return {
        op: 'logical',
        type,
        operator: step > 0 ? 'or' : 'and',
        shortCircuit: false,
        left: argument,
        right: outcome,
      };
    }
    const one = integerConstant(1);
    const sum = integerOperation(step > 0 ? 'add' : 'subtract', argument, one);
    if (sum) return sum;
    if (number !== undefined) return constant(type, type.size === 1 ? (number + step) & 0xff : number + step);
    return { op: 'integer', type, operator: step > 0 ? 'add' : 'subtract', left: argument, right: one };
  });

const extreme = (name: 'min' | 'max') =>
  taking([ORDERED, ORDERED], ([left, right], checker, at) => {
    let operands = [left, right];
    let { type } = left;
    const unsigned = type.kind === 'pointer' || areUnsigned(left, right);
    if (isInteger(type) && isInteger(right.type)) {
      type = integerResultType(unsigned, left, right);
    } else if (isNumeric(type) && isNumeric(right.type)) {
      type = realResultType(left, right);
      operands = operands.map((value) => asReal(value, type));
    } else if (!sameFamily(type, right.type) && !sameType(type, right.type)) {
      return checker.refuse(at, `${shown(at)} cannot compare ${describeType(type)} with ${describeType(right.type)}.`);
    }
    const [a, b] = operands.map(numberIn);
    if (a === undefined || b === undefined || type.kind === 'pointer')
      return { op: 'intrinsic', name, type, operands, unsigned };
    return isInteger(type) ? integerConstant(Math[name](a, b)) : constant(type, Math[name](a, b));
  });

const fileTest = (name: 'eof' | 'eoln', wanted: Wanted) =>
  taking(
    [wanted],
    ([file], checker) => intrinsic(name, BOOLEAN, file ?? variableValue(checker.standardFiles.input)),
    0,
  );

function ord([argument]: Value[]): Value {
  const number = numberIn(argument);
  if (number !== undefined) return integerConstant(number);
  const { type } = argument;
  if (type.kind === 'pointer') return intrinsic('convert', INTEGER32, argument);
  return intrinsic('convert', isInteger(type) ? integerResultType(isUnsigned(type), argument) : UNSIGNED, argument);
}

function inRange([argument]: Value[]): Value {
  const { type } = argument;
  const number = numberIn(argument);
  if (number !== undefined && type.kind === 'ordinal')
    return constant(BOOLEAN, Number(number >= type.low && number <= type.high));
  return intrinsic('inRange', BOOLEAN, argument);
}

const ofInteger = (name: 'odd' | 'chr', type: Type, mask: number) =>
  taking([AN_INTEGER], ([argument]) => {
    const number = numberIn(argument);
    return number === undefined ? intrinsic(name, type, argument) : constant(type, number & mask);
  });

const ISO_FUNCTIONS: Record<string, PredeclaredFunction> = {
  abs: numeric('abs'),
  sqr: numeric('sqr'),
  sqrt: realFunction('sqrt', Math.sqrt),
  sin: realFunction('sin', Math.sin),
  cos: realFunction('cos', Math.cos),
  arctan: realFunction('atan', Math.atan),
  exp: realFunction('exp', Math.exp),
  ln: realFunction('log', Math.log),
  odd: ofInteger('odd', BOOLEAN, 1),
  chr: ofInteger('chr', CHAR, 0xff),
  ord: taking([[({ kind }) => kind === 'ordinal' || kind === 'pointer', 'an ordinal value']], ord),
  succ: neighbour(1),
  pred: neighbour(-1),
  round: toWhole('round', (x) => Math.sign(x) * Math.round(Math.abs(x))),
  trunc: toWhole('trunc', Math.trunc),
  eof: fileTest('eof', A_FILE),
  eoln: fileTest('eoln', A_TEXT_FILE),
};

const FUNCTIONS: Record<string, PredeclaredFunction> = {
  ...ISO_FUNCTIONS,
  addr: { counts: [1, 1], check: (checker, [written]) => checkAddress(checker, written) },
  align: taking([ANYTHING], ([operand]) => ({ op: 'copy', type: operand.type, operand })),
  sizeof: { counts: [1, Number.POSITIVE_INFINITY], check: (checker, list) => checkSizeOf(checker, list) },
  firstof: { counts: [1, 1], check: (checker, [written]) => checkBound(checker, written, 'low') },
  lastof: { counts: [1, 1], check: (checker, [written]) => checkBound(checker, written, 'high') },
  in_range: taking([AN_ORDINAL], inRange),
  min: extreme('min'),
  max: extreme('max'),
  lshft: bitwise('shiftLeft'),
  rshft: bitwise('shiftRightUnsigned'),
  arshft: bitwise('shiftRight'),
  xor: bitwise('xor'),
  substr: taking([A_STRING, AN_INTEGER, AN_INTEGER], (values) =>
    intrinsic('substr', varyingType(Math.min(textCapacity(values[0].type), LONGEST_VARYING)), ...values),
  ),
  set_sr: taking([AN_INTEGER], (values) => intrinsic('setStatusRegister', INTEGER, ...values)),
};

export const FUNCTION_NAMES = Object.keys(FUNCTIONS);

export function checkPredeclaredFunction(checker: Checker, written: Name, list: readonly Argument[]): Value {
  const name = checker.properName(written);
  if (isUcsdFunction(checker, name)) return checkUcsdFunction(checker, name, list);
  return checkDomainFunction(checker, name, list);
}

export function checkDomainFunction(checker: Checker, name: Name, list: readonly Argument[]): Value {
  if (!Object.hasOwn(FUNCTIONS, name.text))
    return checker.refuse(name, `${shown(name)} is a procedure, so it has no value.`);
  if (!Object.hasOwn(ISO_FUNCTIONS, name.text)) checker.reporter.extension(name, shown(name));
  const { counts, check } = FUNCTIONS[name.text];
  if (!checkArgumentCount(checker, name, shown(name), list.length, counts))
    return skipArguments(checker, list) ?? BROKEN;
  return check(checker, plainArguments(checker, list), name);
}
