// The binder's listings. Numbers are hexadecimal, and all the debug sections are shown as one, DEBUG$.
import { decodeBytes, hex } from '../../support/text.ts';
import { debugSectionsOf } from '../dwarf/debug-sections.ts';
import { Attribute, readCompilationUnits } from '../dwarf/entries.ts';
import type { ObjectSymbol, Section } from '../elf/object-file.ts';
import type { BindResult } from './bind.ts';
import type { Global } from './globals.ts';
import { describeModule, type Module } from './request.ts';
import { DEBUG_SECTION_NAME, displayName } from './section-names.ts';

export type GlobalOrder = 'name' | 'location';

const ALIGNMENT_NAMES: Partial<Record<number, string>> = { 1: 'Byte', 2: 'Word', 4: 'Long', 8: 'Quad', 1024: 'Page' };
const CONTENTS = { code: 'Instr', constant: 'Data', data: 'Data', debug: 'Debug' };

/** A title, then rows in columns. */
function table(title: string, rows: string[][]): string {
  const widths: number[] = [];
  for (const row of rows)
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  const lines = rows.map((row) => `   ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd());
  return `${[`${title}:`, ...lines].join('\n')}\n`;
}

const loadedSections = ({ object }: BindResult) => object.sections.filter(({ kind }) => kind !== 'debug');
const debugSize = (sections: Section[]) =>
  sections.reduce((total, { kind, size }) => total + (kind === 'debug' ? size : 0), 0);
const byName = (left: Global, right: Global) => (left.name < right.name ? -1 : 1);
const moduleNames = (modules: Module[]) => [...new Set(modules.map(({ object }) => object.moduleName))].join(' ');

function attributesOf({ kind, overlay, alignment, marked, looks }: Section): string {
  const words = [
    kind !== 'data' && 'R/O',
    overlay ? 'Ovly' : 'Concat',
    CONTENTS[kind],
    `${ALIGNMENT_NAMES[alignment] ?? `${alignment}-byte`}-aligned`,
    marked && 'Marked',
    looks && 'Looks',
  ];
  return words.filter(Boolean).join(' ');
}

export function mapHeader({ object, globals }: BindResult, pathname = 'none'): string {
  const main = globals.find(({ name }) => name === 'main')?.definition;
  const start = object.entry === undefined ? main : object.symbols[object.entry];
  const section = typeof start?.section === 'number' ? object.sections[start.section] : undefined;
  const address = start && section ? `${displayName(section)} ${hex(start.value, 8)} (${start.name})` : 'none';
  const extras = { 'Stack Size': object.stackSize, Systype: object.systype, Version: object.version };
  return [
    `File Name = ${pathname}      Module Name = ${object.moduleName}      Start Address = ${address}\n`,
    ...Object.entries(extras).map(([label, value]) => (value === undefined ? '' : `${label} = ${value}\n`)),
    ...object.inlibs.map((inlib) => `Inlib = ${inlib}\n`),
  ].join('');
}

export function sectionMap(result: BindResult): string {
  const sections = loadedSections(result);
  const size = debugSize(result.object.sections);
  if (size > 0) sections.push({ name: '', kind: 'debug', size, alignment: 1, relocations: [] });
  const rows = sections.map((section, index) => [
    String(index + 1),
    hex(section.size, 8),
    displayName(section),
    attributesOf(section),
  ]);
  return table('Section Map', [['Id', 'Size', 'Name', 'Attributes'], ...rows]);
}

export function moduleMap({ object, modules }: BindResult): string {
  let debugOffset = 0;
  const rows = modules.flatMap((module) => {
    const shares = module.shares
      .filter(({ section, size }) => size > 0 && object.sections[section].kind !== 'debug')
      .map(({ section, offset, size }) => [displayName(object.sections[section]), hex(offset, 8), hex(size, 8)]);
    const size = debugSize(module.object.sections);
    if (size > 0) shares.push([DEBUG_SECTION_NAME, hex(debugOffset, 8), hex(size, 8)]);
    debugOffset += size;
    const [first = [], ...rest] = shares;
    return [[describeModule(module), ...first], ...rest.map((share) => ['', ...share])];
  });
  return table('Module Map', [['Module', 'Section', 'Offset', 'Size'], ...rows]);
}

export function globalMap(result: BindResult, order: GlobalOrder): string {
  const loaded = loadedSections(result);
  const idOf = ({ section }: ObjectSymbol) =>
    typeof section === 'number' ? loaded.indexOf(result.object.sections[section]) + 1 : loaded.length + 2;
  const symbols = result.globals.toSorted(byName).flatMap(({ definition }) => definition ?? []);
  if (order === 'location') symbols.sort((left, right) => idOf(left) - idOf(right) || left.value - right.value);
  const rows = symbols.map((symbol) => [
    symbol.section === 'common' ? '-' : hex(symbol.value, 8),
    typeof symbol.section === 'number' ? String(idOf(symbol)) : symbol.section,
    symbol.name,
    symbol.marked ? 'Marked' : '',
  ]);
  return table('Global Map', [['Offset', 'In Section', 'Name'], ...rows]);
}

export function crossReference({ globals }: BindResult): string {
  const rows = globals
    .filter(({ definition, users }) => definition || users.length > 0)
    .sort(byName)
    .map(({ name, definer, users }) => [name, definer?.object.moduleName ?? '-', moduleNames(users)]);
  return table('Cross Reference', [['Name', 'Defined In', 'Used In'], ...rows]);
}

/** A compiler signs its work in the DWARF, or failing that in the .comment section. */
function makersOf({ object }: Module): string[] {
  const sections = debugSectionsOf(
    object,
    object.sections.map(() => 0),
  );
  const producers = readCompilationUnits(sections).map(({ root }) => root.attributes.get(Attribute.producer));
  const signatures = producers.length > 0 ? producers : decodeBytes(sections('.comment')).split('\0');
  return [...new Set(signatures.filter((each): each is string => typeof each === 'string' && each !== ''))];
}

export function makers({ modules }: BindResult): string {
  return table(
    'Makers',
    modules.map((module) => [describeModule(module), makersOf(module).join('; ') || 'unknown']),
  );
}

export function undefinedList(globals: Global[]): string {
  const rows = globals
    .toSorted(byName)
    .map(({ name, users }) => [name, users.length > 0 ? `used in ${moduleNames(users)}` : '']);
  return globals.length > 0 ? table('Undefined globals', rows) : 'All Globals are resolved.\n';
}
