// The `-map` part of a listing. Its chief use is to check a CSR page's field offsets against the data sheet.
import { hex } from '../support/text.ts';
import type { ObjectFile } from './elf/object-file.ts';
import type { DebugField, DebugType } from './ir/debug-types.ts';
import type { Module, SourcePosition } from './ir/ir.ts';

/** In one type. Fields that share a record type can double the lines at every level. */
const MOST_RECORDS_OPENED = 1000;

export interface DeclaredType {
  name: string;
  type: DebugType;
  position: SourcePosition;
}

interface MapRequest {
  types: DeclaredType[];
  module?: Module;
  object?: ObjectFile;
  covers(position: SourcePosition): boolean;
}

function unqualified(type: DebugType): DebugType {
  const isWrapper = type.kind === 'alias' || type.kind === 'volatile' || type.kind === 'const';
  return isWrapper ? unqualified(type.target) : type;
}

function sizeOf(qualified: DebugType): number {
  const type = unqualified(qualified);
  if ('size' in type) return type.size;
  if (type.kind === 'pointer') return 4;
  if (type.kind !== 'array' || type.high === undefined) return 0;
  return Math.ceil(((type.high - type.low + 1) * (type.bitStride ?? sizeOf(type.element) * 8)) / 8);
}

function describe(type: DebugType, byName = true): string {
  if (byName && 'name' in type && type.name) return type.name;
  switch (type.kind) {
    case 'base':
      return type.name;
    case 'alias':
      return describe(type.target);
    case 'volatile':
    case 'const':
      return `${type.kind} ${describe(type.target, byName)}`;
    case 'pointer':
      return `pointer to ${describe(type.target)}`;
    case 'subrange':
      return `${type.low}..${type.high}`;
    case 'array':
      return `array [${type.low}..${type.high ?? '*'}] of ${describe(type.element)}`;
    case 'set':
      return `set of ${describe(type.element)}`;
    default:
      return type.kind;
  }
}

/** Bits are numbered as data sheets do, from 7 down to 0 in the field's first byte. */
function describeExtent({ type, bitOffset, bitWidth }: DebugField): string {
  if (bitWidth === undefined) return `size ${sizeOf(type)}`;
  return `bit ${7 - (bitOffset % 8)}, ${bitWidth} wide`;
}

/** Opens up the records that have no name, since those appear nowhere else: as many as a person could read. */
function fieldLines(
  qualified: DebugType,
  indent: string,
  start = 0,
  allowance = { records: MOST_RECORDS_OPENED },
): string[] {
  const type = unqualified(qualified);
  if (type.kind !== 'record' && type.kind !== 'union') return [];
  if (allowance.records-- <= 0) return [`${indent}...`];
  return type.fields.flatMap((field) => {
    const offset = start + (field.bitOffset >> 3);
    const place = `offset ${String(offset).padStart(5)}  (16#${hex(offset, 4)})`;
    const line = `${(indent + field.name).padEnd(30)} ${place}  ${describeExtent(field).padEnd(15)} ${describe(field.type)}`;
    const isNamed = field.type.kind === 'alias' || describe(field.type) !== describe(field.type, false);
    return isNamed ? [line] : [line, ...fieldLines(field.type, `${indent}  `, offset, allowance)];
  });
}

/** The types that are covered, and those that the covered declarations are made of or point to. */
function typesInUse({ types, module, covers }: MapRequest): DeclaredType[] {
  const variables = [...(module?.data ?? []), ...(module?.externals ?? [])].flatMap(({ info }) => info ?? []);
  const locals = (module?.routines ?? []).flatMap((routine) => routine.locals.flatMap(({ info }) => info ?? []));
  const roots = [...types, ...variables, ...locals].filter(({ position }) => covers(position));
  const reached = new Set(roots.map(({ type }) => type));
  for (const type of reached) {
    if ('target' in type) reached.add(type.target);
    if ('element' in type) reached.add(type.element);
    if ('fields' in type) for (const field of type.fields) reached.add(field.type);
  }
  // A driver's own insert files hold its CSR page, whether or not this module has a variable of that type.
  return types.filter(({ type, position }) => reached.has(type) || !/^\/(sys|usr)\//.test(position.file));
}

export function formatSymbolMap(request: MapRequest): string[] {
  const { module, object, covers } = request;
  const symbols = new Map(object?.symbols.map((symbol) => [symbol.name, symbol]));
  const placeOf = (name: string) => {
    const symbol = symbols.get(name);
    if (!object || typeof symbol?.section !== 'number') return '';
    return `${object.sections[symbol.section].name}+${hex(symbol.value, 6)}`;
  };
  const row = (name: string, place: string, detail: string) => `${name.padEnd(30)} ${place.padEnd(24)} ${detail}`;

  const types = typesInUse(request).flatMap(({ name, type }) => [
    row(`  ${name}`, `size ${sizeOf(type)}`, describe(type, false)),
    ...(type.kind === 'alias' && 'name' in type.target && type.target.name ? [] : fieldLines(type, '    ')),
  ]);
  const data = (module?.data ?? []).flatMap(({ name, info }) =>
    info && covers(info.position) ? row(`  ${info.name}`, placeOf(name), describe(info.type)) : [],
  );
  const externals = (module?.externals ?? []).flatMap(({ info }) =>
    covers(info.position) ? row(`  ${info.name}`, 'external', describe(info.type)) : [],
  );
  const routines = (module?.routines ?? [])
    .filter(({ position }) => covers(position))
    .flatMap(({ name, sourceName, global, locals }) => [
      row(`  ${sourceName}`, placeOf(name), global ? 'global' : 'local'),
      ...locals.flatMap(({ info }) =>
        info ? row(`    ${info.name}`, info.parameter ? 'parameter' : 'variable', describe(info.type)) : [],
      ),
    ]);
  return ['', 'TYPES', ...types, '', 'VARIABLES', ...data, ...externals, '', 'ROUTINES', ...routines];
}
