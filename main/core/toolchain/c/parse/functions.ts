// Function definitions, with a prototype or in K&R's style.
import { LIMITS } from '../../../support/limits.ts';
import type { Token } from '../preprocess/token.ts';
import { describePlace } from '../reporter.ts';
import type { Entity } from '../tree.ts';
import { describeType } from '../types/describe.ts';
import { INT, isComplete, sizeOf } from '../types/types.ts';
import { checkObjectType } from './declarations.ts';
import {
  adjustParameter,
  checkParameterStorage,
  type Declarator,
  type Parameter,
  parseDeclarator,
} from './declarators.ts';
import { allocate, declareLinked, newEntity } from './entities.ts';
import type { OpenFunction, Parser } from './parser.ts';
import { parseSpecifiers, type Specifiers, startsDeclaration } from './specifiers.ts';
import { parseBlockItems } from './statements.ts';

export function startsFunctionBody(parser: Parser, { parameters }: Declarator): boolean {
  if (!parameters) return false;
  return parser.at('{') || ('names' in parameters && parameters.names.length > 0 && startsDeclaration(parser));
}

/** The declarations between K&R's list of names and the body. A name that has none is an `int`. */
function parseOldStyleParameters(parser: Parser, names: Token[]): Parameter[] {
  const parameters = names.map((name): Parameter => ({ name, at: name, type: INT }));
  const undeclared = new Map(parameters.map((parameter) => [parameter.at.text, parameter]));
  const parseOne = () => {
    const specifiers = parseSpecifiers(parser);
    checkParameterStorage(parser, specifiers);
    while (!parser.at(';')) {
      const { at, type } = parseDeclarator(parser, specifiers, 'named');
      const parameter = undeclared.get(at.text);
      if (parameter) Object.assign(parameter, { type: adjustParameter(type), faulty: specifiers.faulty });
      else parser.reporter.error(at, `'${at.text}' is not in the list of parameters, or is declared twice.`);
      undeclared.delete(at.text);
      if (!parser.accept(',')) break;
    }
    parser.expectSemicolon();
    return true as const;
  };
  while (startsDeclaration(parser)) parser.recovering(parseOne);
  return parameters;
}

function declareParameter(parser: Parser, { name, at, type, faulty }: Parameter): Entity {
  const variable = newEntity(at, type, 'automatic');
  if (!name) parser.reporter.error(at, "Every parameter in a function's definition needs a name.");
  else parser.bind(name, faulty ? { kind: 'faulty', at } : variable);
  parser.reporter.attempt(() => checkObjectType(parser, variable, at));
  return variable;
}

function checkFinished({ reporter }: Parser, { entity, labels, variables }: OpenFunction): void {
  for (const [name, { at, placed }] of labels) {
    if (!placed) reporter.error(at, `There is no label '${name}' in '${entity.name}'.`);
  }
  if (variables.reduce((total, { type }) => total + sizeOf(type), 0) > LIMITS.cStorage) {
    reporter.error(entity.at, `The variables of '${entity.name}' take more than ${LIMITS.cStorage} bytes.`);
  }
}

export function parseFunctionDefinition(parser: Parser, specifiers: Specifiers, declarator: Declarator): void {
  const { reporter } = parser;
  const { at, type, parameters: list } = declarator;
  const { codeSection, inline } = parser.mode;
  if (type.kind !== 'function' || !list || specifiers.storage?.text === 'typedef') parser.unexpected("';'");
  if (type.options.standardCall)
    reporter.error(at, 'A std_$call routine has no body. Declare its parameters as pointers or references.');
  const { result } = type;
  if (result.kind === 'record' && !isComplete(result)) {
    reporter.error(at, `'${at.text}' returns ${describeType(result)}, which has not been defined.`);
  }
  const declared = 'names' in list ? parseOldStyleParameters(parser, list.names) : list.prototype;
  const earlier = parser.linked.get(at.text);
  if (earlier?.definition)
    reporter.error(at, `'${at.text}' has already been defined, at ${describePlace(earlier.at, at)}.`);
  const definedParameters = declared.map((parameter) => parameter.type);
  const isStatic = specifiers.storage?.text === 'static';
  // After a conflict the body is still worth checking.
  const entity =
    reporter.attempt(() => declareLinked(parser, { at, type, definedParameters }, isStatic)) ??
    newEntity(at, type, 'internal');
  allocate(parser, entity, at, codeSection);

  parser.withinScope(() => {
    const parameters = declared.map((parameter) => declareParameter(parser, parameter));
    const owner: OpenFunction = { entity, result, scope: parser.scope, variables: [], labels: new Map() };
    parser.openFunction = owner;
    try {
      const body = parseBlockItems(parser, { owner, inLoop: false });
      entity.definition = { parameters, variables: owner.variables, body, closingBrace: parser.peek(-1), inline };
      checkFinished(parser, owner);
    } finally {
      parser.openFunction = undefined;
    }
  });
}
