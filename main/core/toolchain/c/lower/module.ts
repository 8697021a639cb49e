// Lowers a whole file: its functions, its data and the sections that they go in.
import { CodeBudget } from '../../ir/code-budget.ts';
import {
  CODE_SECTION,
  DATA_SECTION,
  type DataItem,
  type Module,
  type SectionDeclaration,
  ZEROS_SECTION,
} from '../../ir/ir.ts';
import type { Entity, TranslationUnit } from '../tree.ts';
import type { DebugTypes } from '../types/debug.ts';
import { variableAlignment } from '../types/layout.ts';
import { sizeOf } from '../types/types.ts';
import { describeVariable, lowerFunction } from './functions.ts';

const LARGEST_ZEROS_IN_DATA = 65536;

function sectionOf({ section, image, common, storage, type }: Entity): string | undefined {
  const needsRoom = !image && !(common && storage === 'external');
  return section === DATA_SECTION && needsRoom && sizeOf(type) > LARGEST_ZEROS_IN_DATA ? ZEROS_SECTION : section;
}

export function sectionKindOf({ type, overlay }: Entity): SectionDeclaration['kind'] {
  if (type.kind === 'function') return 'code';
  return overlay ? 'overlay' : 'data';
}

function lowerVariable(variable: Entity, section: string, debugTypes: DebugTypes): DataItem {
  const { symbol, storage, common, type, image, owner } = variable;
  const global = common ? 'common' : 'global';
  return {
    name: symbol,
    linkage: storage === 'external' ? global : 'local',
    section,
    size: sizeOf(type),
    alignment: variableAlignment(type),
    ...image,
    info: describeVariable(variable, debugTypes),
    routine: owner,
  };
}

export function lowerModule(unit: TranslationUnit, name: string, sourceFile: string, debugTypes: DebugTypes): Module {
  const module: Module = { name, language: 'c', sourceFile, sections: [], routines: [], data: [], externals: [] };
  const sections = new Map<string, SectionDeclaration['kind']>();
  const budget = new CodeBudget();
  for (const entity of unit.entities) {
    const { type, definition, symbol } = entity;
    const section = sectionOf(entity);
    if (section === undefined) {
      const isForeign = entity.used && type.kind !== 'function' && entity.address === undefined;
      if (isForeign) module.externals.push({ symbol, info: describeVariable(entity, debugTypes) });
      continue;
    }
    sections.set(section, sectionKindOf(entity));
    if (type.kind !== 'function') module.data.push(lowerVariable(entity, section, debugTypes));
    else if (definition) module.routines.push(lowerFunction(entity, type, definition, section, debugTypes, budget));
  }
  // Strings are data, and no two share storage, because programs of the period write into them.
  for (const { symbol, section, bytes } of unit.strings.filter(({ used }) => used)) {
    sections.set(section, 'data');
    module.data.push({ name: symbol, linkage: 'local', section, size: bytes.length, alignment: 2, bytes });
  }
  sections.delete(CODE_SECTION);
  sections.delete(DATA_SECTION);
  module.sections = Array.from(sections, ([sectionName, kind]) => ({ name: sectionName, kind }));
  return module;
}
