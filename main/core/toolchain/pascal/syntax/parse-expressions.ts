// Expressions, by precedence from `or else` down to a factor, and the initialisers that are made of them.
import { LIMITS } from '../../../support/limits.ts';
import { Code } from '../reporter.ts';
import type { TokenStream } from './token-stream.ts';
import type { Argument, BinaryOperator, Expression, Initialiser, InitialiserItem, Range } from './tree.ts';

/** Later passes recurse over an expression, and a long chain of operators makes a tree as tall as it is long. */
function measured(tokens: TokenStream, node: Expression, children: readonly (Expression | undefined)[]): Expression {
  const height = 1 + children.reduce((most, child) => Math.max(most, child?.height ?? 0), 0);
  if (height > LIMITS.pascalChain) {
    tokens.reporter.fatal(node.at, `An expression chains at most ${LIMITS.pascalChain} operators; split this one.`);
  }
  node.height = height;
  return node;
}

/** Operands joined from the left for as long as `nextOperator` names one. */
function parseChain(
  tokens: TokenStream,
  first: Expression,
  nextOperator: () => BinaryOperator | undefined,
  parseOperand: (tokens: TokenStream) => Expression,
): Expression {
  let left = first;
  for (let operator = nextOperator(); operator; operator = nextOperator()) {
    const at = tokens.take();
    if (operator === 'and then' || operator === 'or else') tokens.take();
    if (['&', '!', '**', 'and then', 'or else'].includes(operator)) tokens.reporter.extension(at, `"${operator}"`);
    const right = parseOperand(tokens);
    left = measured(tokens, { kind: 'binary', at, operator, left, right }, [left, right]);
  }
  return left;
}

function operatorAmong(tokens: TokenStream, operators: readonly BinaryOperator[]): BinaryOperator | undefined {
  const { kind } = tokens.current;
  let written = kind as BinaryOperator;
  if (kind === 'and' && tokens.followedBy('then')) written = 'and then';
  if (kind === 'or' && tokens.followedBy('else')) written = 'or else';
  return operators.includes(written) ? written : undefined;
}

const level =
  (operators: readonly BinaryOperator[], parseOperand: (tokens: TokenStream) => Expression) => (tokens: TokenStream) =>
    parseChain(tokens, parseOperand(tokens), () => operatorAmong(tokens, operators), parseOperand);

const parseTerm = level(['*', '/', 'div', 'mod', 'and', '&'], parsePower);
/** Has no comparison, so it can stand before the `=` of a declaration. */
export const parseSimpleExpression = level(['+', '-', 'or', '!'], parseSignedTerm);
const parseComparison = level(['=', '<>', '<', '<=', '>', '>=', 'in'], parseSimpleExpression);
export const parseExpression = level(['or else'], level(['and then'], parseComparison));

function parseUnary(tokens: TokenStream, operator: '+' | '-' | 'not' | '~', parseOperand: typeof parseFactor) {
  const at = tokens.take();
  const operand = tokens.nested(() => parseOperand(tokens));
  return measured(tokens, { kind: 'unary', at, operator, operand }, [operand]);
}

function parseSignedTerm(tokens: TokenStream): Expression {
  const { kind } = tokens.current;
  return kind === '+' || kind === '-' ? parseUnary(tokens, kind, parseSignedTerm) : parseTerm(tokens);
}

/** Groups to the right. */
function parsePower(tokens: TokenStream): Expression {
  const parseExponent = () => tokens.nested(() => parsePower(tokens));
  return parseChain(tokens, parseFactor(tokens), () => operatorAmong(tokens, ['**']), parseExponent);
}

function parseFactor(tokens: TokenStream): Expression {
  const at = tokens.current;
  switch (at.kind) {
    case 'integer':
    case 'real':
      tokens.take();
      if (at.kind === 'integer' && at.value > 0x7fffffff) return { kind: 'long', at, value: BigInt(at.spelling) };
      return { kind: at.kind, at, value: at.value };
    case 'string':
      return parseString(tokens);
    case 'name':
      return parseDesignator(tokens);
    case '~':
      tokens.reporter.extension(at, '"~"');
      return parseUnary(tokens, at.kind, parseFactor);
    case 'not':
      return parseUnary(tokens, at.kind, parseFactor);
    case '+':
    case '-':
      if (!tokens.isUcsd)
        tokens.complain(at, 'A sign cannot follow this operator; put the signed operand in parentheses.');
      return parseUnary(tokens, at.kind, parseFactor);
    case '(': {
      tokens.take();
      const operand = tokens.nested(() => parseExpression(tokens));
      tokens.expect(')');
      return measured(tokens, { kind: 'parenthesised', at, operand }, [operand]);
    }
    case '[': {
      tokens.take();
      const members = tokens.at(']') ? [] : tokens.nested(() => parseRanges(tokens));
      tokens.expect(']');
      const bounds = members.flatMap(({ low, high }) => [low, high]);
      return measured(tokens, { kind: 'set', at, members }, bounds);
    }
    default:
      if (at.kind === '.' && tokens.followedBy('integer', 'real')) return tokens.fail('a digit before the point');
      return tokens.fail('an expression');
  }
}

export function parseRanges(tokens: TokenStream): Range[] {
  return tokens.list(() => {
    const low = parseExpression(tokens);
    return { low, high: tokens.accept('..') && parseExpression(tokens) };
  });
}

function parseString(tokens: TokenStream): Expression {
  const at = tokens.take();
  if (at.swallowsLine) return { kind: 'broken', at };
  const pieces: (string | Expression)[] = [at.text];
  if (at.text === '') tokens.reporter.extension(at, 'An empty string', Code.emptyString);
  while (tokens.at('(')) {
    tokens.reporter.extension(tokens.take(), 'A character code in a string');
    for (const code of tokens.nested(() => tokens.list(() => parseExpression(tokens)))) pieces.push(code);
    tokens.expect(')');
    if (tokens.at('string')) pieces.push(tokens.take().text);
  }
  const codes = pieces.filter((piece) => typeof piece !== 'string');
  return measured(tokens, { kind: 'string', at, pieces }, codes);
}

/** A name, with any subscripts, fields, arrows and argument lists after it. */
export function parseDesignator(tokens: TokenStream): Expression {
  const at = tokens.accept('name') ?? tokens.fail('a name');
  let base: Expression = { kind: 'name', at, name: at };
  for (;;) {
    if (tokens.accept('[')) {
      for (const index of tokens.nested(() => tokens.list(() => parseExpression(tokens)))) {
        base = measured(tokens, { kind: 'element', at, base, index }, [base, index]);
      }
      tokens.expect(']');
    } else if (tokens.accept('.')) {
      base = measured(tokens, { kind: 'field', at, base, name: tokens.accept('name') ?? tokens.fail('a field') }, [
        base,
      ]);
    } else if (tokens.accept('^')) {
      base = measured(tokens, { kind: 'target', at, base }, [base]);
    } else if (tokens.accept('(')) {
      const isEmpty = tokens.at(')') && !tokens.current.followsQuotedComment;
      const list = isEmpty ? [] : tokens.nested(() => tokens.list(() => parseArgument(tokens)));
      if (!tokens.accept(')')) tokens.fail('"," or ")"');
      const operands = list.flatMap(({ value, width, decimals }) => [value, width, decimals]);
      base = measured(tokens, { kind: 'call', at, base, arguments: list }, [base, ...operands]);
    } else {
      return base;
    }
  }
}

function parseArgument(tokens: TokenStream): Argument {
  // UCSD's exit(program), and scan(limit, = character, start).
  const at = tokens.current;
  if (tokens.isUcsd && tokens.accept('program')) return { value: { kind: 'name', at, name: at } };
  if (tokens.isUcsd && (at.kind === '=' || at.kind === '<>')) {
    tokens.take();
    return { relation: at.kind, value: parseExpression(tokens) };
  }
  const value = parseExpression(tokens);
  const width = tokens.accept(':') && parseExpression(tokens);
  return { value, width, decimals: tokens.accept(':') && parseExpression(tokens) };
}

export function parseInitialiser(tokens: TokenStream): Initialiser {
  if (!tokens.at('[')) return parseExpression(tokens);
  const at = tokens.take();
  const items: InitialiserItem[] = [];
  while (!tokens.at(']')) {
    items.push(tokens.nested(() => parseInitialiserItem(tokens)));
    if (!tokens.accept(',')) break;
  }
  if (!tokens.accept(']')) tokens.fail('"," or "]"');
  const list: Initialiser = { kind: 'list', at, items };
  if (!tokens.at('+', '-', '*')) return list;
  // Only a set can be an operand.
  const members = setMembersOf(items) ?? tokens.fail('";"');
  const term = parseChain(tokens, { kind: 'set', at, members }, () => operatorAmong(tokens, ['*']), parsePower);
  return parseChain(tokens, term, () => operatorAmong(tokens, ['+', '-']), parseTerm);
}

/** Nothing if the list has a form that a set cannot have. */
export function setMembersOf(items: readonly InitialiserItem[]): Range[] | undefined {
  const members: Range[] = [];
  for (const { place, count, value, through } of items) {
    if (place || count || value.kind === 'list') return undefined;
    members.push({ low: value, high: through });
  }
  return members;
}

function parseInitialiserItem(tokens: TokenStream): InitialiserItem {
  if (tokens.accept('*')) {
    tokens.expect('of');
    return { count: '*', value: parseInitialiser(tokens) };
  }
  const first = parseInitialiser(tokens);
  if (first.kind === 'list') return { value: first };
  if (tokens.accept('of')) return { count: first, value: parseInitialiser(tokens) };
  const high = tokens.accept('..') && (tokens.accept('*') ? '*' : parseExpression(tokens));
  if (high !== '*' && !tokens.at(':=')) return { value: first, through: high };
  tokens.expect(':=');
  const { count, value } = tokens.nested(() => parseInitialiserItem(tokens));
  return { place: { low: first, high }, count, value };
}
