// The words that open a declaration: storage class, qualifiers and the base type. With no type word it is `int`.
import { NO_LONG_LONG } from '../preprocess/literals.ts';
import type { Token } from '../preprocess/token.ts';
import * as types from '../types/types.ts';
import { type Attributes, parseAttributes, startsAttribute } from './attributes.ts';
import { describeForeignWord } from './cursor.ts';
import type { Parser } from './parser.ts';
import { parseEnum, parseRecord } from './tagged-types.ts';

export interface Specifiers {
  at: Token;
  type: types.Type;
  /** `typedef`, `extern`, `static`, `auto` or `register`. */
  storage?: Token;
  /** They apply to each thing declared. */
  attributes: Attributes;
  /** The struct or union whose members were just given. */
  defines?: types.RecordDefinition;
  /** The type is a name that nothing declares, which has been reported. */
  faulty?: boolean;
}

const STORAGE_CLASSES = ['typedef', 'extern', 'static', 'auto', 'register'];
const TYPE_WORDS = ['signed', 'unsigned', 'short', 'long', 'char', 'int', 'float', 'double', 'void'];
const OTHER_WORDS = ['const', 'volatile', 'struct', 'union', 'enum', 'std_$call'];
const OPENING_WORDS = new Set([...STORAGE_CLASSES, ...TYPE_WORDS, ...OTHER_WORDS]);

/** By their words in the order of TYPE_WORDS, leaving out `signed` and an `int` that adds nothing. */
const BASIC_TYPES: Record<string, types.Type> = {
  '': types.INT,
  unsigned: types.UNSIGNED,
  short: types.SHORT,
  'unsigned short': types.UNSIGNED_SHORT,
  long: types.LONG,
  'unsigned long': types.UNSIGNED_LONG,
  char: types.CHAR,
  'unsigned char': types.UNSIGNED_CHAR,
  float: types.FLOAT,
  'long float': types.DOUBLE,
  double: types.DOUBLE,
  'long double': types.DOUBLE,
  void: types.VOID,
};

const ENUM_SIZES: Record<string, 1 | 2 | 4> = { char: 1, short: 2, long: 4 };

function startsType(parser: Parser, token: Token): boolean {
  if (token.kind !== 'name') return false;
  return parser.isKeyword(token) ? OPENING_WORDS.has(token.text) : parser.typedefNamed(token) !== undefined;
}

/** `inline` is not reserved, so it counts only where nothing else could be meant. It is ignored. */
function atInline(parser: Parser): boolean {
  const { text } = parser.token;
  return /^(?:inline|__inline|__inline__)$/.test(text) && !parser.scope.lookUp(text) && parser.peek(1).kind === 'name';
}

/** Whether the present token is an undeclared name that stands where only a type's name could. */
function atUnknownType(parser: Parser): boolean {
  if (!parser.isIdentifier() || (parser.scope.lookUp(parser.token.text)?.kind ?? 'faulty') !== 'faulty') return false;
  let distance = 1;
  while (parser.peek(distance).text === '*') distance++;
  const next = parser.peek(distance);
  if (distance === 1) return parser.isIdentifier(next) && next.line === parser.token.line;
  return next.text === ')' || (parser.isIdentifier(next) && /^[;,=[)]$/.test(parser.peek(distance + 1).text));
}

export const startsTypeName = (parser: Parser, token = parser.token): boolean =>
  startsType(parser, token) || startsAttribute(token);

export const startsDeclaration = (parser: Parser): boolean =>
  startsTypeName(parser) || atInline(parser) || atUnknownType(parser);

function basicType(parser: Parser, at: Token, words: string[]): types.Type {
  if (words.filter((word) => word === 'long').length > 1) parser.reporter.fail(at, NO_LONG_LONG);
  const ordered = TYPE_WORDS.filter((word) => words.includes(word));
  const type = BASIC_TYPES[ordered.filter((word) => word !== 'signed' && word !== 'int').join(' ')];
  const signed = words.includes('signed');
  const needsInteger = signed || words.includes('int');
  const contradicts = (signed && words.includes('unsigned')) || (words.includes('char') && words.includes('int'));
  if (!type || ordered.length < words.length || contradicts || (needsInteger && type.kind !== 'integer')) {
    parser.reporter.fail(at, `'${words.join(' ')}' is not a type.`);
  }
  if (!signed || type.kind !== 'integer') return type;
  return { ...(type === types.CHAR ? types.SIGNED_CHAR : type), declaredSigned: true };
}

/** After a closing brace the second type most likely opens a new declaration, so that is what is parsed. */
function refuseSecondType(parser: Parser): Specifiers {
  const { token, reporter } = parser;
  if (parser.peek(-1).text !== '}') reporter.fail(token, 'This declaration already has a type.');
  reporter.error(token, "This declaration already has a type. Is a ';' missing after the '}'?");
  return parseSpecifiers(parser);
}

export function parseSpecifiers(parser: Parser): Specifiers {
  const { reporter } = parser;
  const specifiers: Specifiers = { at: parser.token, type: types.INT, attributes: {} };
  const qualifiers: types.Qualifiers = {};
  const words: string[] = [];
  let named: types.Type | undefined;
  let standardCall = false;
  for (;;) {
    const { token } = parser;
    const word = parser.isKeyword(token) ? token.text : '';
    const hasType = named !== undefined || words.length > 0;
    if (startsAttribute(token)) {
      const { volatile, atomic, only, ...others } = parseAttributes(parser);
      if (volatile) Object.assign(qualifiers, { volatile, atomic, only });
      Object.assign(specifiers.attributes, others);
      continue;
    }
    if (word === 'struct' || word === 'union' || word === 'enum') {
      const sizeWord = word === 'enum' ? words.find((other) => other in ENUM_SIZES) : undefined;
      if (named || words.length > (sizeWord ? 1 : 0)) return refuseSecondType(parser);
      if (sizeWord) reporter.extension(token, `'${sizeWord} enum'`);
      named = word === 'enum' ? parseEnum(parser, ENUM_SIZES[words.pop() ?? '']) : parseRecord(parser, specifiers);
      continue;
    }
    if (STORAGE_CLASSES.includes(word)) {
      if (specifiers.storage) reporter.fail(token, 'A declaration has only one storage class.');
      specifiers.storage = token;
    } else if (TYPE_WORDS.includes(word)) {
      if (named) return refuseSecondType(parser);
      words.push(word);
    } else if (word === 'const') qualifiers.constant = true;
    else if (word === 'volatile') qualifiers.volatile = true;
    else if (word === 'std_$call') standardCall = true;
    else if (atInline(parser)) reporter.extension(token, "'inline'");
    else if (hasType) break;
    else if (parser.typedefNamed(token)) named = parser.typedefNamed(token);
    else if (atUnknownType(parser) || (parser.isIdentifier() && parser.peek(1).text === '*')) {
      const reported = parser.scope.lookUp(token.text)?.kind === 'faulty';
      if (!reported) reporter.error(token, describeForeignWord(token) ?? `'${token.text}' is not the name of a type.`);
      if (!parser.scope.lookUp(token.text)) parser.bind(token, { kind: 'faulty', at: token });
      specifiers.faulty = true;
      named = types.INT;
    } else break;
    parser.advance();
  }
  if (standardCall) {
    reporter.extension(specifiers.at, 'std_$call');
    specifiers.attributes.options = { ...specifiers.attributes.options, standardCall };
  }
  specifiers.type = types.qualify(named ?? basicType(parser, specifiers.at, words), qualifiers);
  return specifiers;
}
