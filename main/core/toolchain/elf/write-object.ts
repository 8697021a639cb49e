// An object as a relocatable ELF32 file: the header, each section's contents, then the section headers.
import { concatBytes, NO_BYTES, roundUp, viewOf } from '../../support/bytes.ts';
import { encodeText } from '../../support/text.ts';
import { encodeFacts, FACTS_SECTION } from './facts.ts';
import {
  BIG_ENDIAN,
  CLASS_32,
  ELF_MAGIC,
  ELF_VERSION,
  EXCEPTION_FRAMES,
  MACHINE_68K,
  RELOCATABLE_FILE,
  RELOCATION_KINDS,
  RecordSize,
  SECTION_HEADER_FIELDS,
  SectionFlag,
  type SectionHeader,
  SectionType,
  SpecialSection,
  SYMBOL_BINDINGS,
  SYMBOL_KINDS,
} from './format.ts';
import { type ObjectFile, ObjectFormatError, type ObjectSymbol, type Relocation, type Section } from './object-file.ts';

interface FileSection extends Partial<SectionHeader> {
  name: string;
  contents: Uint8Array;
}

const FLAGS_OF_KIND = {
  code: SectionFlag.allocate | SectionFlag.execute,
  constant: SectionFlag.allocate,
  data: SectionFlag.allocate | SectionFlag.write,
  debug: 0,
};

class StringTable {
  private readonly pieces: Uint8Array[] = [new Uint8Array(1)];
  private length = 1;

  add(text: string): number {
    if (text === '') return 0;
    const piece = encodeText(`${text}\0`);
    this.pieces.push(piece);
    this.length += piece.length;
    return this.length - piece.length;
  }

  bytes(): Uint8Array {
    return concatBytes(this.pieces);
  }
}

export function writeObject(object: ObjectFile): Uint8Array {
  // ELF wants the local symbols first, after an empty entry.
  const isLocal = (index: number) => object.symbols[index].binding === 'local';
  const locals = [...object.symbols.keys()].filter(isLocal);
  const order = [...locals, ...[...object.symbols.keys()].filter((index) => !isLocal(index))];
  const numbers = new Uint32Array(order.length);
  for (const [place, index] of order.entries()) numbers[index] = place + 1;

  const symbolNames = new StringTable();
  const symbols = encodeSymbols(
    order.map((index) => object.symbols[index]),
    symbolNames,
  );
  const symbolTableNumber = object.sections.length + 1;
  const sections: FileSection[] = [
    { name: '', contents: NO_BYTES },
    ...object.sections.map(fileSectionOf),
    {
      name: '.symtab',
      type: SectionType.symbols,
      contents: symbols,
      link: symbolTableNumber + 1,
      info: locals.length + 1,
      alignment: 4,
      entrySize: RecordSize.symbol,
    },
    { name: '.strtab', type: SectionType.strings, contents: symbolNames.bytes() },
    { name: FACTS_SECTION, type: SectionType.bytes, contents: encodeFacts(object, (index) => numbers[index]) },
    // Without this GNU ld assumes that the code needs an executable stack.
    { name: '.note.GNU-stack', type: SectionType.bytes, contents: NO_BYTES },
  ];
  for (const [index, { name, relocations }] of object.sections.entries()) {
    if (relocations.length === 0) continue;
    sections.push({
      name: `.rela${name}`,
      type: SectionType.relocations,
      flags: SectionFlag.infoLink,
      contents: encodeRelocations(relocations, numbers),
      link: symbolTableNumber,
      info: index + 1,
      alignment: 4,
      entrySize: RecordSize.relocation,
    });
  }
  return assembleFile(sections);
}

function fileSectionOf({ name, kind, size, alignment, bytes, relocations }: Section): FileSection {
  const flags = name === EXCEPTION_FRAMES ? SectionFlag.allocate : FLAGS_OF_KIND[kind];
  const onlyZeros = !bytes && relocations.length === 0 && kind === 'data';
  const type = onlyZeros ? SectionType.zeros : SectionType.bytes;
  const contents = new Uint8Array(onlyZeros ? 0 : size);
  if (bytes) contents.set(bytes);
  return { name, type, flags, size, alignment, contents };
}

function encodeSymbols(symbols: ObjectSymbol[], names: StringTable): Uint8Array {
  const bytes = new Uint8Array((symbols.length + 1) * RecordSize.symbol);
  const view = viewOf(bytes);
  for (const [place, { name, section, value, size, binding, kind }] of symbols.entries()) {
    const at = (place + 1) * RecordSize.symbol;
    view.setUint32(at, kind === 'section' ? 0 : names.add(name));
    view.setUint32(at + 4, value);
    view.setUint32(at + 8, size);
    view.setUint8(at + 12, (SYMBOL_BINDINGS.indexOf(binding) << 4) | SYMBOL_KINDS.indexOf(kind));
    view.setUint16(at + 14, typeof section === 'number' ? section + 1 : SpecialSection[section]);
  }
  return bytes;
}

function encodeRelocations(relocations: Relocation[], symbolNumbers: Uint32Array): Uint8Array {
  const bytes = new Uint8Array(relocations.length * RecordSize.relocation);
  const view = viewOf(bytes);
  for (const [place, { offset, kind, symbol, addend }] of relocations.entries()) {
    const at = place * RecordSize.relocation;
    view.setUint32(at, offset);
    view.setUint32(at + 4, (symbolNumbers[symbol] << 8) | (RELOCATION_KINDS.indexOf(kind) + 1));
    view.setInt32(at + 8, addend);
  }
  return bytes;
}

function assembleFile(given: FileSection[]): Uint8Array {
  const nameTable: FileSection = { name: '.shstrtab', type: SectionType.strings, contents: NO_BYTES };
  const sections = [...given, nameTable];
  if (sections.length >= SpecialSection.firstReserved) throw new ObjectFormatError('it has too many sections');
  const names = new StringTable();
  for (const section of sections) section.nameOffset = names.add(section.name);
  nameTable.contents = names.bytes();

  let end: number = RecordSize.fileHeader;
  for (const section of sections.slice(1)) {
    section.offset = end;
    section.size ??= section.contents.length;
    section.alignment ??= 1;
    end = roundUp(end + section.contents.length, 4);
  }

  const file = new Uint8Array(end + sections.length * RecordSize.sectionHeader);
  const view = viewOf(file);
  file.set([...ELF_MAGIC, CLASS_32, BIG_ENDIAN, ELF_VERSION]);
  view.setUint16(16, RELOCATABLE_FILE);
  view.setUint16(18, MACHINE_68K);
  view.setUint32(20, ELF_VERSION);
  view.setUint32(32, end);
  view.setUint16(40, RecordSize.fileHeader);
  view.setUint16(46, RecordSize.sectionHeader);
  view.setUint16(48, sections.length);
  view.setUint16(50, sections.length - 1);
  for (const [number, section] of sections.entries()) {
    file.set(section.contents, section.offset);
    for (const [place, field] of SECTION_HEADER_FIELDS.entries()) {
      view.setUint32(end + number * RecordSize.sectionHeader + place * 4, section[field] ?? 0);
    }
  }
  return file;
}
