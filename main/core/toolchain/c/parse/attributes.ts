// `#attribute[...]` and `#options(...)`, and their later spellings `__attribute((...))` and `__options(...)`.
import type { Token } from '../preprocess/token.ts';
import { naturalAlignment } from '../types/layout.ts';
import { pointerTo, type Qualifiers, qualify, type RoutineOptions, type Type } from '../types/types.ts';
import { parseIntegerConstant } from './expressions.ts';
import type { Parser } from './parser.ts';

export interface Attributes extends Qualifiers {
  device?: boolean;
  alignment?: number;
  natural?: boolean;
  section?: string;
  address?: number;
  options?: RoutineOptions;
}

/** A page, the most that the binder and the loader can give. */
const LARGEST_ALIGNMENT_POWER = 10;

/** `noreturn` and `save_db` change nothing in the code that we generate. */
const ROUTINE_OPTIONS = new Map<string, RoutineOptions>([
  ['a0_return', { a0Return: true }],
  ['abnormal', { abnormal: true }],
  ['nosave', { nosave: true }],
  ['noreturn', {}],
  ['save_db', {}],
]);

export const startsAttribute = ({ text }: Token): boolean =>
  text === '#attribute' || text === '#options' || text === '__attribute' || text === '__options';

function parseWord(parser: Parser, wanted: string): [string, Token] {
  const token = parser.token.kind === 'name' ? parser.advance() : parser.unexpected(wanted);
  return [token.text.replace(/^__/, '').toLowerCase(), token];
}

function inParentheses<Result>(parser: Parser, parse: () => Result): Result {
  parser.expect('(');
  const result = parse();
  parser.expect(')');
  return result;
}

function parseDirection(parser: Parser): Qualifiers['only'] {
  const directions = new Set<'read' | 'write'>();
  do {
    const [word, token] = parseWord(parser, "'read' or 'write'");
    if (word !== 'read' && word !== 'write') parser.reporter.fail(token, "A device is 'read', 'write' or both.");
    directions.add(word);
  } while (parser.accept(','));
  return directions.size === 1 ? [...directions][0] : undefined;
}

function parseAlignment(parser: Parser): number {
  const { token } = parser;
  const power = parseIntegerConstant(parser, 'An alignment');
  if (power >= 0 && power <= LARGEST_ALIGNMENT_POWER) return 2 ** power;
  return parser.reporter.fail(
    token,
    `aligned(n) means 2 to the power n, and n is from 0 to ${LARGEST_ALIGNMENT_POWER}.`,
  );
}

function parseSectionName(parser: Parser): string {
  if (/^"[\w$.]+"$/.test(parser.token.text)) return parser.advance().text.slice(1, -1);
  return (parser.accept('.')?.text ?? '') + parser.expectIdentifier("a section's name").text;
}

function parseAttribute(parser: Parser, earlier: Attributes): Attributes {
  const [word, token] = parseWord(parser, 'an attribute');
  switch (word) {
    case 'volatile':
      return { volatile: true };
    case 'atomic':
      return { volatile: true, atomic: true };
    case 'device': {
      const only = parser.at('(') ? inParentheses(parser, () => parseDirection(parser)) : undefined;
      return { volatile: true, device: true, only: earlier.only && earlier.only !== only ? undefined : only };
    }
    case 'address':
      return { address: inParentheses(parser, () => parseIntegerConstant(parser, 'An address')) };
    case 'aligned':
      return { alignment: parser.at('(') ? inParentheses(parser, () => parseAlignment(parser)) : 1 };
    case 'natural':
      return { natural: true };
    case 'section':
      return { section: inParentheses(parser, () => parseSectionName(parser)) };
    default: {
      const known = 'volatile, atomic, device, address, aligned, natural and section';
      return parser.reporter.fail(token, `'${token.text}' is no attribute. They are ${known}.`);
    }
  }
}

function parseRoutineOption(parser: Parser, { options }: Attributes): Attributes {
  const [word, token] = parseWord(parser, 'a routine option');
  const option = ROUTINE_OPTIONS.get(word);
  if (option) return { options: { ...options, ...option } };
  return parser.reporter.fail(
    token,
    `'${token.text}' is no option. They are ${[...ROUTINE_OPTIONS.keys()].join(', ')}.`,
  );
}

/** Any number of lists, each in brackets or in single or double parentheses. */
export function parseAttributes(parser: Parser): Attributes {
  const attributes: Attributes = {};
  while (startsAttribute(parser.token)) {
    const keyword = parser.advance();
    if (keyword.text[0] === '#') parser.reporter.extension(keyword, keyword.text);
    const closers = parser.accept('[') ? [']'] : [];
    while (closers[0] !== ']' && closers.length < 2 && parser.accept('(')) closers.push(')');
    if (closers.length === 0) parser.unexpected(`a list in brackets after ${keyword.text}`);
    const parseItem = keyword.text.endsWith('options') ? parseRoutineOption : parseAttribute;
    do Object.assign(attributes, parseItem(parser, attributes));
    while (parser.accept(','));
    for (const closer of closers) parser.expect(closer);
  }
  return attributes;
}

/** Puts the options on the function that the type is, or leads to; nothing if there is none. */
function withOptions(type: Type, options: RoutineOptions): Type | undefined {
  if (type.kind === 'function') return { ...type, options: { ...type.options, ...options } };
  if (type.kind === 'array') {
    const element = withOptions(type.element, options);
    return element && { ...type, element };
  }
  const target = type.kind === 'pointer' ? withOptions(type.target, options) : undefined;
  return target && qualify(pointerTo(target), type);
}

/** Applies those that belong to a type. `section` and `address` are for the declaration to use. */
export function applyAttributes(parser: Parser, at: Token, declared: Type, attributes: Attributes): Type {
  const { options, natural } = attributes;
  let type = qualify(declared, attributes);
  // Whoever calls a pointer a device most likely means what it points to.
  if (attributes.device && type.kind === 'pointer')
    type = { ...type, target: qualify(type.target, { volatile: true }) };
  const alignment = attributes.alignment ?? (natural ? naturalAlignment(type) : undefined);
  if (alignment) type = { ...type, alignment };
  if (!options) return type;
  const what = options.standardCall ? 'std_$call' : '#options';
  return withOptions(type, options) ?? parser.reporter.fail(at, `${what} applies only to a function.`);
}
