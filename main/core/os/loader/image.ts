// An object file as it lies in a process, and what can be asked of it.
import { getEntry } from '../../support/plain-data.ts';
import { RecentCache } from '../../support/recent-cache.ts';
import { type DebugInfo, readDebugInfo } from '../../toolchain/dwarf/debug-info.ts';
import type { ObjectFile } from '../../toolchain/elf/object-file.ts';
import { readObject } from '../../toolchain/elf/read-object.ts';
import { bytesOf, type Content } from '../files/content.ts';
import { matchName } from '../files/pathname.ts';
import type { ProcessContext } from '../process/context.ts';
import type { Process } from '../process/process.ts';

export interface Extent {
  start: number;
  length: number;
}

export const isInExtent = ({ start, length }: Extent, address: number): boolean =>
  address >= start && address < start + length;

/** Whole pages of UCSD code, which come into memory and leave it together. */
export interface Segment extends Extent {
  name: string;
  /** A segment routine, rather than a program or a unit. */
  isRoutine: boolean;
}

export interface LoadedImage {
  path: string;
  /** The file as it was when loaded, so that rebuilding it does not mislead a traceback. */
  file: Content;
  /** It goes when the program at this place in `Process.programs` ends. */
  level: number;
  /** `code.start` also serves to tell one image of a process from another. */
  code: Extent;
  data: Extent;
  /** By section index; 0 for one that is not loaded. */
  sectionAddresses: readonly number[];
  /** Every global that it defines. */
  globals: Readonly<Record<string, number>>;
  /** The globals and sections that later loads can see; a program has none. */
  exports: Readonly<Record<string, number>>;
  exportedSections: Readonly<Record<string, Extent>>;
  entry?: number;
  /** They lie at the end of `code`. */
  segments?: readonly Segment[];
}

const objects = new RecentCache<Content, ObjectFile>();
const debugInfos = new RecentCache<readonly number[], DebugInfo>();

/** Shared between callers: do not change it. */
export function objectIn(file: Content): ObjectFile {
  return objects.obtain(file, () => readObject(bytesOf(file)));
}

export function debugInfoOf({ file, sectionAddresses }: LoadedImage): DebugInfo {
  return debugInfos.obtain(sectionAddresses, () => readDebugInfo(objectIn(file), sectionAddresses));
}

export function imageAt({ images }: Process, address: number): LoadedImage | undefined {
  return images.find(({ code, data }) => isInExtent(code, address) || isInExtent(data, address));
}

export function segmentAt(process: Process, address: number): Segment | undefined {
  return imageAt(process, address)?.segments?.find((segment) => isInExtent(segment, address));
}

/** In address order. */
export function routinesOf({ file, sectionAddresses }: LoadedImage): (Extent & { name: string })[] {
  const routines = objectIn(file).symbols.flatMap(({ name, kind, binding, section, value, size }) =>
    kind === 'routine' && binding !== 'weak' && typeof section === 'number'
      ? { name, start: sectionAddresses[section] + value, length: size }
      : [],
  );
  return routines.sort((left, right) => left.start - right.start);
}

/** The code that is in no segment. */
export const fixedCodeOf = ({ code, segments }: LoadedImage): Extent => ({
  start: code.start,
  length: segments ? segments[0].start - code.start : code.length,
});

/** The newest library's marked global of that name; with `anyCase`, failing that, of that name in another case. */
export function findExport(images: readonly LoadedImage[], name: string, anyCase = true): number | undefined {
  const exact = images.findLast(({ exports }) => getEntry(exports, name) !== undefined);
  if (exact || !anyCase) return exact?.exports[name];
  const match = matchName([...new Set(images.flatMap(({ exports }) => Object.keys(exports)))], name);
  return match === undefined ? undefined : findExport(images, match, false);
}

export function unloadImage({ kernel, process }: ProcessContext, image: LoadedImage): void {
  kernel.events.emit('imageUnloaded', { process, image });
  kernel.pager.release(process.id, image.code.start);
  kernel.pager.release(process.id, image.data.start);
  process.images = process.images.filter((other) => other !== image);
}
