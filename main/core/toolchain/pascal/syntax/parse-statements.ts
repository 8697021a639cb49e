// Statements. An error inside one costs that statement, or only its condition, and no more.
import { Code } from '../reporter.ts';
import { parseDesignator, parseExpression, parseRanges } from './parse-expressions.ts';
import type { TokenStream } from './token-stream.ts';
import type { TokenKind } from './tokens.ts';
import type { Expression, Name, Statement, StatementOf } from './tree.ts';

const STATEMENT_KEYWORDS: TokenKind[] = ['begin', 'if', 'case', 'while', 'repeat', 'for', 'with', 'goto'];
/** None of these can stand among statements, so an END has been left out. */
const DECLARATION_KEYWORDS: TokenKind[] = ['procedure', 'function', 'var', 'const', 'type', 'label', 'end of file'];

const atSequenceEnd = (tokens: TokenStream): boolean => tokens.at('end', 'until', ...DECLARATION_KEYWORDS);

const atFooting = (tokens: TokenStream): boolean => tokens.at(';', ...STATEMENT_KEYWORDS) || atSequenceEnd(tokens);

const atOtherwise = (tokens: TokenStream): boolean =>
  tokens.atWord('otherwise') && !tokens.followedBy(':=', '[', '.', '^', '(');

export function parseLabel(tokens: TokenStream): Name {
  if (tokens.at('name')) tokens.reporter.extension(tokens.current, 'A label that is a name');
  return tokens.accept('name') ?? tokens.accept('integer') ?? tokens.fail('a label');
}

function expectCloser(tokens: TokenStream, closer: 'end' | 'until', opener: Name): void {
  if (tokens.accept(closer)) return;
  tokens.reporter.loseTrack(tokens.current);
  tokens.complainOfMissing(`${closer.toUpperCase()} for the ${opener.text.toUpperCase()} on line ${opener.line}`);
}

/** The BEGIN has been taken, or found missing. */
export function parseCompound(tokens: TokenStream, at: Name): StatementOf<'compound'> {
  const body = parseSequence(tokens);
  const end = tokens.current;
  expectCloser(tokens, 'end', at);
  return { kind: 'compound', at, body, end };
}

function parseSequence(tokens: TokenStream): Statement[] {
  const statements: Statement[] = [];
  for (;;) {
    const start = tokens.current;
    statements.push(parseStatement(tokens));
    if (atSequenceEnd(tokens)) return statements;
    if (tokens.accept(';') || statements.at(-1)?.kind === 'divider') continue;
    if (tokens.current !== start && tokens.at('name', ...STATEMENT_KEYWORDS)) {
      tokens.complainOfMissingSemicolon();
    } else {
      tokens.complainOfMissing(tokens.current === start ? 'a statement' : '";"');
      if (tokens.take().kind !== 'else') tokens.skipUntil(() => atFooting(tokens));
    }
  }
}

function parseStatement(tokens: TokenStream): Statement {
  const at = tokens.current;
  const parse = () => tokens.nested(() => parseAnyStatement(tokens));
  return tokens.recover(parse, () => tokens.at('else') || atFooting(tokens)) ?? { kind: 'empty', at };
}

/** An expression and the word after it. */
function parseExpressionBefore(tokens: TokenStream, closer: TokenKind): Expression {
  const at = tokens.current;
  const parse = () => {
    const expression = parseExpression(tokens);
    if (tokens.at(':=')) tokens.fail(`${closer.toUpperCase()} (a comparison is written "=")`);
    if (!tokens.at(closer)) tokens.fail(closer.toUpperCase());
    return expression;
  };
  const expression = tokens.recover(parse, () => tokens.at(closer) || atFooting(tokens));
  tokens.accept(closer);
  return expression ?? { kind: 'broken', at };
}

function parseAnyStatement(tokens: TokenStream): Statement {
  const at = tokens.current;
  if (atOtherwise(tokens)) return { kind: 'empty', at };
  if (tokens.at('name', 'integer') && tokens.followedBy(':')) {
    const label = parseLabel(tokens);
    tokens.take();
    return { kind: 'labelled', at, label, body: parseStatement(tokens) };
  }
  if (tokens.at('name')) return parseAssignmentOrCall(tokens);
  if (tokens.isUcsd && tokens.at('**') && tokens.followedBy('*')) {
    tokens.take();
    tokens.take();
    return { kind: 'divider', at };
  }
  if (!tokens.at(...STATEMENT_KEYWORDS)) return { kind: 'empty', at };
  switch (tokens.take().kind) {
    case 'begin':
      return parseCompound(tokens, at);
    case 'if':
      return parseIf(tokens, at);
    case 'case':
      return parseCase(tokens, at);
    case 'while':
      return { kind: 'while', at, condition: parseExpressionBefore(tokens, 'do'), body: parseStatement(tokens) };
    case 'repeat': {
      const body = parseSequence(tokens);
      const until = tokens.current;
      expectCloser(tokens, 'until', at);
      return { kind: 'repeat', at, body, until, condition: parseExpression(tokens) };
    }
    case 'for':
      return parseFor(tokens, at);
    case 'with':
      return parseWith(tokens, at);
    default:
      return { kind: 'goto', at, label: parseLabel(tokens) };
  }
}

function parseAssignmentOrCall(tokens: TokenStream): Statement {
  const at = tokens.current;
  const target = parseDesignator(tokens);
  if (tokens.at('=')) tokens.complain(tokens.take(), 'An assignment is written ":=", not "=".');
  else if (!tokens.accept(':=')) return { kind: 'call', at, call: target };
  return { kind: 'assignment', at, target, value: parseExpression(tokens) };
}

function parseIf(tokens: TokenStream, at: Name): Statement {
  const branches = [];
  for (let keyword: Name | undefined = at; keyword; keyword = tokens.accept('if')) {
    branches.push({ at: keyword, condition: parseExpressionBefore(tokens, 'then'), body: parseStatement(tokens) });
    if (tokens.at(';') && tokens.followedBy('else')) {
      tokens.reporter.warning(tokens.take(), 'The ";" before ELSE is ignored.', Code.semicolonBeforeElse);
    }
    if (!tokens.accept('else')) return { kind: 'if', at, branches };
  }
  return { kind: 'if', at, branches, otherwise: parseStatement(tokens) };
}

function parseCase(tokens: TokenStream, at: Name): Statement {
  const selector = parseExpressionBefore(tokens, 'of');
  const arms = [];
  while (!atSequenceEnd(tokens) && !atOtherwise(tokens) && !tokens.at('else')) {
    if (tokens.accept(';')) continue;
    const parseLabels = () => {
      const labels = parseRanges(tokens);
      tokens.expect(':');
      return labels;
    };
    const labels = tokens.recover(parseLabels, () => atFooting(tokens)) ?? [];
    arms.push({ labels, body: parseStatement(tokens) });
    if (!tokens.at(';', 'else') && !atSequenceEnd(tokens) && !atOtherwise(tokens)) tokens.complainOfMissingSemicolon();
  }
  let otherwise: Statement[] = [];
  if (!atSequenceEnd(tokens)) {
    if (tokens.at('else') && !tokens.isUcsd)
      tokens.complain(tokens.current, 'The last arm of a CASE is written OTHERWISE, not ELSE.');
    tokens.reporter.extension(tokens.take(), 'OTHERWISE');
    tokens.accept(':');
    otherwise = parseSequence(tokens);
  }
  expectCloser(tokens, 'end', at);
  return { kind: 'case', at, selector, arms, otherwise };
}

function parseFor(tokens: TokenStream, at: Name): Statement {
  const index = parseDesignator(tokens);
  tokens.expect(':=');
  const first = parseExpression(tokens);
  const direction = tokens.accept('to') ?? tokens.accept('downto') ?? tokens.fail('TO or DOWNTO');
  const last = parseExpressionBefore(tokens, 'do');
  return { kind: 'for', at, index, first, last, down: direction.kind === 'downto', body: parseStatement(tokens) };
}

function parseWith(tokens: TokenStream, at: Name): Statement {
  const records = tokens.list(() => {
    const record = parseDesignator(tokens);
    if (!tokens.at(':')) return { record };
    tokens.reporter.extension(tokens.take(), 'A name for the record of a WITH');
    return { record, alias: tokens.expectName() };
  });
  tokens.expect('do');
  return { kind: 'with', at, records, body: parseStatement(tokens) };
}
