// The numbers of ELF32 and of its m68k supplement that the reader and the writer share.
import type { Relocation } from './object-file.ts';

export const ELF_MAGIC = [0x7f, 0x45, 0x4c, 0x46];
export const CLASS_32 = 1;
export const BIG_ENDIAN = 2;
export const ELF_VERSION = 1;
export const RELOCATABLE_FILE = 1;
export const MACHINE_68K = 4;

export const RecordSize = { fileHeader: 52, sectionHeader: 40, symbol: 16, relocation: 12 } as const;

export const SectionType = { none: 0, bytes: 1, symbols: 2, strings: 3, relocations: 4, zeros: 8, rel: 9 } as const;

export const SectionFlag = { write: 1, allocate: 2, execute: 4, infoLink: 0x40, compressed: 0x800 } as const;

export const SpecialSection = { undefined: 0, firstReserved: 0xff00, absolute: 0xfff1, common: 0xfff2 } as const;

/** In the order of their numbers. */
export const SYMBOL_BINDINGS = ['local', 'global', 'weak'] as const;
export const SYMBOL_KINDS = ['other', 'data', 'routine', 'section'] as const;
export const FILE_SYMBOL = 4;

/** R_68K_32 to R_68K_PC8, which are numbered from 1. */
export const RELOCATION_KINDS: readonly Relocation['kind'][] = [
  'absolute32',
  'absolute16',
  'absolute8',
  'relative32',
  'relative16',
  'relative8',
];

export const FIELD_BYTES: Readonly<Record<Relocation['kind'], number>> = {
  absolute32: 4,
  absolute16: 2,
  absolute8: 1,
  relative32: 4,
  relative16: 2,
  relative8: 1,
};

/** ELF loads this section for the sake of C++ exceptions. Here only tracebacks read it, so it counts as debug data. */
export const EXCEPTION_FRAMES = '.eh_frame';
/** Debug data of our own: see dwarf/volatile-accesses.ts. readelf fails on a `.debug` name that it does not know. */
export const VOLATILE_SECTION = '.backplane.volatile';

/** The fields of a section header, in file order. Each is 32 bits. */
export const SECTION_HEADER_FIELDS = [
  'nameOffset',
  'type',
  'flags',
  'address',
  'offset',
  'size',
  'link',
  'info',
  'alignment',
  'entrySize',
] as const;

export type SectionHeader = Record<(typeof SECTION_HEADER_FIELDS)[number], number>;

export const LARGEST_ALIGNMENT = 65536;
export const LONGEST_NAME = 8192;
