// Our objects are relocatable, and gdb wants files whose addresses are final. So it is given a copy of each loaded
// image as an executable: its sections where they lie, its symbols, and its debug data relocated.
import { type LoadedImage, objectIn } from '../../os/loader/image.ts';
import type { GuestMemory } from '../../os/memory/guest-memory.ts';
import { concatBytes, NO_BYTES, roundUp, viewOf } from '../../support/bytes.ts';
import { getEntry } from '../../support/plain-data.ts';
import { encodeText } from '../../support/text.ts';
import { unlessDamaged } from '../../toolchain/dwarf/cursor.ts';
import type { ObjectFile } from '../../toolchain/elf/object-file.ts';
import { relocateSection } from '../../toolchain/elf/relocate.ts';

interface OutputSection {
  name: string;
  type: number;
  flags: number;
  address: number;
  size: number;
  bytes: Uint8Array;
  /** For the symbol table: its string table, and its first global. */
  link?: number;
  info?: number;
}

interface PlacedSymbol {
  name: string;
  address: number;
  size: number;
  kind: keyof typeof SYMBOL_TYPES;
  isGlobal: boolean;
  /** From 1. */
  section: number;
}

const Size = { header: 52, segment: 32, section: 40, symbol: 16 } as const;
const Type = { bits: 1, symbols: 2, strings: 3, noBits: 8 } as const;
const Flag = { write: 1, allocate: 2, execute: 4 } as const;
const Segment = { load: 1, execute: 1, write: 2, read: 4 } as const;
/** The magic number, 32 bits, big-endian, version 1. */
const IDENTITY = [0x7f, 0x45, 0x4c, 0x46, 1, 2, 1];
const [EXECUTABLE, MC68000] = [2, 4];
const ABSOLUTE_SECTION = 0xfff1;
const SYMBOL_TYPES = { other: 0, data: 1, routine: 2 } as const;
const GLOBAL_BINDING = 0x10;

function longs(...values: number[]): Uint8Array {
  const bytes = new Uint8Array(4 * values.length);
  for (const [index, value] of values.entries()) viewOf(bytes).setUint32(4 * index, value);
  return bytes;
}

const pair = (high: number, low: number) => high * 0x10000 + low;

class StringTable {
  readonly pieces: Uint8Array[] = [Uint8Array.of(0)];
  private length = 1;

  add(text: string): number {
    const bytes = encodeText(`${text}\0`);
    this.pieces.push(bytes);
    this.length += bytes.length;
    return this.length - bytes.length;
  }
}

const unloaded = (name: string, type: number, bytes: Uint8Array): OutputSection => ({
  name,
  type,
  flags: 0,
  address: 0,
  size: bytes.length,
  bytes,
});

function writeExecutable(given: OutputSection[]): Uint8Array {
  const names = new StringTable();
  const nameOffsets = [...given.map(({ name }) => name), '.shstrtab'].map((name) => names.add(name));
  const sections = [...given, unloaded('.shstrtab', Type.strings, concatBytes(names.pieces))];
  const loadedCount = sections.filter(({ flags }) => flags & Flag.allocate).length;
  const [segments, headers, contents]: Uint8Array[][] = [[], [new Uint8Array(Size.section)], []];
  let offset = Size.header + loadedCount * Size.segment;
  for (const [index, { type, flags, address, size, bytes, link = 0, info = 0 }] of sections.entries()) {
    const rights = Segment.read | (flags & Flag.write ? Segment.write : Segment.execute);
    if (flags & Flag.allocate)
      segments.push(longs(Segment.load, offset, address, address, bytes.length, size, rights, 1));
    headers.push(
      longs(
        nameOffsets[index],
        type,
        flags,
        address,
        offset,
        size,
        link,
        info,
        1,
        type === Type.symbols ? Size.symbol : 0,
      ),
    );
    contents.push(bytes, new Uint8Array(roundUp(bytes.length, 4) - bytes.length));
    offset += roundUp(bytes.length, 4);
  }
  const identity = new Uint8Array(16);
  identity.set(IDENTITY);
  const places = longs(pair(EXECUTABLE, MC68000), 1, 0, loadedCount > 0 ? Size.header : 0, offset, 0);
  const counts = longs(
    pair(Size.header, Size.segment),
    pair(loadedCount, Size.section),
    pair(headers.length, sections.length),
  );
  return concatBytes([identity, places, counts, ...segments, ...contents, ...headers]);
}

/** A file with nothing in it, which tells gdb the processor and its byte order. */
export const emptyExecutable = (): Uint8Array => writeExecutable([]);

/** The indexes of the sections that take up memory, in the order of the copy's segments. */
export function loadedSections({ file, sectionAddresses }: LoadedImage): number[] {
  const { sections } = objectIn(file);
  const loaded = [...sections.keys()].filter((index) => sections[index].kind !== 'debug' && sections[index].size > 0);
  return loaded.sort((left, right) => sectionAddresses[left] - sectionAddresses[right]);
}

function symbolAddress({ sectionAddresses, globals }: LoadedImage, object: ObjectFile, index: number): number {
  const { name, section, value } = object.symbols[index];
  if (typeof section === 'number') return sectionAddresses[section] + value;
  return section === 'absolute' ? value : (getEntry(globals, name) ?? 0);
}

function symbolSections(symbols: PlacedSymbol[], firstIndex: number): OutputSection[] {
  const names = new StringTable();
  const [locals, globals]: Uint8Array[][] = [[new Uint8Array(Size.symbol)], []];
  for (const { name, address, size, kind, isGlobal, section } of symbols) {
    const info = SYMBOL_TYPES[kind] | (isGlobal ? GLOBAL_BINDING : 0);
    (isGlobal ? globals : locals).push(longs(names.add(name), address, size, pair(info << 8, section)));
  }
  const table = unloaded('.symtab', Type.symbols, concatBytes([...locals, ...globals]));
  return [
    { ...table, link: firstIndex + 1, info: locals.length },
    unloaded('.strtab', Type.strings, concatBytes(names.pieces)),
  ];
}

function symbolsOf(image: LoadedImage, loaded: number[]): PlacedSymbol[] {
  const object = objectIn(image.file);
  return object.symbols.flatMap(({ name, section, size, kind, binding }, index) => {
    const place = typeof section === 'number' ? loaded.indexOf(section) + 1 : ABSOLUTE_SECTION;
    if (kind === 'section' || section === 'undefined' || place === 0) return [];
    return {
      name,
      address: symbolAddress(image, object, index),
      size,
      kind,
      isGlobal: binding !== 'local',
      section: place,
    };
  });
}

/** A file that only gives names to routines, which are in address order. */
export function namesFile(routines: { name: string; address: number; size: number }[]): Uint8Array {
  const [{ address }, last] = [routines[0], routines[routines.length - 1]];
  const size = last.address + last.size - address;
  const text = {
    name: '.text',
    type: Type.noBits,
    flags: Flag.allocate | Flag.execute,
    address,
    size,
    bytes: NO_BYTES,
  };
  const symbols = routines.map((routine) => ({ ...routine, kind: 'routine' as const, isGlobal: true, section: 1 }));
  return writeExecutable([text, ...symbolSections(symbols, 2)]);
}

export function linkedCopy(image: LoadedImage, memory: GuestMemory): Uint8Array {
  const object = objectIn(image.file);
  const loaded = loadedSections(image);
  const firstOf = (kind: string) => loaded.find((index) => object.sections[index].kind === kind);
  // gdb looks for these two by name.
  const usualNames = new Map([
    [firstOf('code'), '.text'],
    [firstOf('data'), '.data'],
  ]);
  const sections = loaded.map((index): OutputSection => {
    const { name, kind, size } = object.sections[index];
    const address = image.sectionAddresses[index];
    const bytes = kind === 'data' ? undefined : memory.peek(address, size);
    const flags = Flag.allocate | (kind === 'data' ? Flag.write : 0) | (kind === 'code' ? Flag.execute : 0);
    return {
      name: usualNames.get(index) ?? name,
      type: bytes ? Type.bits : Type.noBits,
      flags,
      address,
      size,
      bytes: bytes ?? NO_BYTES,
    };
  });
  for (const [index, { name, kind }] of object.sections.entries()) {
    if (kind !== 'debug') continue;
    const relocate = () =>
      relocateSection(
        object,
        index,
        (at) => image.sectionAddresses[at],
        (symbol) => symbolAddress(image, object, symbol),
      );
    sections.push(unloaded(name, Type.bits, unlessDamaged(relocate) ?? NO_BYTES));
  }
  return writeExecutable([...sections, ...symbolSections(symbolsOf(image, loaded), sections.length + 1)]);
}
