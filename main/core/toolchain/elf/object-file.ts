// An object file in memory. Compilers produce one, the binder joins several into another, and the loader places
// one in an address space: on disk each is a relocatable ELF32 file, so there is no separate executable format.
import type { UcsdFacts } from './ucsd-facts.ts';

export interface Relocation {
  offset: number;
  kind: 'absolute32' | 'absolute16' | 'absolute8' | 'relative32' | 'relative16' | 'relative8';
  /** Index into `ObjectFile.symbols`. */
  symbol: number;
  addend: number;
}

export interface Section {
  name: string;
  /** `code` and `constant` are read-only. `debug` sections are not loaded. */
  kind: 'code' | 'constant' | 'data' | 'debug';
  size: number;
  alignment: number;
  /** Absent when the section is all zeros. */
  bytes?: Uint8Array;
  relocations: Relocation[];
  /** Shares of the section overlap when bound. */
  overlay?: boolean;
  /** Offered to later loads when the file is installed as a library (`bind -marks`). */
  marked?: boolean;
  /** Uses an installed section of the same name, if there is one (`bind -looks`). */
  looks?: boolean;
}

export interface ObjectSymbol {
  name: string;
  /** An index into `ObjectFile.sections`, or where else the symbol is. */
  section: number | 'undefined' | 'absolute' | 'common';
  /** The offset in the section; the alignment of a common symbol. */
  value: number;
  size: number;
  binding: 'local' | 'global' | 'weak';
  kind: 'routine' | 'data' | 'section' | 'other';
  /** Visible from outside when the file is installed as a library. */
  marked?: boolean;
  /** An undefined symbol that GCC's code refers to: the C library must then follow GCC's calling convention. */
  gnuConvention?: boolean;
}

export interface ObjectFile {
  moduleName: string;
  sections: Section[];
  symbols: ObjectSymbol[];
  /** Index of the symbol where a Pascal program starts. */
  entry?: number;
  /** The modules in it that our compilers compiled without `-pic`; a library must have none. */
  absoluteModules: string[];
  /** Libraries to install when it is loaded. */
  inlibs: string[];
  stackSize?: number;
  /** Made by the binder. Any other object is read back with all its globals marked. */
  bound?: boolean;
  /** Stamps from `bind -systype` and `-set_version`. Only maps and listings show them. */
  systype?: string;
  version?: string;
  ucsd?: UcsdFacts;
}

/** Thrown for a file that is damaged, or is no m68k ELF object. The message names the cause. */
export class ObjectFormatError extends Error {}

export const isDefinedGlobal = ({ binding, section }: ObjectSymbol): boolean =>
  binding !== 'local' && section !== 'undefined';
