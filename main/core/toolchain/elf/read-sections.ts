// The outer layer of an ELF file: its header and section table, with every offset and size checked against the file.
import { NO_BYTES, viewOf } from '../../support/bytes.ts';
import { decodeBytes } from '../../support/text.ts';
import {
  BIG_ENDIAN,
  CLASS_32,
  ELF_MAGIC,
  LONGEST_NAME,
  MACHINE_68K,
  RELOCATABLE_FILE,
  RecordSize,
  SECTION_HEADER_FIELDS,
  type SectionHeader,
  SectionType,
} from './format.ts';
import { ObjectFormatError } from './object-file.ts';

export interface RawSection extends SectionHeader {
  name: string;
  /** A view of the file. */
  contents: Uint8Array;
}

export const hasElfMagic = (bytes: Uint8Array): boolean => ELF_MAGIC.every((byte, index) => bytes[index] === byte);

export function stringAt(table: Uint8Array, offset: number): string {
  if (offset === 0) return '';
  const length = table.subarray(offset, offset + LONGEST_NAME).indexOf(0);
  if (length < 0) throw new ObjectFormatError('a name lies outside its string table, or is too long');
  return decodeBytes(table.subarray(offset, offset + length));
}

function checkFileHeader(file: Uint8Array): void {
  if (!hasElfMagic(file)) throw new ObjectFormatError('it does not begin with an ELF header');
  if (file.length < RecordSize.fileHeader) throw new ObjectFormatError('it is cut short');
  const view = viewOf(file);
  if (file[4] !== CLASS_32 || file[5] !== BIG_ENDIAN || view.getUint16(18) !== MACHINE_68K) {
    throw new ObjectFormatError('it was compiled for another processor than the MC68020');
  }
  if (view.getUint16(16) !== RELOCATABLE_FILE) {
    throw new ObjectFormatError('it is already linked for another system; compile it with -c');
  }
  if (view.getUint16(46) !== RecordSize.sectionHeader) throw new ObjectFormatError('its section table is damaged');
}

export function readSections(file: Uint8Array): RawSection[] {
  checkFileHeader(file);
  const view = viewOf(file);
  const tableOffset = view.getUint32(32);
  const count = view.getUint16(48);
  if (tableOffset + count * RecordSize.sectionHeader > file.length) throw new ObjectFormatError('it is cut short');

  let bytesClaimed = 0;
  const sections = Array.from({ length: count }, (_, number): RawSection => {
    const at = tableOffset + number * RecordSize.sectionHeader;
    const fields = SECTION_HEADER_FIELDS.map((field, place) => [field, view.getUint32(at + place * 4)]);
    const header = Object.fromEntries(fields) as SectionHeader;
    const { type, offset, size } = header;
    if (type === SectionType.zeros || type === SectionType.none) return { ...header, name: '', contents: NO_BYTES };
    if (offset + size > file.length) throw new ObjectFormatError(`section ${number} runs past the end of the file`);
    bytesClaimed += size;
    return { ...header, name: '', contents: file.subarray(offset, offset + size) };
  });
  // Otherwise a small file could have one stretch of itself copied thousands of times.
  if (bytesClaimed > file.length) throw new ObjectFormatError('its sections overlap');

  const names = sections.at(view.getUint16(50));
  if (names?.type !== SectionType.strings) throw new ObjectFormatError('it has no table of section names');
  for (const section of sections) section.name = stringAt(names.contents, section.nameOffset);
  return sections;
}
