// Makes the record of each variable and function, links its declarations, and decides where it is stored.
import { type Redeclaration, redeclare } from '../check/redeclarations.ts';
import type { Token } from '../preprocess/token.ts';
import type { Entity } from '../tree.ts';
import type { Type } from '../types/types.ts';
import type { Attributes } from './attributes.ts';
import type { Parser } from './parser.ts';

export function newEntity(at: Token, type: Type, storage: Entity['storage']): Entity {
  return { kind: 'entity', name: at.text, symbol: at.text, at, type, storage, used: false, addressTaken: false };
}

/** An unnamed variable, or a `static` one of a function, under a symbol that no other has. */
export function newPrivateEntity(parser: Parser, at: Token, type: Type): Entity {
  const { entities } = parser.unit;
  const entity = newEntity(at, type, 'private');
  entity.owner = parser.openFunction?.entity.symbol;
  entity.symbol = `${at.text}.${entities.size}`;
  entities.add(entity);
  return entity;
}

export function newLinkedEntity(parser: Parser, at: Token, type: Type): Entity {
  const entity = newEntity(at, type, 'external');
  parser.linked.set(at.text, entity);
  parser.unit.entities.add(entity);
  return entity;
}

/** Any `static` makes the name private to the file, even after an `extern` or a call, as older compilers had it. */
export function declareLinked(parser: Parser, declaration: Redeclaration, isStatic: boolean): Entity {
  const { at, type } = declaration;
  const earlier = parser.linked.get(at.text);
  if (earlier) redeclare(parser.reporter, earlier, declaration);
  const entity = earlier ?? newLinkedEntity(parser, at, type);
  if (isStatic) entity.storage = 'internal';
  parser.bind(at, entity);
  return entity;
}

/** Gives the entity its place, after everything defined so far. */
export function allocate(parser: Parser, entity: Entity, at: Token, section: string): void {
  const { entities } = parser.unit;
  Object.assign(entity, { at, section });
  entities.delete(entity);
  entities.add(entity);
}

/** For a declaration that defines a static variable, if only tentatively. */
export function allocateVariable(
  parser: Parser,
  entity: Entity,
  at: Token,
  { section }: Attributes,
  initialised: boolean,
): void {
  const { dataSection, dataSectionChosen } = parser.mode;
  const settled = entity.section !== undefined && (entity.overlay || !(initialised || section));
  if (entity.address !== undefined || settled) return;
  allocate(parser, entity, at, section ?? dataSection);
  entity.overlay = section !== undefined;
  entity.common = !initialised && !section && !dataSectionChosen;
}
