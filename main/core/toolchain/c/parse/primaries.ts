// The leaves of an expression: names, numbers and strings.
import { viewOf } from '../../../support/bytes.ts';
import { describeLimit, LIMITS } from '../../../support/limits.ts';
import { constant, node } from '../check/nodes.ts';
import { entityReference } from '../check/objects.ts';
import { isWide, readCharacterConstant, readCharacters, readNumber } from '../preprocess/literals.ts';
import type { Token } from '../preprocess/token.ts';
import { Abandoned } from '../reporter.ts';
import type { Entity, Expression } from '../tree.ts';
import * as types from '../types/types.ts';
import { describeForeignWord } from './cursor.ts';
import { newLinkedEntity } from './entities.ts';
import type { Parser } from './parser.ts';
import { enumType } from './tagged-types.ts';

function parseNumber(parser: Parser): Expression {
  const at = parser.advance();
  const literal = readNumber(at, parser.dialect, parser.reporter);
  const { value } = literal;
  if (literal.kind === 'real') return constant(value, literal.single ? types.FLOAT : types.DOUBLE, at);
  if (literal.long) return constant(value, literal.unsigned ? types.UNSIGNED_LONG : types.LONG, at);
  return constant(value, literal.unsigned ? types.UNSIGNED : types.INT, at, value <= 0x7fff ? types.SHORT : undefined);
}

function stringOf(parser: Parser, at: Token, codes: number[], element: types.Integer): Expression {
  const { strings } = parser.unit;
  const bytes = new Uint8Array((codes.length + 1) * element.size);
  if (element.size === 1) bytes.set(codes);
  else for (const [index, code] of codes.entries()) viewOf(bytes).setInt32(index * 4, code);
  const literal = { symbol: `.Lstring${strings.length}`, section: parser.mode.dataSection, bytes, used: false };
  strings.push(literal);
  return node({ kind: 'string', literal }, types.arrayOf(element, codes.length + 1), at);
}

function parseString(parser: Parser): Expression {
  const pieces: Token[] = [];
  while (parser.token.kind === 'string') pieces.push(parser.advance());
  const wide = pieces.some(isWide);
  if (pieces.reduce((total, { text }) => total + text.length - 2, 0) > LIMITS.cString) {
    parser.reporter.fail(pieces[0], `A string has at most ${describeLimit('cString')}.`);
  }
  const codes = pieces.flatMap((piece) => readCharacters(piece, parser.reporter, wide));
  return stringOf(parser, pieces[0], codes, wide ? types.INT : types.CHAR);
}

function declareImplicitly(parser: Parser, at: Token): Entity {
  const entity = newLinkedEntity(parser, at, types.functionReturning(types.INT));
  entity.implicit = true;
  parser.reporter.info(at, `'${at.text}' has not been declared, and is taken to be a function that returns 'int'.`);
  return entity;
}

function parseUndeclared(parser: Parser, at: Token): Expression {
  const { reporter, openFunction } = parser;
  const name = at.text;
  // In K&R C an `extern` within one function holds for the rest of the file.
  const linked = parser.linked.get(name);
  if (linked) return entityReference(linked, at);
  const foreign = describeForeignWord(at);
  if (foreign) reporter.fail(at, foreign);
  if (parser.at('(')) return entityReference(declareImplicitly(parser, at), at);
  if (openFunction && (name === '__func__' || name === '__FUNCTION__')) {
    reporter.extension(at, name);
    return stringOf(
      parser,
      at,
      Array.from(openFunction.entity.name, (letter) => letter.charCodeAt(0)),
      types.CHAR,
    );
  }
  (openFunction?.scope ?? parser.scope).names.set(name, { kind: 'faulty', at });
  return reporter.fail(at, `'${name}' has not been declared.`);
}

function parseName(parser: Parser): Expression {
  if (!parser.isIdentifier() || parser.typedefNamed(parser.token)) parser.unexpected('an expression');
  const at = parser.advance();
  const binding = parser.scope.lookUp(at.text);
  if (!binding) return parseUndeclared(parser, at);
  if (binding.kind === 'entity') return entityReference(binding, at);
  if (binding.kind === 'enumerator') return constant(binding.value, types.INT, at, enumType(binding.definition));
  throw new Abandoned();
}

export function parsePrimary(parser: Parser): Expression {
  const { token, reporter } = parser;
  if (token.kind === 'number') return parseNumber(parser);
  if (token.kind === 'string') return parseString(parser);
  if (token.kind === 'character') return constant(readCharacterConstant(parser.advance(), reporter), types.INT, token);
  return parseName(parser);
}
