// Types the operators that compute a value.
import type { Relation } from '../../ir/ir.ts';
import { type ArithmeticOperator, isArithmeticOperator, isRelation, isShift } from '../operators.ts';
import type { Token } from '../preprocess/token.ts';
import type { Reporter } from '../reporter.ts';
import type { Expression } from '../tree.ts';
import { compatible } from '../types/compatibility.ts';
import { describeType } from '../types/describe.ts';
import {
  INT,
  isArithmetic,
  isComplete,
  type Pointer,
  promoted,
  SHORT,
  sizeOf,
  type Type,
  UNSIGNED,
  unqualified,
  VOID,
} from '../types/types.ts';
import {
  commonType,
  convert,
  decay,
  isNullPointer,
  pointersAgree,
  promote,
  readCondition,
  readValue,
} from './conversions.ts';
import { constant, convertNode, node } from './nodes.ts';

const arithmeticNode = (operator: ArithmeticOperator, left: Expression, right: Expression, type: Type, at: Token) =>
  node({ kind: 'arithmetic', operator, left, right }, unqualified(type), at, [left, right]);

const describePair = (left: Expression, right: Expression): string =>
  `${describeType(left.type)} and ${describeType(right.type)}`;

function refuse(reporter: Reporter, at: Token, left: Expression, right: Expression): never {
  return reporter.fail(at, `'${at.text}' cannot be applied to ${describePair(left, right)}.`);
}

function strideOf(reporter: Reporter, { target }: Pointer, at: Token): Expression {
  if (target.kind === 'void') reporter.extension(at, "Arithmetic on 'void *'");
  else if (!isComplete(target)) {
    reporter.fail(at, `The size of ${describeType(target)} is not known, so a pointer to it cannot be stepped.`);
  }
  return constant(target.kind === 'void' ? 1 : sizeOf(target), INT, at);
}

function pointerSum(reporter: Reporter, operator: '+' | '-', left: Expression, right: Expression, at: Token) {
  const scaled = (index: Expression, pointer: Pointer) =>
    arithmeticNode('*', convert(index, INT), strideOf(reporter, pointer, at), INT, at);
  if (left.type.kind === 'pointer' && right.type.kind === 'integer') {
    return arithmeticNode(operator, left, scaled(right, left.type), left.type, at);
  }
  if (left.type.kind === 'integer' && right.type.kind === 'pointer' && operator === '+') {
    return arithmeticNode(operator, scaled(left, right.type), right, right.type, at);
  }
  if (left.type.kind !== 'pointer' || right.type.kind !== 'pointer' || operator === '+') {
    return refuse(reporter, at, left, right);
  }
  if (!pointersAgree(left.type, right.type)) reporter.warning(at, `This subtracts ${describePair(left, right)}.`);
  return arithmeticNode('/', arithmeticNode('-', left, right, INT, at), strideOf(reporter, left.type, at), INT, at);
}

export function arithmetic(
  reporter: Reporter,
  operator: ArithmeticOperator,
  leftOperand: Expression,
  rightOperand: Expression,
  at: Token,
): Expression {
  const left = readValue(reporter, leftOperand);
  const right = readValue(reporter, rightOperand);
  if (!isArithmetic(left.type) || !isArithmetic(right.type)) {
    if (operator === '+' || operator === '-') return pointerSum(reporter, operator, left, right, at);
    const masksAddress = '&|'.includes(operator) && left.type.kind === 'pointer' && right.type.kind === 'integer';
    if (!masksAddress) refuse(reporter, at, left, right);
    reporter.warning(at, `'${at.text}' takes this pointer as an integer.`);
    return arithmetic(reporter, operator, convert(left, UNSIGNED), right, at);
  }
  const common = commonType(left.type, right.type);
  if (common.kind === 'real' && !'+-*/'.includes(operator)) refuse(reporter, at, left, right);
  if (isShift(operator)) return arithmeticNode(operator, promote(left), promote(right), promoted(left.type), at);
  if ('/%'.includes(operator) && common.kind === 'integer' && right.kind === 'constant' && right.value === 0) {
    reporter.warning(at, 'This divides by zero.');
  }
  return arithmeticNode(operator, convert(left, common), convert(right, common), common, at);
}

/** The pointer type in which two operands meet, at least one being a pointer. */
function commonPointer(reporter: Reporter, left: Expression, right: Expression, at: Token): Type {
  const [pointer, other] = left.type.kind === 'pointer' ? [left, right] : [right, left];
  if (pointer.type.kind !== 'pointer' || (other.type.kind !== 'pointer' && other.type.kind !== 'integer')) {
    refuse(reporter, at, left, right);
  }
  if (isNullPointer(other)) return pointer.type;
  if (other.type.kind === 'pointer' && isNullPointer(pointer)) return other.type;
  if (other.type.kind === 'integer' || !pointersAgree(pointer.type, other.type)) {
    reporter.warning(at, `'${at.text}' mixes ${describePair(left, right)}.`);
  }
  return other.type.kind === 'pointer' && other.type.target.kind === 'void' ? other.type : pointer.type;
}

function meetingType(reporter: Reporter, left: Expression, right: Expression, at: Token): Type {
  if (isArithmetic(left.type) && isArithmetic(right.type)) return commonType(left.type, right.type);
  return unqualified(commonPointer(reporter, left, right, at));
}

function comparison(reporter: Reporter, relation: Relation, first: Expression, second: Expression, at: Token) {
  const values = [readValue(reporter, first), readValue(reporter, second)];
  const type = meetingType(reporter, values[0], values[1], at);
  const [left, right] = values.map((value) => convert(value, type));
  return node({ kind: 'compare', relation, left, right }, INT, at, [left, right]);
}

/** Any operator that has a precedence. */
export function binary(reporter: Reporter, at: Token, first: Expression, second: Expression): Expression {
  const operator = at.text;
  if (isArithmeticOperator(operator)) return arithmetic(reporter, operator, first, second, at);
  if (isRelation(operator)) return comparison(reporter, operator, first, second, at);
  const left = readCondition(reporter, first);
  const right = readCondition(reporter, second);
  return node({ kind: 'logical', operator: operator === '&&' ? '&&' : '||', left, right }, INT, at, [left, right]);
}

/** `+`, `-`, `~` or `!`. */
export function unary(reporter: Reporter, at: Token, source: Expression): Expression {
  if (at.text === '!') return node({ kind: 'not', operand: readCondition(reporter, source) }, INT, at, [source]);
  const operand = promote(readValue(reporter, source));
  const { type } = operand;
  if (type.kind !== 'integer' && (type.kind !== 'real' || at.text === '~')) {
    reporter.fail(at, `'${at.text}' cannot be applied to ${describeType(type)}.`);
  }
  if (at.text === '+') return convertNode(operand, type, at);
  // To std_$call, -1 is as much a literal as 1.
  if (at.text === '-' && source.kind === 'constant' && source.narrowest === SHORT) {
    return constant(-source.value, type, at, SHORT);
  }
  return node({ kind: 'unary', operator: at.text === '-' ? '-' : '~', operand }, type, at, [operand]);
}

export function conditional(reporter: Reporter, at: Token, condition: Expression, choices: Expression[]): Expression {
  const test = readCondition(reporter, condition);
  const [first, second] = choices.map((choice) => decay(reporter, choice));
  let type: Type;
  if (first.type.kind === 'void' || second.type.kind === 'void') type = VOID;
  else if (first.type.kind === 'record' && compatible(first.type, second.type)) type = unqualified(first.type);
  else type = meetingType(reporter, first, second, at);
  const [ifTrue, ifFalse] = [convert(first, type), convert(second, type)];
  return node({ kind: 'conditional', test, ifTrue, ifFalse }, type, at, [test, ifTrue, ifFalse]);
}

export function comma(reporter: Reporter, at: Token, first: Expression, second: Expression): Expression {
  const [left, right] = [decay(reporter, first), decay(reporter, second)];
  return node({ kind: 'comma', left, right }, unqualified(right.type), at, [left, right]);
}
