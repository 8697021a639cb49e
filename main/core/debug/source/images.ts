// The source behind a loaded image: its debug data, and where on the node its files are.

import { hostFiles } from '../../os/inputs.ts';
import type { Kernel } from '../../os/kernel.ts';
import { type LoadedImage, objectIn } from '../../os/loader/image.ts';
import { attempt } from '../../os/status/status.ts';
import { RecentCache } from '../../support/recent-cache.ts';
import { SourceInfo } from '../../toolchain/dwarf/source/source-info.ts';
import type { SourceModule } from '../../toolchain/dwarf/source/source-module.ts';
import { findSourceFile } from '../source-paths.ts';

const infos = new RecentCache<object, Map<string, SourceInfo>>();
const paths = new WeakMap<SourceModule, Map<string, string>>();

/** A replay loads the same file at the same place again, and need not read its debug data again. */
export function sourceOf({ file, sectionAddresses }: LoadedImage): SourceInfo {
  const byPlace = infos.obtain(file, () => new Map());
  const place = sectionAddresses.join();
  const info = byPlace.get(place) ?? new SourceInfo(objectIn(file), sectionAddresses);
  byPlace.set(place, info);
  return info;
}

/** A program, as against a library. */
export const startOf = ({ entry, globals }: LoadedImage): number | undefined => entry ?? globals.main;

/** The full pathname of a file that a module names; or the name as it is, if no such file can be found. */
export function sourcePath(kernel: Kernel, image: LoadedImage, module: SourceModule, name: string): string {
  const known = paths.get(module) ?? new Map<string, string>();
  const path =
    known.get(name) ?? findSourceFile(kernel, { file: name, directory: module.directory, object: image.path });
  paths.set(module, known.set(name, path));
  return path;
}

/** Whether one is the other, or its last components. */
export function isSameFile(one: string, other: string): boolean {
  const [shorter, longer] = [one, other].map((path) => path.toLowerCase()).sort((a, b) => a.length - b.length);
  return longer === shorter || longer.endsWith(`/${shorter}`);
}

export function sourceLines(kernel: Kernel, path: string): string[] | undefined {
  const read = kernel.door.look(() => attempt(() => hostFiles(kernel).readText(path)));
  return read.failure ? undefined : read.value.replace(/\n$/, '').split('\n');
}
