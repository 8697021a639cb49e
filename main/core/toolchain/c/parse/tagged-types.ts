// Structs, unions and enums.
import { roundUp } from '../../../support/bytes.ts';
import { LIMITS } from '../../../support/limits.ts';
import type { Token } from '../preprocess/token.ts';
import { describePlace } from '../reporter.ts';
import { describeType } from '../types/describe.ts';
import { layOut } from '../types/layout.ts';
import {
  CHAR,
  type DeclaredMember,
  type EnumDefinition,
  INT,
  type Integer,
  isComplete,
  isVolatile,
  LARGEST_TYPE,
  type RecordDefinition,
  SHORT,
  type Type,
} from '../types/types.ts';
import { applyAttributes, parseAttributes } from './attributes.ts';
import { parseDeclarator } from './declarators.ts';
import { parseIntegerConstant } from './expressions.ts';
import type { Parser, Tag } from './parser.ts';
import { parseSpecifiers, type Specifiers } from './specifiers.ts';

type Definition = Tag['definition'];

const isDefined = (definition: Definition): boolean =>
  (definition.kind === 'enum' ? definition.members : definition.layout) !== undefined;

/** Reads the tag, if there is one, and gives the definition that it names; `fresh` if it names none yet. */
function parseTag<Kind extends Definition>(parser: Parser, fresh: Kind): Kind {
  const { scope, reporter } = parser;
  if (parser.at('{')) return fresh;
  const at = parser.expectIdentifier("a tag or '{'");
  const defines = parser.at('{');
  const earlier = defines || parser.at(';') ? scope.tags.get(at.text) : scope.lookUpTag(at.text);
  if (earlier) {
    const sameKind = earlier.definition.kind === fresh.kind;
    if (sameKind && !(defines && isDefined(earlier.definition))) return earlier.definition as Kind;
    const where = describePlace(earlier.at, at);
    if (!sameKind) reporter.fail(at, `'${at.text}' was declared with '${earlier.definition.kind}' at ${where}.`);
    if (!earlier.at.source.system)
      reporter.error(at, `'${fresh.kind} ${at.text}' has already been defined, at ${where}.`);
  }
  fresh.tag = at.text;
  scope.tags.set(at.text, { at, definition: fresh });
  return fresh;
}

function parseWidth(parser: Parser, { name, at, type }: DeclaredMember): number {
  const { token } = parser;
  const width = parseIntegerConstant(parser, "A bit field's width");
  if (type.kind !== 'integer') parser.reporter.fail(at, `A bit field must be an integer, not ${describeType(type)}.`);
  if (width < (name ? 1 : 0) || width > 32) {
    parser.reporter.fail(token, 'A bit field is from 1 to 32 bits wide, or 0 if it has no name.');
  }
  return width;
}

function parseMember(parser: Parser, specifiers: Specifiers): DeclaredMember {
  const { name, at, type, attributes } = parseDeclarator(parser, specifiers, parser.at(':') ? 'abstract' : 'named');
  const member: DeclaredMember = { name: name?.text, at, type };
  if (attributes.section || attributes.address !== undefined) {
    parser.reporter.error(at, "Only a variable can have the attribute 'section' or 'address'.");
  }
  if (parser.accept(':')) {
    member.width = parseWidth(parser, member);
    member.type = applyAttributes(parser, at, type, parseAttributes(parser));
  }
  if (type.kind === 'reference' || !isComplete(type.kind === 'array' ? type.element : type)) {
    const why = type.kind === 'record' ? ', which has not been defined yet' : '';
    parser.reporter.fail(at, `A member cannot be of type ${describeType(type)}${why}.`);
  }
  return member;
}

function parseMemberDeclaration(parser: Parser, members: DeclaredMember[]): true {
  const specifiers = parseSpecifiers(parser);
  const { at, type, storage, defines } = specifiers;
  if (storage) parser.reporter.error(storage, `A member cannot be '${storage.text}'.`);
  if (!parser.at(';')) {
    do members.push(parseMember(parser, specifiers));
    while (parser.accept(','));
  } else if (defines && !defines.tag) {
    parser.reporter.extension(at, 'A member with no name');
    members.push({ at, type });
  }
  if (parser.at('}')) parser.reporter.warning(parser.token, "A ';' is missing after the last member.");
  else parser.expectSemicolon();
  return true;
}

function checkMembers({ reporter }: Parser, members: readonly DeclaredMember[], isUnion: boolean): void {
  const seen = new Set<string>();
  for (const [index, { name, at, type }] of members.entries()) {
    const inner = type.kind === 'record' ? type.definition.layout?.byName.keys() : undefined;
    for (const visible of name ? [name] : (inner ?? [])) {
      if (seen.has(visible)) reporter.error(at, `Two members are named '${visible}'.`);
      seen.add(visible);
    }
    if (!isComplete(type) && !isUnion && index < members.length - 1) {
      reporter.error(at, `The array '${name}' needs a length, unless it is the last member.`);
    }
  }
}

/** For `natural` on a name that is declared together with its struct. */
export function layOutNaturally(definition: RecordDefinition): void {
  definition.layout = layOut(definition.layout?.members ?? [], definition.kind === 'union', true);
}

function parseMembers(parser: Parser, definition: RecordDefinition, specifiers: Specifiers): void {
  const isUnion = definition.kind === 'union';
  const naturalMode = parser.mode.natural;
  const open = parser.expect('{');
  const members: DeclaredMember[] = [];
  while (!parser.at('}') && !parser.atEnd()) parser.recovering(() => parseMemberDeclaration(parser, members));
  parser.expect('}');
  if (definition.layout) parser.reporter.fail(open, `'${definition.kind} ${definition.tag}' is defined within itself.`);
  checkMembers(parser, members, isUnion);

  const { volatile, atomic, only, natural, alignment = 0, ...forVariables } = parseAttributes(parser);
  Object.assign(specifiers.attributes, forVariables);
  const layout = layOut(members, isUnion, natural || naturalMode);
  layout.explicitAlignment = Math.max(
    layout.explicitAlignment,
    natural ? layout.alignment : 0,
    alignment && Math.max(alignment, 2),
  );
  layout.alignment = Math.max(layout.alignment, alignment);
  layout.size = roundUp(layout.size, layout.alignment);
  if (layout.size > LARGEST_TYPE) parser.reporter.fail(open, `This is larger than ${LARGEST_TYPE} bytes.`);
  if (layout.depth > LIMITS.cNesting)
    parser.reporter.stop(open, `Structs nest more than ${LIMITS.cNesting} deep here.`);
  definition.layout = layout;
  definition.qualifiers = { volatile: volatile || members.some(({ type }) => isVolatile(type)), atomic, only };
  specifiers.defines = definition;
}

export function parseRecord(parser: Parser, specifiers: Specifiers): Type {
  const keyword = parser.advance();
  const definition = parseTag<RecordDefinition>(parser, {
    kind: keyword.text === 'union' ? 'union' : 'struct',
    qualifiers: {},
  });
  const type: Type = { kind: 'record', definition };
  if (!parser.at('{')) return type;
  parser.nested(() => parseMembers(parser, definition, specifiers));
  if (definition.tag) parser.noteType(`${definition.kind} ${definition.tag}`, keyword, type);
  return type;
}

/** A narrow enum is unsigned only if it must be to hold its values. */
export function enumType(enumeration: EnumDefinition, size = enumeration.size): Integer {
  const base = { 1: CHAR, 2: SHORT, 4: INT }[size];
  const signed = size === 4 || (enumeration.largest ?? 0) < 2 ** (size * 8 - 1);
  return { ...base, signed, enumeration };
}

function parseEnumerators(parser: Parser, definition: EnumDefinition, keyword: Token): void {
  const members: { name: string; value: number }[] = [];
  let [next, smallest, largest] = [0, 0, 0];
  parser.expect('{');
  do {
    if (parser.at('}') && members.length > 0) break;
    const at = parser.expectIdentifier("an enumerator's name");
    const value = (parser.accept('=') ? parseIntegerConstant(parser, "An enumerator's value") : next) | 0;
    parser.bind(at, { kind: 'enumerator', at, value, definition });
    members.push({ name: at.text, value });
    [next, smallest, largest] = [value + 1, Math.min(smallest, value), Math.max(largest, value)];
  } while (parser.accept(','));
  parser.expect('}');
  const range = 2 ** (definition.size * 8);
  if (smallest < -range / 2 || largest >= (smallest < 0 ? range / 2 : range)) {
    parser.reporter.error(keyword, `The values of this enum do not fit in its ${definition.size * 8} bits.`);
  }
  Object.assign(definition, { members, largest });
}

/** `size` is from a `char`, `short` or `long` before the keyword. */
export function parseEnum(parser: Parser, size: 1 | 2 | 4 | undefined): Type {
  const keyword = parser.advance();
  const definition = parseTag<EnumDefinition>(parser, { kind: 'enum', size: size ?? 4 });
  if (parser.at('{')) {
    definition.size = size ?? definition.size;
    parseEnumerators(parser, definition, keyword);
    if (definition.tag) parser.noteType(`enum ${definition.tag}`, keyword, enumType(definition));
  }
  return enumType(definition, size);
}
