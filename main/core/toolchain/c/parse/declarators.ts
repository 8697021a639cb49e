// Declarators. One is read as a list of steps, which are then applied to the base type from the outside in.
import { LIMITS } from '../../../support/limits.ts';
import type { Token } from '../preprocess/token.ts';
import { describeType } from '../types/describe.ts';
import {
  arrayOf,
  depthOf,
  functionReturning,
  isComplete,
  LARGEST_TYPE,
  pointerTo,
  type Qualifiers,
  qualify,
  sizeOf,
  type Type,
  unqualified,
} from '../types/types.ts';
import { type Attributes, applyAttributes, parseAttributes } from './attributes.ts';
import { parseIntegerConstant } from './expressions.ts';
import type { Parser } from './parser.ts';
import { parseSpecifiers, type Specifiers, startsDeclaration, startsTypeName } from './specifiers.ts';
import { layOutNaturally } from './tagged-types.ts';

export interface Parameter {
  name?: Token;
  at: Token;
  type: Type;
  faulty?: boolean;
}

/** A prototype, or else K&R's list of names, which may be empty. */
export type ParameterList = { prototype: Parameter[]; variadic: boolean } | { names: Token[] };

export interface Declarator {
  name?: Token;
  /** The name, or where it would be. */
  at: Token;
  type: Type;
  attributes: Attributes;
  /** Present when what is declared is written as a function, so that a body may follow. */
  parameters?: ParameterList;
}

type Naming = 'named' | 'abstract' | 'either';

type Step = { at: Token } & (
  | { kind: 'pointer'; qualifiers: Qualifiers }
  | { kind: 'reference' }
  | { kind: 'array'; length?: number }
  | { kind: 'function'; parameters: ParameterList }
);

interface Shape {
  name?: Token;
  steps: Step[];
  attributes: Attributes;
}

/** A parameter that is written as an array or a function is a pointer. */
export function adjustParameter(type: Type): Type {
  if (type.kind === 'array') return pointerTo(type.element);
  return type.kind === 'function' ? pointerTo(type) : type;
}

export function checkParameterStorage(parser: Parser, { storage }: Specifiers): void {
  if (storage && storage.text !== 'register')
    parser.reporter.error(storage, `A parameter cannot be '${storage.text}'.`);
}

function parseParameter(parser: Parser): Parameter {
  if (parser.token.kind !== 'name') parser.unexpected('a parameter');
  const specifiers = parseSpecifiers(parser);
  checkParameterStorage(parser, specifiers);
  const { name, at, type } = parseDeclarator(parser, specifiers, 'either');
  return { name, at, type: adjustParameter(type), faulty: specifiers.faulty };
}

function parseParameterList(parser: Parser): ParameterList {
  if (parser.at(')')) return { names: [] };
  if (parser.isIdentifier() && !startsDeclaration(parser) && /^[,)]$/.test(parser.peek(1).text)) {
    const names: Token[] = [];
    do names.push(parser.expectIdentifier("a parameter's name"));
    while (parser.accept(','));
    return { names };
  }
  const prototype: Parameter[] = [];
  do {
    if (parser.accept('...')) return { prototype, variadic: true };
    const parameter = parseParameter(parser);
    if (parameter.type.kind !== 'void') prototype.push(parameter);
    else if (parameter.name || prototype.length > 0 || !parser.at(')')) {
      parser.reporter.fail(parameter.at, "A parameter cannot be 'void'.");
    }
  } while (parser.accept(','));
  return { prototype, variadic: false };
}

function parsePrefixes(parser: Parser): Step[] {
  const steps: Step[] = [];
  while (parser.at('*') || parser.at('&')) {
    const at = parser.advance();
    const qualifiers: Qualifiers = {};
    while (parser.isKeyword(parser.token) && (parser.at('const') || parser.at('volatile'))) {
      qualifiers[parser.advance().text === 'const' ? 'constant' : 'volatile'] = true;
    }
    if (at.text === '&') parser.reporter.extension(at, 'A reference');
    steps.push(at.text === '*' ? { kind: 'pointer', at, qualifiers } : { kind: 'reference', at });
  }
  return steps;
}

function parseSuffixes(parser: Parser): Step[] {
  const steps: Step[] = [];
  while (parser.at('[') || parser.at('(')) {
    const at = parser.advance();
    if (at.text === '(') {
      steps.push({ kind: 'function', at, parameters: parser.nested(() => parseParameterList(parser)) });
    } else {
      const length = parser.at(']') ? undefined : parseIntegerConstant(parser, "An array's length");
      steps.push({ kind: 'array', at, length });
    }
    parser.expect(at.text === '(' ? ')' : ']');
  }
  return steps;
}

/** Where the name may be left out, a parenthesis can open either a declarator or a list of parameters. */
function atInnerDeclarator(parser: Parser, naming: Naming): boolean {
  if (!parser.at('(')) return false;
  const next = parser.peek(1);
  return naming === 'named' || !(next.text === ')' || next.text === '...' || startsTypeName(parser, next));
}

function parseShape(parser: Parser, naming: Naming): Shape {
  const prefixes = parsePrefixes(parser);
  let inner: Shape = { steps: [], attributes: {} };
  if (atInnerDeclarator(parser, naming)) {
    parser.advance();
    inner = parser.nested(() => parseShape(parser, naming));
    parser.expect(')');
  } else if (naming === 'named' || (naming === 'either' && parser.isIdentifier())) {
    inner.name = parser.expectIdentifier('a name to declare');
  }
  const steps = [...prefixes, ...parseSuffixes(parser).reverse(), ...inner.steps];
  return { name: inner.name, steps, attributes: { ...inner.attributes, ...parseAttributes(parser) } };
}

function applyStep({ reporter }: Parser, type: Type, step: Step): Type {
  const { at } = step;
  if (depthOf(type) >= LIMITS.cNesting) reporter.stop(at, `This type nests more than ${LIMITS.cNesting} deep.`);
  if (type.kind === 'reference') reporter.fail(at, 'Only a parameter or a variable can be a reference.');
  switch (step.kind) {
    case 'pointer':
      return qualify(pointerTo(type), step.qualifiers);
    case 'reference':
      return pointerTo(type, 'reference');
    case 'array': {
      const { length = 0 } = step;
      if (!isComplete(type))
        reporter.fail(at, `The elements of an array cannot be ${describeType(type)}: it has no size.`);
      if (length < 0) reporter.fail(at, `An array cannot have ${length} elements.`);
      if (length * sizeOf(type) > LARGEST_TYPE) reporter.fail(at, `This array is larger than ${LARGEST_TYPE} bytes.`);
      return arrayOf(type, step.length);
    }
    case 'function': {
      if (type.kind === 'array' || type.kind === 'function') {
        reporter.fail(
          at,
          `A function cannot return ${type.kind === 'array' ? 'an array' : 'a function'}, only a pointer to one.`,
        );
      }
      const { parameters } = step;
      if ('names' in parameters) return functionReturning(type);
      const types = parameters.prototype.map((parameter) => unqualified(parameter.type));
      return functionReturning(type, types, parameters.variadic);
    }
  }
}

export function parseDeclarator(parser: Parser, specifiers: Specifiers, naming: Naming): Declarator {
  const start = parser.token;
  const { name, steps, attributes: own } = parseShape(parser, naming);
  const at = name ?? start;
  const attributes = { ...specifiers.attributes, ...own };
  if (attributes.options) attributes.options = { ...specifiers.attributes.options, ...own.options };
  if (attributes.natural && specifiers.defines) layOutNaturally(specifiers.defines);
  const derived = steps.reduce((type, step) => applyStep(parser, type, step), specifiers.type);
  const last = steps.at(-1);
  const parameters = last?.kind === 'function' ? last.parameters : undefined;
  return { name, at, type: applyAttributes(parser, at, derived, attributes), attributes, parameters };
}

export function parseTypeName(parser: Parser): Type {
  const specifiers = parseSpecifiers(parser);
  const { storage } = specifiers;
  if (storage) parser.reporter.fail(storage, `'${storage.text}' cannot be part of a type's name.`);
  return parseDeclarator(parser, specifiers, 'abstract').type;
}
