// Places an object file in a process: code and data each get a region, and undefined globals are found among the
// installed libraries, newest first, and then in the system.
import { PAGE_SIZE } from '../../cpu/processor.ts';
import { roundUp } from '../../support/bytes.ts';
import { describeLimit, LIMITS } from '../../support/limits.ts';
import { getEntry, seal, setEntry } from '../../support/plain-data.ts';
import {
  type ObjectFile,
  ObjectFormatError,
  type ObjectSymbol,
  type Section,
} from '../../toolchain/elf/object-file.ts';
import { relocateSection } from '../../toolchain/elf/relocate.ts';
import { SEGMENT_SECTION, UNIT_SECTION } from '../../toolchain/elf/ucsd-facts.ts';
import { about } from '../files/files.ts';
import type { ProcessContext } from '../process/context.ts';
import { allocateStack, DEFAULT_STACK_SIZE } from '../process/guest-call.ts';
import { LoaderStatus } from '../status/codes.ts';
import { attempt, complaint, describeFailure, StatusError } from '../status/status.ts';
import { type Extent, findExport, type LoadedImage, objectIn } from './image.ts';
import { stubFor, variableAddress } from './linkage.ts';
import { withUsedUnits } from './units.ts';

const MOST_NAMES_SHOWN = 8;
/** A program that acquires a device itself can only find the driver's routines afterwards. */
const INSTALLS_LIBRARIES = /^pbu_\$acquire(_stream)?$/;

/** UCSD's checks call this, so even an interrupt library may refer to it. */
const UCSD_RUN_TIME = 'ucsd_$';

export interface LibraryOptions {
  /** Refuse any undefined global, the system's included, as for an interrupt library. */
  selfContained?: boolean;
  /** Look for missing routines when they are called, as a type manager must for the driver that it acquires. */
  bindsLate?: boolean;
  /** The only libraries whose variables it may share as C's tentative definitions; otherwise any that is installed. */
  partners?: LoadedImage[];
}

interface LoadRequest extends LibraryOptions {
  library: boolean;
  depth: number;
}

export function loadProgram(context: ProcessContext, pathname: string): LoadedImage {
  const image = load(context, pathname, { library: false, depth: 0 });
  allocateStack(context, Math.max(DEFAULT_STACK_SIZE, objectIn(image.file).stackSize ?? 0));
  return image;
}

/** Its marked globals serve later loads until the running program ends, or `unloadImage`. */
export function installLibrary(context: ProcessContext, pathname: string, options: LibraryOptions = {}): LoadedImage {
  return load(context, pathname, { ...options, library: true, depth: 0 });
}

function load(context: ProcessContext, pathname: string, request: LoadRequest): LoadedImage {
  const { files, kernel, process } = context;
  if (kernel.state.halt) {
    throw complaint('a halted node loads no program; reboot restarts it', pathname);
  }
  const { path } = files.locate(pathname);
  const content = files.readContent(pathname);
  const regions: number[] = [];
  try {
    return about(pathname, () => {
      const object = objectIn(content);
      if (request.library && object.absoluteModules.length > 0) {
        throw new StatusError(LoaderStatus.needsPic, {
          detail: `compile ${listNames(object.absoluteModules)} with -pic`,
        });
      }
      for (const inlib of object.inlibs) installInlib(context, inlib, request.depth + 1);
      const file = withUsedUnits(context, path, content);
      const joined = objectIn(file);
      for (const inlib of joined.inlibs) installInlib(context, inlib, request.depth + 1);
      const image = {
        path,
        file,
        level: process.programs.length - 1,
        ...place(context, path, joined, request, regions),
      };
      process.images.push(image);
      kernel.events.emit('imageLoaded', { process, image });
      return image;
    });
  } catch (error) {
    for (const start of regions) kernel.pager.release(process.id, start);
    if (!(error instanceof ObjectFormatError)) throw error;
    throw new StatusError(LoaderStatus.notObject, { subject: pathname, detail: error.message });
  }
}

function installInlib(context: ProcessContext, pathname: string, depth: number): void {
  const { failure } = attempt(() => {
    const { path } = context.files.locate(pathname);
    if (context.process.images.some((image) => image.path === path)) return;
    if (depth > LIMITS.inlibDepth)
      throw complaint(`libraries install each other more than ${describeLimit('inlibDepth')}`, pathname);
    load(context, pathname, { library: true, depth });
  });
  if (failure?.status === LoaderStatus.libraryNotInstalled) throw new StatusError(failure.status, failure);
  if (failure) throw new StatusError(LoaderStatus.libraryNotInstalled, { detail: describeFailure(failure) });
}

/** Hands out aligned offsets in a region that does not exist yet. */
class Layout {
  length = 0;

  add(size: number, alignment: number): number {
    const offset = roundUp(this.length, Math.max(alignment, 2));
    this.length = offset + size;
    return offset;
  }
}

/** In a library only segment routines are segments, so that a unit can hold a driver's interrupt side. */
const isSegment = ({ name, kind, size }: Section, { library }: LoadRequest): boolean =>
  kind === 'code' && size > 0 && (name.startsWith(SEGMENT_SECTION) || (!library && name.startsWith(UNIT_SECTION)));

function place(context: ProcessContext, path: string, object: ObjectFile, request: LoadRequest, regions: number[]) {
  const { kernel, process } = context;
  const imports = resolveImports(context, object, request);
  const layouts = { code: new Layout(), data: new Layout() };
  const places = object.sections.map((section): { part?: 'code' | 'data'; address: number } => {
    const { kind, name, looks, size, alignment } = section;
    if (kind === 'debug' || isSegment(section, request)) return { address: 0 };
    const shared = looks ? findSection(process.images, name, size) : undefined;
    if (shared !== undefined) return { address: shared };
    const part = kind === 'data' ? ('data' as const) : ('code' as const);
    return { part, address: layouts[part].add(size, alignment) };
  });
  const segmentOffsets = object.sections.flatMap((section, index) => {
    if (!isSegment(section, request)) return [];
    const length = roundUp(section.size, PAGE_SIZE);
    const offset = layouts.code.add(length, PAGE_SIZE);
    places[index] = { part: 'code', address: offset };
    const name = section.name.slice(section.name.lastIndexOf('.') + 1);
    return { name, isRoutine: section.name.startsWith(SEGMENT_SECTION), start: offset, length };
  });
  const commonOffsets = object.symbols.map(({ section, size, value }, index) =>
    section === 'common' && !imports.has(index) ? layouts.data.add(size, value) : 0,
  );

  const reserve = ({ length }: Layout, access: 'read' | 'write'): Extent => {
    regions.push(kernel.pager.allocate(process.id, length, path, access));
    return { start: regions[regions.length - 1], length };
  };
  const extents = { code: reserve(layouts.code, 'read'), data: reserve(layouts.data, 'write') };
  const sectionAddresses = seal(places.map(({ part, address }) => (part ? extents[part].start : 0) + address));
  const symbolAddress = (index: number): number => {
    const { section, value } = object.symbols[index];
    if (typeof section === 'number') return sectionAddresses[section] + value;
    if (section === 'absolute') return value;
    return imports.get(index) ?? (section === 'common' ? extents.data.start + commonOffsets[index] : 0);
  };

  for (const part of ['code', 'data'] as const) {
    const filled = [...places.keys()].filter((index) => places[index].part === part && object.sections[index].bytes);
    const length = Math.max(0, ...filled.map((index) => places[index].address + object.sections[index].size));
    const bytes = new Uint8Array(length);
    for (const index of filled) {
      bytes.set(
        relocateSection(object, index, (at) => sectionAddresses[at], symbolAddress),
        places[index].address,
      );
    }
    kernel.pager.fill(process.id, extents[part].start, bytes);
  }

  const addressesOf = (wanted: (symbol: ObjectSymbol) => boolean | undefined) => {
    const addresses: Record<string, number> = {};
    for (const [index, symbol] of object.symbols.entries()) {
      const defined = symbol.binding !== 'local' && symbol.section !== 'undefined';
      if (defined && wanted(symbol)) setEntry(addresses, symbol.name, symbolAddress(index));
    }
    return seal(addresses);
  };
  const exportedSections: Record<string, Extent> = {};
  for (const [index, { name, marked, size }] of object.sections.entries()) {
    if (request.library && marked) setEntry(exportedSections, name, { start: sectionAddresses[index], length: size });
  }
  const segments = segmentOffsets.map((segment) => ({ ...segment, start: extents.code.start + segment.start }));
  return {
    ...extents,
    ...(segments.length > 0 && { segments: seal(segments) }),
    sectionAddresses,
    globals: addressesOf(() => true),
    exports: addressesOf(({ marked }) => request.library && marked),
    exportedSections: seal(exportedSections),
    entry: object.entry === undefined ? undefined : symbolAddress(object.entry),
  };
}

function findSection(images: readonly LoadedImage[], name: string, size: number): number | undefined {
  const shared = images.findLast((image) => getEntry(image.exportedSections, name))?.exportedSections[name];
  if (shared && shared.length < size) {
    throw new StatusError(LoaderStatus.libraryNotInstalled, {
      detail: `section ${name} needs ${size} bytes, but the installed one has ${shared.length}`,
    });
  }
  return shared?.start;
}

/** The addresses, by symbol index, of what the object takes from outside. */
function resolveImports(context: ProcessContext, object: ObjectFile, request: LoadRequest): Map<number, number> {
  const { kernel, process } = context;
  const used = new Set<number>();
  for (const { kind, relocations } of object.sections) {
    if (kind !== 'debug') for (const { symbol } of relocations) used.add(symbol);
  }
  const acquires = object.symbols.some(({ name }) => INSTALLS_LIBRARIES.test(name));
  const bindsLate = request.library ? request.bindsLate : acquires;
  const imports = new Map<number, number>();
  const missing = new Set<string>();
  for (const [index, symbol] of object.symbols.entries()) {
    const { name, section, binding } = symbol;
    if (section === 'common' && request.library && !request.selfContained) {
      // C's `struct block cb;`, in a header that both sides of a driver include, is one variable.
      const shared = findExport(request.partners ?? process.images, name, false);
      if (shared !== undefined) imports.set(index, shared);
    } else if (section === 'undefined' && used.has(index)) {
      const address =
        request.selfContained && !name.startsWith(UCSD_RUN_TIME) ? undefined : resolveGlobal(context, symbol);
      if (address !== undefined) imports.set(index, address);
      else if (binding === 'weak') imports.set(index, 0);
      else if (bindsLate) imports.set(index, stubFor(kernel, name));
      else missing.add(name);
    }
  }
  if (missing.size === 0) return imports;
  const status = request.library ? LoaderStatus.unresolvedInLibrary : LoaderStatus.undefinedGlobal;
  throw new StatusError(status, { detail: listNames([...missing]) });
}

function resolveGlobal(context: ProcessContext, { name, gnuConvention }: ObjectSymbol): number | undefined {
  const { kernel, process } = context;
  const installed = findExport(process.images, name, false) ?? findSection(process.images, name, 0);
  if (installed !== undefined) return installed;
  if (kernel.catalogue.routines.has(name)) return stubFor(kernel, name, gnuConvention);
  if (kernel.catalogue.variables.has(name)) return variableAddress(context, name);
  return findExport(process.images, name);
}

function listNames(names: string[]): string {
  const more = names.length - MOST_NAMES_SHOWN;
  return names.slice(0, MOST_NAMES_SHOWN).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
