// Declarations, at file level and in blocks alike.
import { LIMITS } from '../../../support/limits.ts';
import { addressNode } from '../check/nodes.ts';
import { entityReference } from '../check/objects.ts';
import { staticImage } from '../lower/constants.ts';
import type { Token } from '../preprocess/token.ts';
import { describePlace } from '../reporter.ts';
import type { Entity, InitialValue, Statement } from '../tree.ts';
import { compatible } from '../types/compatibility.ts';
import { describeType } from '../types/describe.ts';
import { INT, isComplete, sizeOf, type Type } from '../types/types.ts';
import { type Declarator, parseDeclarator } from './declarators.ts';
import { allocateVariable, declareLinked, newEntity, newPrivateEntity } from './entities.ts';
import { parseFunctionDefinition, startsFunctionBody } from './functions.ts';
import { parseInitialiser } from './initialisers.ts';
import type { Parser } from './parser.ts';
import { parseSpecifiers, type Specifiers } from './specifiers.ts';

export function checkObjectType({ reporter }: Parser, { name, type }: Entity, at: Token): void {
  if (type.kind === 'array' && !isComplete(type)) reporter.fail(at, `The array '${name}' needs a length.`);
  if (!isComplete(type)) {
    reporter.fail(
      at,
      `'${name}' cannot be ${describeType(type)}${type.kind === 'record' ? ', which has not been defined' : ''}.`,
    );
  }
  if (sizeOf(type) > LIMITS.cStorage) reporter.fail(at, `'${name}' is larger than ${LIMITS.cStorage} bytes.`);
}

function declareTypedef(parser: Parser, at: Token, target: Type): void {
  const earlier = parser.scope.names.get(at.text);
  if (earlier?.kind === 'typedef' && (compatible(earlier.type, target) || at.source.system)) {
    parser.scope.names.delete(at.text);
  }
  const type = { ...target, alias: { name: at.text, target: { ...target, alias: undefined } } };
  parser.bind(at, { kind: 'typedef', at, type });
  parser.noteType(at.text, at, type);
}

function declareFunction(parser: Parser, { storage }: Specifiers, { at, type, attributes }: Declarator): void {
  const { reporter } = parser;
  if (type.kind === 'function' && type.options.standardCall && type.parameters) {
    reporter.error(at, 'A std_$call routine has no prototype: leave its parentheses empty.');
  }
  if (attributes.section || attributes.address !== undefined) {
    reporter.error(at, "Only a variable can have the attribute 'section' or 'address'.");
  }
  declareLinked(parser, { at, type }, storage?.text === 'static');
  if (parser.at('=')) reporter.fail(parser.token, 'A function cannot have an initial value.');
}

/** A reference to a constant or an expression needs a variable that lasts as long as the reference does. */
function giveReferentStorage(parser: Parser, reference: Entity, values: InitialValue[]): Statement[] {
  const [{ value }] = values;
  if (value.kind !== 'address' || value.operand.kind !== 'temporary') return [];
  const { at, type } = value.operand;
  const name = { ...reference.at, text: `${reference.name}.referent` };
  const isAutomatic = reference.storage === 'automatic';
  const referent = isAutomatic ? newEntity(name, type, 'automatic') : newPrivateEntity(parser, name, type);
  if (!isAutomatic) allocateVariable(parser, referent, at, {}, true);
  values[0].value = addressNode(entityReference(referent, at), value.type);
  return initialise(parser, referent, at, [{ offset: 0, type, value: value.operand.value }]);
}

function initialise(parser: Parser, variable: Entity, at: Token, values: InitialValue[]): Statement[] {
  const before = variable.type.kind === 'reference' ? giveReferentStorage(parser, variable, values) : [];
  if (variable.storage === 'automatic') return [...before, { kind: 'initialise', at, variable, values }];
  variable.image = staticImage(parser.reporter, values);
  return [];
}

function makeVariable(parser: Parser, storage: string | undefined, { at, type, attributes }: Declarator): Entity {
  const { openFunction } = parser;
  if (!openFunction || storage === 'extern') return declareLinked(parser, { at, type }, storage === 'static');
  const isStatic = storage === 'static' || attributes.section !== undefined || attributes.address !== undefined;
  const variable = isStatic ? newPrivateEntity(parser, at, type) : newEntity(at, type, 'automatic');
  if (!isStatic) openFunction.variables.push(variable);
  parser.bind(at, variable);
  return variable;
}

function declareVariable(parser: Parser, { storage }: Specifiers, declarator: Declarator): Statement[] {
  const { reporter, openFunction } = parser;
  const { at, attributes } = declarator;
  const variable = makeVariable(parser, storage?.text, declarator);
  const isExtern = storage?.text === 'extern';
  variable.address ??= attributes.address;
  if (!parser.at('=')) {
    if (isExtern) return [];
    if (variable.type.kind === 'reference') reporter.fail(at, `The reference '${at.text}' needs an initial value.`);
    // At file level the type may yet be completed.
    if (openFunction) checkObjectType(parser, variable, at);
    if (variable.storage !== 'automatic') allocateVariable(parser, variable, at, attributes, false);
    return [];
  }
  if (variable.image) reporter.fail(at, `'${at.text}' has already been defined, at ${describePlace(variable.at, at)}.`);
  if (isExtern && openFunction) reporter.fail(at, "An 'extern' within a function cannot have an initial value.");
  if (variable.address !== undefined) reporter.fail(at, 'A variable at a fixed address cannot have an initial value.');
  if (variable.type.kind !== 'array') checkObjectType(parser, variable, at);
  if (variable.storage !== 'automatic') allocateVariable(parser, variable, at, attributes, true);
  variable.common = false;
  parser.advance();
  const { type, values } = parseInitialiser(parser, variable.type);
  variable.type = type;
  checkObjectType(parser, variable, at);
  return initialise(parser, variable, at, values);
}

function declare(parser: Parser, specifiers: Specifiers, declarator: Declarator): Statement[] {
  const { at, type } = declarator;
  if (specifiers.storage?.text === 'typedef') declareTypedef(parser, at, type);
  else if (type.kind === 'function') declareFunction(parser, specifiers, declarator);
  else return declareVariable(parser, specifiers, declarator);
  return [];
}

/** The name is of an unknown type, so nothing more can usefully be said about it. */
function declareFaulty(parser: Parser, at: Token): void {
  parser.scope.names.set(at.text, { kind: 'faulty', at });
  if (!parser.accept('=')) return;
  for (let depth = 0; !parser.atEnd() && !parser.at(';') && !(depth === 0 && parser.at(',')); parser.advance()) {
    if (parser.at('(') || parser.at('{')) depth++;
    if (parser.at(')') || parser.at('}')) depth--;
  }
}

/** A struct whose `;` is left off becomes the result of the `main()` after it, and old compilers let that pass. */
function mendMain({ reporter }: Parser, { defines }: Specifiers, declarator: Declarator): Declarator {
  const { at, type } = declarator;
  if (at.text !== 'main' || !defines || type.kind !== 'function') return declarator;
  reporter.warning(at, `A ';' is missing after the ${defines.kind} before 'main'.`);
  return { ...declarator, type: { ...type, result: INT } };
}

/** Gives the statements that initialise its automatic variables. At file level it may be a function's definition. */
export function parseDeclaration(parser: Parser): Statement[] {
  const { reporter, openFunction } = parser;
  const specifiers = parseSpecifiers(parser);
  const { storage } = specifiers;
  if (!openFunction && (storage?.text === 'auto' || storage?.text === 'register')) {
    reporter.error(storage, `'${storage.text}' is only for the variables of a function.`);
  }
  const statements: Statement[] = [];
  if (parser.accept(';')) return statements;
  do {
    const declarator = parseDeclarator(parser, specifiers, 'named');
    if (startsFunctionBody(parser, declarator)) {
      if (openFunction) {
        reporter.stop(
          declarator.at,
          `One function cannot be defined in another. Does '${openFunction.entity.name}' lack a '}'?`,
        );
      }
      parseFunctionDefinition(parser, specifiers, mendMain(parser, specifiers, declarator));
      return statements;
    }
    if (specifiers.faulty) declareFaulty(parser, declarator.at);
    else for (const statement of declare(parser, specifiers, declarator)) statements.push(statement);
  } while (parser.accept(','));
  parser.expectSemicolon();
  return statements;
}
