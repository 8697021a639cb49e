// Statements. Each recovers from its own errors, so one mistake costs one message.
import { cast, convertForAssignment, decay, promote, readCondition, readValue } from '../check/conversions.ts';
import { constant } from '../check/nodes.ts';
import type { Token } from '../preprocess/token.ts';
import { describePlace } from '../reporter.ts';
import type { Expression, JumpTarget, Statement, SwitchCases } from '../tree.ts';
import { describeType } from '../types/describe.ts';
import { INT, unqualified, VOID } from '../types/types.ts';
import { parseDeclaration } from './declarations.ts';
import { parseExpression, parseIntegerConstant } from './expressions.ts';
import type { OpenFunction, Parser, Surroundings } from './parser.ts';
import { startsDeclaration } from './specifiers.ts';

const block = (at: Token, body: Statement[] = []): Statement => ({ kind: 'block', at, body });

const parseDiscarded = (parser: Parser): Expression => decay(parser.reporter, parseExpression(parser));

const parseTest = (parser: Parser): Expression => readCondition(parser.reporter, parseExpression(parser));

/** A faulty one is replaced, so that the statement it governs is still checked. */
function parseHeading(parser: Parser, parse: (parser: Parser) => Expression): Expression {
  const { token } = parser;
  return parser.recoveringInParentheses(() => parse(parser)) ?? constant(0, INT, token);
}

function parseIf(parser: Parser, surroundings: Surroundings): Statement {
  const statement: Statement = { kind: 'if', at: parser.token, arms: [] };
  do {
    const at = parser.advance();
    statement.arms.push({ at, test: parseHeading(parser, parseTest), body: parseStatement(parser, surroundings) });
    if (!parser.accept('else')) return statement;
  } while (parser.at('if'));
  return { ...statement, otherwise: parseStatement(parser, surroundings) };
}

const parseLoopBody = (parser: Parser, surroundings: Surroundings): Statement =>
  parseStatement(parser, { ...surroundings, inLoop: true });

function parseWhile(parser: Parser, surroundings: Surroundings): Statement {
  const at = parser.advance();
  const test = parseHeading(parser, parseTest);
  return { kind: 'loop', at, test, testsFirst: true, body: parseLoopBody(parser, surroundings) };
}

function parseDo(parser: Parser, surroundings: Surroundings): Statement {
  const at = parser.advance();
  const body = parseLoopBody(parser, surroundings);
  parser.expect('while');
  const test = parseHeading(parser, parseTest);
  parser.expectSemicolon();
  return { kind: 'loop', at, test, testsFirst: false, body };
}

function parseForHeading(parser: Parser): { start: Statement[]; test?: Expression; step?: Expression } {
  const declares = startsDeclaration(parser);
  if (declares) parser.reporter.extension(parser.token, "A declaration in a 'for'");
  const start = declares ? parseDeclaration(parser) : [parseExpressionStatement(parser)];
  const test = parser.at(';') ? undefined : parseTest(parser);
  parser.expect(';');
  return { start, test, step: parser.at(')') ? undefined : parseDiscarded(parser) };
}

function parseFor(parser: Parser, surroundings: Surroundings): Statement {
  const at = parser.advance();
  return parser.withinScope(() => {
    const { start = [], test, step } = parser.recoveringInParentheses(() => parseForHeading(parser)) ?? {};
    const body = parseLoopBody(parser, surroundings);
    return block(at, [...start, { kind: 'loop', at, test, testsFirst: true, step, body }]);
  });
}

function parseSelector(parser: Parser): Expression {
  const value = readValue(parser.reporter, parseExpression(parser));
  const message = `A switch needs an integer, not ${describeType(value.type)}.`;
  if (value.type.kind === 'pointer') parser.reporter.warning(value.at, message);
  else if (value.type.kind !== 'integer') parser.reporter.fail(value.at, message);
  return promote(value);
}

function parseSwitch(parser: Parser, surroundings: Surroundings): Statement {
  const at = parser.advance();
  const value = parseHeading(parser, parseSelector);
  const cases: SwitchCases = { values: new Map() };
  return { kind: 'switch', at, value, cases, body: parseStatement(parser, { ...surroundings, cases }) };
}

function parseReturn(parser: Parser, { entity, result }: OpenFunction): Statement {
  const { reporter } = parser;
  const at = parser.advance();
  const given = parser.at(';') ? undefined : parseExpression(parser);
  let value: Expression | undefined;
  if (given && (result.kind === 'void' || given.type.kind === 'void')) {
    if (given.type.kind !== 'void') reporter.warning(at, `'${entity.name}' is 'void', so this value is not returned.`);
    else if (result.kind !== 'void') reporter.warning(at, `This is 'void', so '${entity.name}' returns no value.`);
    // `void main()` may still set the exit status.
    const isStatus = entity.name === 'main' && given.type.kind === 'integer';
    value = cast(reporter, given, isStatus ? INT : VOID, at);
  } else if (given) {
    value = convertForAssignment(reporter, given, unqualified(result), "This 'return'");
  }
  parser.expectSemicolon();
  return { kind: 'return', at, value };
}

function labelNamed({ labels }: OpenFunction, at: Token) {
  const label = labels.get(at.text) ?? { at, placed: false };
  labels.set(at.text, label);
  return label;
}

function parseJump(parser: Parser, { owner, inLoop, cases }: Surroundings): Statement {
  const at = parser.advance();
  let statement: Statement;
  if (at.text === 'goto') {
    statement = { kind: 'goto', at, target: labelNamed(owner, parser.expectIdentifier('a label')) };
  } else if (at.text === 'break') {
    if (!inLoop && !cases) parser.reporter.error(at, "This 'break' is not in a loop or a switch.");
    statement = { kind: 'break', at };
  } else {
    if (!inLoop) parser.reporter.error(at, "This 'continue' is not in a loop.");
    statement = { kind: 'continue', at };
  }
  parser.expectSemicolon();
  return statement;
}

function parseExpressionStatement(parser: Parser): Statement {
  const at = parser.token;
  if (parser.accept(';')) return block(at);
  const expression = parseDiscarded(parser);
  parser.expectSemicolon();
  return { kind: 'expression', at, expression };
}

function parseCaseLabel(parser: Parser, cases: SwitchCases | undefined): JumpTarget {
  const at = parser.advance();
  const target = { at };
  const value = at.text === 'case' ? parseIntegerConstant(parser, 'A case') | 0 : undefined;
  if (!cases) return parser.reporter.fail(at, `This '${at.text}' is not in a switch.`);
  const earlier = value === undefined ? cases.otherwise : cases.values.get(value);
  if (earlier) {
    const what = value === undefined ? 'a default' : `a case ${value}`;
    parser.reporter.error(at, `This switch already has ${what}, at ${describePlace(earlier.at, at)}.`);
  }
  if (value === undefined) cases.otherwise = target;
  else cases.values.set(value, target);
  return target;
}

const atLabel = (parser: Parser): boolean =>
  parser.at('case') || parser.at('default') || (parser.peek(1).text === ':' && parser.isIdentifier());

function parseLabel(parser: Parser, { owner, cases }: Surroundings): Statement {
  const at = parser.token;
  let target: JumpTarget;
  if (parser.isIdentifier()) {
    const label = labelNamed(owner, parser.advance());
    if (label.placed) parser.reporter.error(at, `The label '${at.text}' is already at ${describePlace(label.at, at)}.`);
    target = Object.assign(label, { at, placed: true });
  } else {
    target = parseCaseLabel(parser, cases);
  }
  parser.expect(':');
  return { kind: 'label', at, target };
}

function parseUnlabelled(parser: Parser, surroundings: Surroundings): Statement {
  const at = parser.token;
  switch (at.text) {
    case '{':
      return block(
        at,
        parser.withinScope(() => parseBlockItems(parser, surroundings)),
      );
    case 'if':
      return parseIf(parser, surroundings);
    case 'while':
      return parseWhile(parser, surroundings);
    case 'do':
      return parseDo(parser, surroundings);
    case 'for':
      return parseFor(parser, surroundings);
    case 'switch':
      return parseSwitch(parser, surroundings);
    case 'return':
      return parseReturn(parser, surroundings.owner);
    case 'goto':
    case 'break':
    case 'continue':
      return parseJump(parser, surroundings);
    case 'else':
      return parser.reporter.fail(at, "This 'else' has no 'if'.");
    default:
      return parseExpressionStatement(parser);
  }
}

/** The body of an `if`, a loop or a switch. */
function parseStatement(parser: Parser, surroundings: Surroundings): Statement {
  const at = parser.token;
  const parse = () => {
    const labels: Statement[] = [];
    while (atLabel(parser)) labels.push(parseLabel(parser, surroundings));
    return block(at, [...labels, parseUnlabelled(parser, surroundings)]);
  };
  return parser.nested(() => parser.recovering(parse)) ?? block(at);
}

/** From `{` to `}`. A label is an item by itself here, so it may end the block or come before a declaration. */
export function parseBlockItems(parser: Parser, surroundings: Surroundings): Statement[] {
  const open = parser.expect('{');
  const items: Statement[] = [];
  let pastDeclarations = false;
  const parseItem = (): Statement => {
    const at = parser.token;
    if (!atLabel(parser) && startsDeclaration(parser)) {
      if (pastDeclarations) parser.reporter.extension(at, 'A declaration after a statement');
      return block(at, parseDeclaration(parser));
    }
    pastDeclarations = true;
    return atLabel(parser) ? parseLabel(parser, surroundings) : parseUnlabelled(parser, surroundings);
  };
  parser.nested(() => {
    while (!parser.accept('}')) {
      if (parser.atEnd()) parser.reporter.stop(open, "This '{' is never closed: the file ends first.");
      items.push(parser.recovering(parseItem) ?? block(open));
    }
  });
  return items;
}
