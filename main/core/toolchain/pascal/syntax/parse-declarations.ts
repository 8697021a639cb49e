// Programs, modules, routines and their declaration parts. A declaration that cannot be read still declares its
// names, as `broken`, so that their uses draw no further errors.
import { Code } from '../reporter.ts';
import { parseExpression, parseInitialiser } from './parse-expressions.ts';
import { parseCompound, parseLabel } from './parse-statements.ts';
import {
  atOptions,
  PART_KEYWORDS,
  parseAttribute,
  parseAttributeList,
  parseHeading,
  parseNames,
  parseOptionNames,
  parseOptions,
  parseType,
} from './parse-types.ts';
import type { TokenStream } from './token-stream.ts';
import type { Block, Name, Part, RoutineDeclaration, Sections, Unit, VariableDeclaration } from './tree.ts';
import {
  atImplementation,
  atUcsdPart,
  atUcsdRoutine,
  atUnitHeading,
  parseUcsdPart,
  parseUcsdUnit,
} from './ucsd/parse-units.ts';

const atNamedPart = (tokens: TokenStream): boolean =>
  tokens.atWord('define', 'attribute', 'routine_option') && tokens.followedBy('name');

const atSectionAttribute = (tokens: TokenStream): boolean => tokens.at('[') && tokens.peek(1).text === 'section';

const atPart = (tokens: TokenStream): boolean =>
  tokens.at(...PART_KEYWORDS, 'end of file') || atNamedPart(tokens) || atSectionAttribute(tokens) || atUcsdPart(tokens);

/** A program or a module. */
export function parseUnit(tokens: TokenStream): Unit {
  if (atUnitHeading(tokens)) return parseUcsdUnit(tokens);
  const isProgram = !tokens.atWord('module');
  const unit: Unit = { name: tokens.current, sections: {}, parts: [] };
  const parseUnitHeading = () => {
    if (!isProgram) tokens.reporter.extension(tokens.take(), 'MODULE');
    else if (!tokens.accept('program')) tokens.fail('PROGRAM or MODULE');
    unit.name = tokens.expectName();
    if (tokens.accept('(')) {
      if (!tokens.at(')')) parseNames(tokens);
      tokens.expect(')');
    }
    if (tokens.accept(',')) unit.sections = parseSections(tokens);
    expectSemicolon(tokens);
  };
  tokens.recover(parseUnitHeading, () => atPart(tokens));
  if (!isProgram) return { ...unit, parts: parseToEndOfFile(tokens) };

  const block = parseBlock(tokens);
  if (!tokens.at('.')) {
    const hint = tokens.at(';') && !tokens.followedBy('end of file') ? '; is there an END too many?' : '.';
    tokens.complain(tokens.current, `The program's last END needs a period after it${hint}`, Code.noFinalPeriod);
  }
  return { ...unit, ...block };
}

/** The declarations of a module, or of a file that `-slib` precompiles. */
export function parseToEndOfFile(tokens: TokenStream): Part[] {
  const parts: Part[] = [];
  for (parseParts(tokens, parts); !tokens.at('end of file'); parseParts(tokens, parts)) {
    tokens.reporter.loseTrack(tokens.current);
    tokens.complain(tokens.current, 'A module has no statements of its own and no closing "END."');
    if (tokens.at('begin')) parseCompound(tokens, tokens.take());
    tokens.skipUntil(() => atPart(tokens));
  }
  return parts;
}

function parseBlock(tokens: TokenStream): Block {
  const parts: Part[] = [];
  parseParts(tokens, parts);
  const at = tokens.current;
  if (!tokens.accept('begin')) {
    tokens.reporter.loseTrack(at);
    tokens.complainOfMissing('BEGIN');
  }
  return { parts, body: parseCompound(tokens, { ...at, text: 'begin' }) };
}

const atStatement = (tokens: TokenStream): boolean =>
  tokens.at('if', 'while', 'for', 'repeat', 'with') || (tokens.at('name') && tokens.followedBy(':=', '('));

/** Stops where the statements begin, or at the end of a UCSD unit's interface. */
export function parseParts(tokens: TokenStream, parts: Part[], inInterface = false): void {
  while (!tokens.at('begin', 'end', 'end of file') && !atStatement(tokens)) {
    if (inInterface && atImplementation(tokens)) return;
    if (tokens.accept(';')) continue;
    const at = tokens.current;
    const part = tokens.recover(
      () => parsePart(tokens, inInterface),
      () => tokens.current !== at && atPart(tokens),
    );
    if (part) parts.push(part);
    else tokens.reporter.loseTrack(at);
  }
}

function expectSemicolon(tokens: TokenStream): void {
  if (tokens.accept(';') || tokens.current.followsDirectiveSemicolon) return;
  if (atPart(tokens) || tokens.current.line !== tokens.previous?.line) tokens.complainOfMissingSemicolon();
  else tokens.fail('";"');
}

/** The declarations of one part. An item is made `blank` from its names, which it keeps if `complete` fails. */
function parseItems<Item>(tokens: TokenStream, blank: (names: Name[]) => Item, complete: (item: Item) => void): Item[] {
  const items: Item[] = [];
  while (!atPart(tokens) && !tokens.at('end') && !atStatement(tokens)) {
    if (tokens.accept(';')) continue;
    const at = tokens.current;
    const count = items.length;
    const parseItem = () => {
      const item = blank(parseNames(tokens));
      items.push(item);
      complete(item);
      expectSemicolon(tokens);
    };
    tokens.recover(parseItem, () => tokens.current !== at && (tokens.at(';') || atPart(tokens)));
    if (items.length === count) tokens.reporter.loseTrack(at);
  }
  return items;
}

/** Items of the form `name = ...`. */
function parseDefinitions<Item extends { name: Name }>(
  tokens: TokenStream,
  blank: (name: Name) => Item,
  complete: (item: Item) => void,
): Item[] {
  const blankForOne = ([name, second]: Name[]) => {
    if (second) tokens.complain(second, 'Only one name can stand before "=".');
    return blank(name);
  };
  return parseItems(tokens, blankForOne, (item) => {
    tokens.expect('=');
    complete(item);
  });
}

type ItemOf<Kind> = Extract<Part, { kind: Kind; items: unknown }>['items'][number];

function parsePart(tokens: TokenStream, inInterface: boolean): Part {
  if (tokens.at('procedure', 'function') || atSectionAttribute(tokens) || atUcsdRoutine(tokens)) {
    return tokens.nested(() => parseRoutine(tokens, inInterface));
  }
  if (atUcsdPart(tokens)) return parseUcsdPart(tokens);
  if (!atPart(tokens)) tokens.fail('a declaration or BEGIN');
  const keyword = tokens.take();
  if (keyword.kind === 'name') tokens.reporter.extension(keyword, keyword.text.toUpperCase());
  switch (keyword.text) {
    case 'label': {
      const names = tokens.list(() => parseLabel(tokens));
      expectSemicolon(tokens);
      return { kind: 'labels', names };
    }
    case 'const': {
      const blank = (name: Name): ItemOf<'constants'> => ({ name, value: { kind: 'broken', at: name } });
      const complete = (item: ItemOf<'constants'>) => Object.assign(item, { value: parseExpression(tokens) });
      return { kind: 'constants', items: parseDefinitions(tokens, blank, complete) };
    }
    case 'type': {
      const blank = (name: Name): ItemOf<'types'> => ({ name, type: { kind: 'broken', at: name } });
      const complete = (item: ItemOf<'types'>) => Object.assign(item, { type: parseType(tokens) });
      return { kind: 'types', items: parseDefinitions(tokens, blank, complete) };
    }
    case 'attribute': {
      const blank = (name: Name): ItemOf<'attributes'> => ({ name, attributes: [] });
      const complete = (item: ItemOf<'attributes'>) => {
        item.attributes = tokens.at('[') ? parseAttributeList(tokens) : tokens.list(() => parseAttribute(tokens));
      };
      return { kind: 'attributes', items: parseDefinitions(tokens, blank, complete) };
    }
    case 'routine_option': {
      const blank = (name: Name): ItemOf<'options'> => ({ name, options: [] });
      const complete = (item: ItemOf<'options'>) => Object.assign(item, { options: parseOptionNames(tokens) });
      return { kind: 'options', items: parseDefinitions(tokens, blank, complete) };
    }
    case 'define':
      return parseDefinePart(tokens);
    default:
      return parseVariablePart(tokens);
  }
}

function parseDefinePart(tokens: TokenStream): Part {
  const items: ItemOf<'definitions'>[] = [];
  do {
    const name = tokens.expectName();
    items.push({ name, initialiser: tokens.accept(':=') && parseInitialiser(tokens) });
    if (!tokens.accept(',')) expectSemicolon(tokens);
  } while (tokens.at('name') && !atPart(tokens));
  return { kind: 'definitions', items };
}

const acceptSectionName = (tokens: TokenStream): Name | undefined => tokens.accept('name') ?? tokens.accept('string');

function parseSections(tokens: TokenStream): Sections {
  tokens.reporter.extension(tokens.current, 'A section name');
  return { code: acceptSectionName(tokens), data: tokens.accept(',') && acceptSectionName(tokens) };
}

function parseVariablePart(tokens: TokenStream): Part {
  let section: Name | undefined;
  if (tokens.accept('(')) {
    section = acceptSectionName(tokens) ?? tokens.fail('a section name');
    tokens.reporter.extension(section, 'A section name');
    tokens.expect(')');
  }
  const blank = (names: Name[]): VariableDeclaration => ({ names, type: { kind: 'broken', at: names[0] } });
  return { kind: 'variables', section, items: parseItems(tokens, blank, (item) => completeVariable(tokens, item)) };
}

function completeVariable(tokens: TokenStream, item: VariableDeclaration): void {
  tokens.expect(':');
  const at = tokens.current;
  const attributes = tokens.at('[') ? parseAttributeList(tokens) : [];
  const word = tokens.current.text;
  const isStorage = word === 'define' || word === 'extern' || word === 'static';
  if (isStorage && tokens.at('name') && !tokens.followedBy(';', ':=', '..')) {
    tokens.reporter.extension(tokens.take(), word.toUpperCase());
    item.storage = word;
  }
  const type = parseType(tokens);
  item.type = attributes.length > 0 ? { kind: 'attributed', at, attributes, type } : type;
  if (!tokens.at(':=')) return;
  tokens.reporter.extension(tokens.take(), 'An initial value');
  item.initialiser = parseInitialiser(tokens);
}

function parseRoutine(tokens: TokenStream, inInterface: boolean): RoutineDeclaration {
  let sections: Sections = {};
  if (tokens.accept('[')) {
    tokens.take();
    tokens.expect('(');
    sections = parseSections(tokens);
    tokens.expect(')');
    tokens.expect(']');
  }
  const acceptUcsdWord = (word: string) => (tokens.isUcsd && tokens.atWord(word) ? tokens.take() : undefined);
  const isSegment = acceptUcsdWord('segment') !== undefined;
  const keyword =
    tokens.accept('procedure') ??
    tokens.accept('function') ??
    acceptUcsdWord('process') ??
    tokens.fail('PROCEDURE or FUNCTION');
  let name = keyword;
  const parseWholeHeading = () => {
    name = tokens.expectName();
    const heading = parseHeading(tokens, keyword);
    expectSemicolon(tokens);
    return heading;
  };
  // VAR may belong to the parameter list, so it is a footing only at the margin.
  const atHeadingEnd = () =>
    atOptions(tokens) || (atPart(tokens) && (!tokens.at('var') || tokens.current.column === 1));
  const parsed = tokens.recover(parseWholeHeading, atHeadingEnd);
  if (!parsed) tokens.reporter.loseTrack(keyword);
  const heading = parsed ?? { at: keyword, isFunction: keyword.kind === 'function', options: [] };
  while (atOptions(tokens)) {
    parseOptions(tokens, heading);
    if (!tokens.accept(',')) expectSemicolon(tokens);
  }
  const external = acceptUcsdWord('external');
  if (external) heading.options.push({ ...external, text: 'extern' });
  const isProcess = keyword.text === 'process';
  const routine: RoutineDeclaration = { kind: 'routine', name, heading, sections, isSegment, isProcess };
  if (inInterface || heading.options.some(({ text }) => text === 'forward' || text === 'extern')) return routine;
  routine.block = parseBlock(tokens);
  if (tokens.at('.') && tokens.followedBy('end of file')) {
    tokens.complain(tokens.take(), `The END of ${name.text.toUpperCase()} needs ";" after it, not a period.`);
  } else if (!tokens.accept(';')) {
    tokens.complainOfMissingSemicolon();
  }
  return routine;
}
