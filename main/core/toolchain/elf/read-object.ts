// Reads a relocatable ELF32 m68k file, ours or GCC's. What comes out is consistent: every index is in range and
// every relocation lies inside its section, so the binder and the loader check nothing again.
import { NO_BYTES, viewOf } from '../../support/bytes.ts';
import { describeLimit, LIMITS } from '../../support/limits.ts';
import { applyFacts, FACTS_SECTION } from './facts.ts';
import {
  EXCEPTION_FRAMES,
  FILE_SYMBOL,
  LARGEST_ALIGNMENT,
  RecordSize,
  SectionFlag,
  SectionType,
  SpecialSection,
  SYMBOL_BINDINGS,
  SYMBOL_KINDS,
  VOLATILE_SECTION,
} from './format.ts';
import { isDefinedGlobal, type ObjectFile, ObjectFormatError, type ObjectSymbol, type Section } from './object-file.ts';
import { RelocationReader } from './read-relocations.ts';
import { hasElfMagic, type RawSection, readSections, stringAt } from './read-sections.ts';

/** By a section's or symbol's number in the file, its index in the object; nothing for one that is left out. */
type Renumbering = (number | undefined)[];

/** Whether the file claims to be an object. `readObject` says what is wrong with one that is not usable. */
export const isObjectFile = (bytes: Uint8Array): boolean => hasElfMagic(bytes);

export function readObject(bytes: Uint8Array): ObjectFile {
  const raw = readSections(bytes);
  const object: ObjectFile = { moduleName: '', sections: [], symbols: [], absoluteModules: [], inlibs: [] };
  // Compressed debug data (gcc -gz) is left out, and the rest of the debug data is of no use without it.
  const keepsDebugData = !raw.some(({ flags }) => flags & SectionFlag.compressed);
  const sectionIndexes = raw.map((section) => {
    const kind = kindOf(section, keepsDebugData);
    return kind && object.sections.push(sectionOf(section, kind)) - 1;
  });
  if (object.sections.length > LIMITS.sections)
    throw new ObjectFormatError(`it has more than ${describeLimit('sections')}`);
  const symbolIndexes = readSymbols(raw, sectionIndexes, object);
  const symbolIndexOf = (number: number) => symbolIndexes[number];

  const relocations = new RelocationReader(object, symbolIndexOf);
  for (const { type, info, contents, name } of raw) {
    if (type === SectionType.rel) throw new ObjectFormatError(`the relocations in ${name} have no addends`);
    if (type !== SectionType.relocations) continue;
    if (info >= raw.length) throw new ObjectFormatError(`${name} relocates a section that is not there`);
    const target = sectionIndexes[info];
    if (target !== undefined) relocations.read(contents, object.sections[target]);
  }
  relocations.finish();

  const facts = raw.find(({ name }) => name === FACTS_SECTION);
  if (facts) applyFacts(object, facts.contents, symbolIndexOf);
  if (object.entry !== undefined && typeof object.symbols[object.entry].section !== 'number') {
    throw new ObjectFormatError('its start address lies in no section');
  }
  for (const symbol of object.symbols) {
    if (!facts && symbol.section === 'undefined') symbol.gnuConvention = true;
    if (!object.bound && isDefinedGlobal(symbol)) symbol.marked = true;
  }
  return object;
}

function kindOf({ name, type, flags }: RawSection, keepsDebugData: boolean): Section['kind'] | undefined {
  if (type === SectionType.none) return undefined;
  if (name === EXCEPTION_FRAMES || !(flags & SectionFlag.allocate)) {
    const describesCode = [EXCEPTION_FRAMES, VOLATILE_SECTION, '.comment'].includes(name) || name.startsWith('.debug');
    return describesCode && keepsDebugData && type !== SectionType.zeros ? 'debug' : undefined;
  }
  if (flags & SectionFlag.write) return 'data';
  return flags & SectionFlag.execute ? 'code' : 'constant';
}

function checkStorage(what: string, size: number, alignment: number): void {
  if (size > LIMITS.section) throw new ObjectFormatError(`${what} is larger than ${describeLimit('section')}`);
  if (alignment > LARGEST_ALIGNMENT || alignment & (alignment - 1)) {
    throw new ObjectFormatError(`${what} has the impossible alignment ${alignment}`);
  }
}

function sectionOf({ name, type, size, alignment, contents }: RawSection, kind: Section['kind']): Section {
  checkStorage(`section ${name}`, size, alignment);
  const section: Section = { name, kind, size, alignment: Math.max(alignment, 1), relocations: [] };
  // Not `slice`, which on a Node buffer makes no copy.
  if (type !== SectionType.zeros) section.bytes = new Uint8Array(contents);
  else if (kind !== 'data' && size > 0) throw new ObjectFormatError(`read-only section ${name} has no contents`);
  return section;
}

function readSymbols(raw: RawSection[], sectionIndexes: Renumbering, object: ObjectFile): Renumbering {
  const table = raw.find(({ type }) => type === SectionType.symbols);
  if (!table) return [];
  const names = raw.at(table.link)?.contents ?? NO_BYTES;
  const view = viewOf(table.contents);
  const indexes: Renumbering = [undefined];
  let nameLengths = 0;
  for (let at = RecordSize.symbol; at + RecordSize.symbol <= table.size; at += RecordSize.symbol) {
    const name = stringAt(names, view.getUint32(at));
    // Symbols may share the bytes of a name, so a small file could stand for more text than the host can hold.
    nameLengths += name.length;
    if (nameLengths > LIMITS.file) throw new ObjectFormatError(`its names take more than ${describeLimit('file')}`);
    const info = view.getUint8(at + 12);
    if ((info & 15) === FILE_SYMBOL) object.moduleName ||= name.replace(/^.*\/|\.[^./]*$/g, '');
    const section = (info & 15) === FILE_SYMBOL ? undefined : placeOf(name, view.getUint16(at + 14), sectionIndexes);
    if (section === undefined) {
      indexes.push(undefined);
      continue;
    }
    const symbol: ObjectSymbol = {
      name,
      section,
      value: view.getUint32(at + 4),
      size: view.getUint32(at + 8),
      binding: SYMBOL_BINDINGS.at(info >> 4) ?? 'global',
      kind: SYMBOL_KINDS.at(info & 15) ?? 'other',
    };
    if (symbol.kind === 'section' && typeof section === 'number') symbol.name = object.sections[section].name;
    checkSymbol(symbol, object.sections);
    indexes.push(object.symbols.push(symbol) - 1);
  }
  return indexes;
}

function placeOf(name: string, number: number, sectionIndexes: Renumbering): ObjectSymbol['section'] | undefined {
  const special = (['undefined', 'absolute', 'common'] as const).find((place) => SpecialSection[place] === number);
  if (special) return special;
  if (number >= sectionIndexes.length)
    throw new ObjectFormatError(`symbol "${name}" is in a section that is not there`);
  return sectionIndexes[number];
}

function checkSymbol({ name, section, value, size, binding }: ObjectSymbol, sections: Section[]): void {
  if (section === 'common') checkStorage(`variable "${name}"`, size, value);
  if (binding === 'local' && (section === 'common' || section === 'undefined')) {
    throw new ObjectFormatError(`local symbol "${name}" is not defined`);
  }
  if (typeof section === 'number' && value > sections[section].size) {
    throw new ObjectFormatError(`symbol "${name}" lies outside section ${sections[section].name}`);
  }
}
