// A whole file: its declarations in turn, then the checks that must wait for its end.
import { LIMITS } from '../../../support/limits.ts';
import { CODE_SECTION, DATA_SECTION, ZEROS_SECTION } from '../../ir/ir.ts';
import { checkImplicitFunction } from '../check/implicit-functions.ts';
import { sectionKindOf } from '../lower/module.ts';
import { Abandoned } from '../reporter.ts';
import type { Entity, TranslationUnit } from '../tree.ts';
import { sizeOf } from '../types/types.ts';
import { checkObjectType, parseDeclaration } from './declarations.ts';
import type { Parser } from './parser.ts';

function parseExternalDeclaration(parser: Parser): true {
  if (parser.accept(';')) return true;
  // This is the body of a function whose heading has drawn an error already.
  if (parser.at('{') && parser.reporter.failed) throw new Abandoned();
  if (parser.token.kind !== 'name' && !parser.at('*') && !parser.at('(')) parser.unexpected('a declaration');
  parseDeclaration(parser);
  return true;
}

function finishEntity(parser: Parser, entity: Entity): void {
  const { name, at, type, section } = entity;
  checkImplicitFunction(parser.reporter, entity);
  if (type.kind === 'function') {
    if (entity.storage !== 'internal' || !entity.used || section) return;
    parser.reporter.warning(at, `'${name}' is 'static' but is not defined here; it is left for the binder to find.`);
  } else if (section) {
    if (type.kind === 'array' && type.length === undefined) {
      parser.reporter.warning(at, `The array '${name}' has no length, so it is given one element.`);
      entity.type = { ...type, length: 1 };
    }
    checkObjectType(parser, entity, at);
  }
}

function checkSections({ unit, reporter }: Parser): void {
  const kinds = new Map([
    [CODE_SECTION, 'code'],
    [DATA_SECTION, 'data'],
    [ZEROS_SECTION, 'data'],
  ]);
  let total = 0;
  for (const { section } of unit.strings) if (!kinds.has(section)) kinds.set(section, 'data');
  for (const entity of unit.entities) {
    const { section, at, type } = entity;
    if (!section) continue;
    const kind = sectionKindOf(entity);
    const earlier = kinds.get(section) ?? kind;
    if (earlier !== kind) reporter.stop(at, `The section '${section}' cannot be for both ${earlier} and ${kind}.`);
    kinds.set(section, kind);
    total += sizeOf(type);
    if (total > LIMITS.cStorage) reporter.stop(at, `The file's variables take more than ${LIMITS.cStorage} bytes.`);
  }
}

export function parseUnit(parser: Parser): TranslationUnit {
  const { reporter, unit } = parser;
  while (!parser.atEnd()) {
    if (parser.at('}')) reporter.error(parser.advance(), "This '}' closes nothing.");
    else parser.recovering(() => parseExternalDeclaration(parser));
  }
  // After an error a definition may be missing only because it was passed over.
  if (reporter.failed) return unit;
  for (const entity of unit.entities) reporter.attempt(() => finishEntity(parser, entity));
  if (!reporter.failed) checkSections(parser);
  return unit;
}
