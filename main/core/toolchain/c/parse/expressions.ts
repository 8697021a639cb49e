// The grammar of expressions. Each rule hands its operands to check/, which types them.
import { LIMITS } from '../../../support/limits.ts';
import { call } from '../check/calls.ts';
import { cast, readValue } from '../check/conversions.ts';
import { bitsOf } from '../check/nodes.ts';
import { addressOf, assign, dereference, memberOf, sizeOfType, step, subscript, update } from '../check/objects.ts';
import { binary, comma, conditional, unary } from '../check/operations.ts';
import { evaluateConstant } from '../lower/constants.ts';
import { type ArithmeticOperator, isArithmeticOperator, PRECEDENCE } from '../operators.ts';
import type { Expression } from '../tree.ts';
import { isUnsigned, type Type } from '../types/types.ts';
import { parseTypeName } from './declarators.ts';
import type { Parser } from './parser.ts';
import { parsePrimary } from './primaries.ts';
import { startsTypeName } from './specifiers.ts';

function withinLimit({ reporter }: Parser, expression: Expression): Expression {
  if (expression.depth <= LIMITS.cChain) return expression;
  return reporter.fail(expression.at, `This expression is more than ${LIMITS.cChain} operations deep.`);
}

function parseArguments(parser: Parser): Expression[] {
  const actuals: Expression[] = [];
  if (parser.accept(')')) return actuals;
  do actuals.push(parseAssignment(parser));
  while (parser.accept(','));
  if (!parser.accept(')')) parser.unexpected("',' or ')'");
  return actuals;
}

function parseEnclosed(parser: Parser, closer: string): Expression {
  const expression = parseExpression(parser);
  parser.expect(closer);
  return expression;
}

function parsePostfix(parser: Parser): Expression {
  const { reporter } = parser;
  let expression = parser.accept('(') ? parseEnclosed(parser, ')') : parsePrimary(parser);
  for (;;) {
    const at = parser.token;
    if (parser.accept('[')) expression = subscript(reporter, at, expression, parseEnclosed(parser, ']'));
    else if (parser.accept('(')) expression = call(reporter, expression, parseArguments(parser));
    else if (parser.accept('.') || parser.accept('->')) {
      expression = memberOf(reporter, at, expression, parser.expectIdentifier("a member's name"));
    } else if (parser.accept('++') || parser.accept('--')) expression = step(reporter, at, expression, true);
    else return expression;
    withinLimit(parser, expression);
  }
}

/** `(type)`, if that is what comes next. */
function parseCastType(parser: Parser): Type | undefined {
  if (!parser.at('(') || !startsTypeName(parser, parser.peek(1))) return undefined;
  parser.advance();
  const type = parser.nested(() => parseTypeName(parser));
  parser.expect(')');
  if (parser.at('{')) parser.reporter.fail(parser.token, 'Domain C has no compound literals; declare a variable.');
  return type.kind === 'reference' ? type.target : type;
}

function parseSizeof(parser: Parser): Expression {
  const at = parser.advance();
  const type = parseCastType(parser);
  if (type) return sizeOfType(parser.reporter, at, type);
  const operand = parseOperand(parser);
  if (bitsOf(operand)) parser.reporter.fail(at, 'A bit field has no size in bytes.');
  return sizeOfType(parser.reporter, at, operand.type);
}

const parseOperand = (parser: Parser): Expression => parser.nested(() => parseUnary(parser));

function parseUnary(parser: Parser): Expression {
  const { reporter, token: at } = parser;
  switch (at.text) {
    case 'sizeof':
      return parseSizeof(parser);
    case '++':
    case '--':
      return step(reporter, parser.advance(), parseOperand(parser), false);
    case '&':
      return addressOf(reporter, parser.advance(), parseOperand(parser));
    case '*':
      return dereference(reporter, parser.advance(), parseOperand(parser));
    case '+':
    case '-':
    case '~':
    case '!':
      return unary(reporter, parser.advance(), parseOperand(parser));
    default: {
      const type = parseCastType(parser);
      return type ? cast(reporter, parseOperand(parser), type, at) : parsePostfix(parser);
    }
  }
}

function parseBinary(parser: Parser, loosest: number): Expression {
  let left = parseUnary(parser);
  for (;;) {
    const precedence = PRECEDENCE.get(parser.token.text) ?? 0;
    if (precedence < loosest) return left;
    left = withinLimit(parser, binary(parser.reporter, parser.advance(), left, parseBinary(parser, precedence + 1)));
  }
}

function parseConditional(parser: Parser): Expression {
  const test = parseBinary(parser, 1);
  const at = parser.accept('?');
  if (!at) return test;
  const choices = [parseEnclosed(parser, ':'), parser.nested(() => parseConditional(parser))];
  return conditional(parser.reporter, at, test, choices);
}

/** In K&R mode, the operator of an `=+` and its like, just after the `=`. `x=-1` is still an assignment. */
function parseOldOperator(parser: Parser): ArithmeticOperator | undefined {
  const { token, reporter } = parser;
  const operator = token.text;
  if (parser.dialect !== 'traditional' || token.spaced || !isArithmeticOperator(operator)) return undefined;
  if ('-*&'.includes(operator) && !parser.peek(1).spaced) {
    reporter.warning(token, `'=${operator}' is ambiguous; it is taken as '= ${operator}'.`);
    return undefined;
  }
  reporter.warning(parser.advance(), `'=${operator}' is the old spelling of '${operator}='.`);
  return operator;
}

function parseAssignmentOperator(parser: Parser, target: Expression): Expression {
  const at = parser.token;
  if (at.kind !== 'punctuator' || !at.text.endsWith('=')) return target;
  parser.advance();
  const operator = at.text === '=' ? (parseOldOperator(parser) ?? '') : at.text.slice(0, -1);
  const value = parseAssignment(parser);
  if (isArithmeticOperator(operator)) return update(parser.reporter, at, operator, target, value);
  return assign(parser.reporter, at, target, value);
}

export const parseAssignment = (parser: Parser): Expression =>
  parser.nested(() => withinLimit(parser, parseAssignmentOperator(parser, parseConditional(parser))));

export function parseExpression(parser: Parser): Expression {
  let expression = parseAssignment(parser);
  while (parser.at(',')) {
    expression = withinLimit(parser, comma(parser.reporter, parser.advance(), expression, parseAssignment(parser)));
  }
  return expression;
}

/** `what` opens the message if it is not one, as in "An array's length". */
export function parseIntegerConstant(parser: Parser, what: string): number {
  const { token, reporter } = parser;
  const expression = readValue(
    reporter,
    parser.nested(() => parseConditional(parser)),
  );
  const known = evaluateConstant(expression);
  if (known?.op !== 'integer') return reporter.fail(token, `${what} must be an integer constant.`);
  return isUnsigned(expression.type) ? known.value >>> 0 : known.value;
}
