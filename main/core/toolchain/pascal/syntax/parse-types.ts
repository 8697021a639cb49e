// Types, attribute lists, and the headings of routines.
import { parseExpression, parseRanges, parseSimpleExpression } from './parse-expressions.ts';
import type { TokenStream } from './token-stream.ts';
import type { TokenKind } from './tokens.ts';
import type { Attribute, FieldList, Heading, Name, ParameterGroup, ParameterMode, TypeExpression } from './tree.ts';

/** The options that may stand alone after a heading. */
// biome-ignore format: a word list
const BARE_OPTIONS = [
  'forward', 'extern', 'internal', 'val_param', 'c_param', 'variable', 'abnormal', 'nosave', 'noreturn', 'd0_return',
  'a0_return',
];

export const PART_KEYWORDS: TokenKind[] = ['label', 'const', 'type', 'var', 'procedure', 'function', 'begin'];

export const parseNames = (tokens: TokenStream): Name[] => tokens.list(() => tokens.expectName());

export function parseAttribute(tokens: TokenStream): Attribute {
  const name = tokens.accept('name') ?? tokens.fail('an attribute');
  if (!tokens.accept('(')) return { name, arguments: [] };
  const list = tokens.list(() => parseExpression(tokens));
  tokens.expect(')');
  return { name, arguments: list };
}

export function parseAttributeList(tokens: TokenStream): Attribute[] {
  tokens.reporter.extension(tokens.expect('['), 'An attribute');
  const attributes = tokens.list(() => parseAttribute(tokens));
  tokens.expect(']');
  return attributes;
}

export const parseType = (tokens: TokenStream): TypeExpression => tokens.nested(() => parseAnyType(tokens));

function parseAnyType(tokens: TokenStream): TypeExpression {
  const at = tokens.current;
  if (tokens.at('['))
    return { kind: 'attributed', at, attributes: parseAttributeList(tokens), type: parseType(tokens) };
  if (tokens.accept('^')) return { kind: 'pointer', at, target: parsePointerTarget(tokens) };

  let packed = Boolean(tokens.accept('packed'));
  let alignment: 'natural' | 'word' | undefined;
  if (tokens.atWord('aligned', 'unaligned') && tokens.followedBy('record', 'packed')) {
    tokens.reporter.extension(at, 'A record with a stated alignment');
    alignment = tokens.take().text === 'aligned' ? 'natural' : 'word';
    packed ||= Boolean(tokens.accept('packed'));
  }
  if (tokens.accept('record')) {
    const fields = parseFieldList(tokens);
    tokens.expect('end');
    return { kind: 'record', at, packed, alignment, modes: at.modes, fields };
  }
  if (tokens.accept('array')) {
    tokens.expect('[');
    const indexes = tokens.list(() => parseType(tokens));
    if (!tokens.accept(']')) tokens.fail(tokens.at(':') ? '"]" (use UNIV in place of a conformant array)' : '"]"');
    return { kind: 'array', at, packed, indexes, element: parseElement(tokens) };
  }
  if (tokens.accept('set')) return { kind: 'set', at, element: parseElement(tokens) };
  if (tokens.isUcsd && tokens.at('file') && !tokens.followedBy('of'))
    return { kind: 'untyped file', at: tokens.take() };
  if (tokens.isUcsd && tokens.atWord('string', 'integer') && tokens.followedBy('[')) {
    const name = tokens.take();
    tokens.take();
    const size = parseExpression(tokens);
    tokens.expect(']');
    return { kind: 'sized', at, name, size };
  }
  if (tokens.accept('file')) return { kind: 'file', at, element: parseElement(tokens) };
  if (tokens.atWord('varying') && tokens.followedBy('[')) {
    tokens.reporter.extension(tokens.take(), 'VARYING');
    tokens.take();
    const maximum = parseExpression(tokens);
    tokens.expect(']');
    return { kind: 'varying', at, maximum, element: parseElement(tokens) };
  }
  return packed ? tokens.fail('ARRAY, RECORD, SET or FILE') : parseOrdinalOrNamedType(tokens);
}

function parseElement(tokens: TokenStream): TypeExpression {
  tokens.expect('of');
  return parseType(tokens);
}

/** `(a)` begins a subrange if an operator or `..` follows it. */
function atEnumeration(tokens: TokenStream): boolean {
  if (!tokens.at('(') || !tokens.followedBy('name')) return false;
  const continuesBound: TokenKind[] = ['..', '+', '-', '*', 'div', 'mod', '&', '!', '**'];
  const { kind } = tokens.peek(2);
  return kind === ',' || kind === 'name' || (kind === ')' && !continuesBound.includes(tokens.peek(3).kind));
}

function parseOrdinalOrNamedType(tokens: TokenStream): TypeExpression {
  const at = tokens.current;
  if (atEnumeration(tokens)) {
    tokens.take();
    const names = parseNames(tokens);
    if (!tokens.accept(')')) tokens.fail('"," or ")"');
    return { kind: 'enumeration', at, names };
  }
  if (!tokens.at('name', 'integer', 'real', 'string', '(', '+', '-', '~', 'not')) tokens.fail('a type');
  const low = parseSimpleExpression(tokens);
  if (low.kind === 'name' && !tokens.at('..')) return { kind: 'named', at, name: low.name };
  tokens.expect('..');
  return { kind: 'subrange', at, low, high: tokens.accept('*') ? undefined : parseSimpleExpression(tokens) };
}

function parsePointerTarget(tokens: TokenStream): TypeExpression {
  if (!tokens.at('procedure', 'function')) return parseType(tokens);
  const at = tokens.take();
  tokens.reporter.extension(at, 'A pointer to a routine');
  const heading = parseHeading(tokens, at);
  const atOption = () => {
    const [word, next] = [tokens.peek(1), tokens.peek(2)];
    if (word.kind !== 'name') return false;
    return word.text === 'options' ? next.kind === '(' : BARE_OPTIONS.includes(word.text) && next.kind === ';';
  };
  while (tokens.at(';') && atOption()) {
    tokens.take();
    parseOptions(tokens, heading);
  }
  return { kind: 'routine', at, heading };
}

function parseFieldList(tokens: TokenStream): FieldList {
  const list: FieldList = { fixed: [] };
  const atEnd = () => tokens.at('end', ')', 'case', 'end of file', ...PART_KEYWORDS);
  while (!atEnd()) {
    if (tokens.accept(';')) continue;
    const field = { names: [] as Name[], type: { kind: 'broken', at: tokens.current } as TypeExpression };
    list.fixed.push(field);
    const parseField = () => {
      field.names = parseNames(tokens);
      tokens.expect(':');
      field.type = parseType(tokens);
      if (tokens.at('name') && tokens.followedBy(':', ',')) tokens.complainOfMissingSemicolon();
      else if (!tokens.at(';') && !atEnd()) tokens.fail('";"');
    };
    tokens.recover(parseField, () => tokens.at(';') || atEnd());
  }
  if (tokens.accept('case')) list.variantPart = parseVariantPart(tokens);
  return list;
}

function parseVariantPart(tokens: TokenStream): FieldList['variantPart'] {
  const tag = tokens.at('name') && tokens.followedBy(':') ? tokens.take() : undefined;
  if (tag) tokens.take();
  const type = parseType(tokens);
  tokens.expect('of');
  const variants = [];
  while (!tokens.at('end', ')')) {
    if (tokens.accept(';')) continue;
    const labels = parseRanges(tokens);
    tokens.expect(':');
    tokens.expect('(');
    variants.push({ labels, fields: tokens.nested(() => parseFieldList(tokens)) });
    tokens.expect(')');
    if (!tokens.at(';', 'end', ')')) tokens.complainOfMissingSemicolon();
  }
  return { tag, type, variants };
}

/** The parameters and result type. `keyword` is PROCEDURE or FUNCTION, which has been taken. */
export function parseHeading(tokens: TokenStream, keyword: Name): Heading {
  const heading: Heading = { at: keyword, isFunction: keyword.kind === 'function', options: [] };
  if (tokens.accept('(')) {
    heading.parameters = [];
    while (!tokens.accept(')')) {
      heading.parameters.push(tokens.nested(() => parseParameterGroup(tokens)));
      if (tokens.accept(';') || tokens.at(')')) continue;
      if (tokens.at('in', 'var', 'name')) tokens.complainOfMissingSemicolon();
      else if (tokens.at(',')) tokens.complain(tokens.take(), 'Groups of parameters are separated by ";", not ",".');
      else tokens.fail('";" or ")"');
    }
  }
  if (tokens.accept(':')) heading.result = parseType(tokens);
  return heading;
}

function parseParameterGroup(tokens: TokenStream): ParameterGroup {
  const at = tokens.current;
  if (tokens.accept('procedure') || tokens.accept('function')) {
    const names = parseNames(tokens);
    return { names, mode: 'value', universal: false, type: { kind: 'routine', at, heading: parseHeading(tokens, at) } };
  }
  const acceptOut = () => tokens.atWord('out') && tokens.followedBy('name') && tokens.take();
  let mode: ParameterMode = 'value';
  if (tokens.accept('var')) mode = 'var';
  else if (tokens.accept('in')) mode = acceptOut() ? 'var' : 'in';
  else if (acceptOut()) mode = 'out';
  if (mode !== 'value' && at.kind !== 'var') tokens.reporter.extension(at, 'An IN or OUT parameter');
  const names = parseNames(tokens);
  tokens.expect(':');
  const universal = tokens.atWord('univ') && !tokens.followedBy(';', ')');
  if (universal) tokens.reporter.extension(tokens.take(), 'UNIV');
  return { names, mode, universal, type: parseType(tokens) };
}

export const atOptions = (tokens: TokenStream): boolean =>
  tokens.atWord('options') ? tokens.followedBy('(') : tokens.atWord(...BARE_OPTIONS);

/** One bare option, or one `options(...)`. */
export function parseOptions(tokens: TokenStream, heading: Heading): void {
  const word = tokens.take();
  if (word.text !== 'forward') tokens.reporter.extension(word, word.text.toUpperCase());
  if (word.text !== 'options') {
    heading.options.push(word);
    return;
  }
  tokens.expect('(');
  for (const option of parseOptionNames(tokens)) heading.options.push(option);
  tokens.expect(')');
}

export const parseOptionNames = (tokens: TokenStream): Name[] =>
  tokens.list(() => tokens.accept('name') ?? tokens.fail('a routine option'));
