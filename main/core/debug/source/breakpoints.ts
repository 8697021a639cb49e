// What a breakpoint is, and which addresses it stands for in an image. It names source, never a loaded program, so
// it waits for a library that is not loaded yet and outlives the one that is.
import { leafOf } from '../../os/files/volume.ts';
import type { Kernel } from '../../os/kernel.ts';
import type { LoadedImage } from '../../os/loader/image.ts';
import { hex } from '../../support/text.ts';
import type { Statement } from '../../toolchain/dwarf/source/source-info.ts';
import { isSameFile, sourceOf, sourcePath } from './images.ts';

export type WatchedAccess = 'write' | 'read' | 'any';

export interface WatchPlace {
  kind: 'watch';
  space: number | 'physical';
  address: number;
  length: number;
  /** Writes, unless it says otherwise. */
  access?: WatchedAccess;
  label?: string;
}

export interface EventPlace {
  kind: 'event';
  event: 'register' | 'interrupt' | 'dma';
  card?: string;
  register?: string;
  access?: WatchedAccess;
  unit?: number;
}

export type BreakpointPlace =
  | { kind: 'line'; file: string; line: number }
  | { kind: 'routine'; name: string }
  | { kind: 'address'; address: number }
  | WatchPlace
  | EventPlace;

export interface Breakpoint {
  id: number;
  place: BreakpointPlace;
  enabled: boolean;
  condition?: string;
}

export interface Site {
  address: number;
  file?: string;
  line?: number;
}

export function sitesIn(kernel: Kernel, image: LoadedImage, place: BreakpointPlace): Site[] {
  if (place.kind !== 'line' && place.kind !== 'routine') return [];
  const source = sourceOf(image);
  const pathOf = ({ module, file }: Statement) => sourcePath(kernel, image, module, file);
  const siteOf = (statement: Statement) => ({
    address: statement.address,
    file: pathOf(statement),
    line: statement.line,
  });
  const siteAt = (address: number): Site => {
    const statement = source.statements.findLast((each) => each.address === address);
    return statement ? siteOf(statement) : { address };
  };
  if (place.kind === 'routine') {
    const isNamed = ({ name }: { name?: string }) => name?.toLowerCase() === place.name.toLowerCase();
    const routines = source.routines.filter(isNamed);
    if (routines.length > 0) return routines.map((routine) => siteAt(source.bodyOf(routine)));
    return source.symbols.filter(isNamed).map(({ start }) => siteAt(start));
  }

  const later = source.statements.filter((each) => each.line >= place.line && isSameFile(pathOf(each), place.file));
  const nearest = later.reduce((least, { line }) => Math.min(least, line), Infinity);
  // One site in each copy of the routine: a line such as a loop's head has code in several places.
  const sites = new Map<unknown, Site>();
  for (const statement of later.filter(({ line }) => line === nearest)) {
    const routine = source.routinesAt(statement.address).at(0);
    const body = routine ? source.bodyOf(routine) : 0;
    const isInPrologue = routine && statement.address >= routine.ranges[0].start && statement.address < body;
    if (!sites.has(routine)) sites.set(routine, isInPrologue ? siteAt(body) : siteOf(statement));
  }
  return [...sites.values()];
}

/** In every process. */
export function allSites(kernel: Kernel, place: BreakpointPlace): Site[] {
  return kernel.state.processes.flatMap((process) => process.images.flatMap((image) => sitesIn(kernel, image, place)));
}

const ACCESS_WORDS = { write: 'a write of', read: 'a read of', any: 'any access to' } as const;

export function describeBytes({ space, address, length, label }: WatchPlace): string {
  const where = `${space === 'physical' ? 'physical ' : ''}address ${hex(address)}`;
  return label ?? (length === 1 ? where : `${length} bytes at ${where}`);
}

export function describePlace(place: BreakpointPlace): string {
  switch (place.kind) {
    case 'line':
      return `${leafOf(place.file)}:${place.line}`;
    case 'routine':
      return place.name;
    case 'address':
      return `address ${hex(place.address)}`;
    case 'watch':
      return `${ACCESS_WORDS[place.access ?? 'write']} ${describeBytes(place)}`;
    case 'event': {
      const { event, card, register, access = 'any', unit } = place;
      const origin = card ?? (unit === undefined ? 'any card' : `unit ${unit}`);
      if (event !== 'register') return `${event === 'dma' ? 'DMA by' : 'an interrupt from'} ${origin}`;
      return `${ACCESS_WORDS[access]} ${register ? `${origin}'s ${register} register` : `a register of ${origin}`}`;
    }
  }
}
