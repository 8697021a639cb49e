// Compares the files that two runs have left, on the node's disk and in the mounted folder.
import { bytesOf, type Content, contentOf } from '../../../os/files/content.ts';
import type { DiskDirectory } from '../../../os/files/disk.ts';
import { MOUNT_POINT } from '../../../os/files/host-volume.ts';
import { joinPath } from '../../../os/files/volume.ts';
import type { Kernel } from '../../../os/kernel.ts';
import { equalBytes } from '../../../support/bytes.ts';
import { copyData } from '../../../support/plain-data.ts';
import { decodeLatin1, hex } from '../../../support/text.ts';
import { FolderOverlay } from './folder-overlay.ts';
import { firstDifference, quote } from './output.ts';

/** By pathname. Of the mounted folder, only those that some run has written. */
export type WrittenFiles = Map<string, Content>;

export interface FileStandards {
  /** Matches what is left out of a line, or a whole pathname. */
  ignored?: RegExp;
  /** Several processes may have added to one file, and how their lines interleave is no business of a driver. */
  inAnyOrder: boolean;
}

export function writtenFiles({ state, host: { folder } }: Kernel): WrittenFiles {
  const files: WrittenFiles = new Map();
  const addAll = (path: string, { entries }: DiskDirectory) => {
    for (const [leaf, entry] of Object.entries(entries)) {
      if (entry.kind === 'directory') addAll(joinPath(path, leaf), entry);
      else if (entry.kind === 'file') files.set(joinPath(path, leaf), copyData(entry.content));
    }
  };
  addAll('/', state.disk.root);
  for (const [path, entry] of folder instanceof FolderOverlay ? folder.layer : []) {
    if (entry?.kind === 'file') files.set(joinPath(MOUNT_POINT, path), contentOf(entry.bytes));
  }
  return files;
}

const isText = (bytes: Uint8Array): boolean => bytes.every((byte) => (byte >= 8 && byte <= 13) || byte >= 32);

function describeBytes(path: string, normal: Uint8Array, other: Uint8Array): string {
  const offset = normal.findIndex((byte, index) => byte !== other[index]);
  if (offset < 0 || offset === other.length) {
    return `it left ${path} with a length of ${other.length} where the normal run left ${normal.length}`;
  }
  return `it left ${hex(other[offset], 2)} at byte ${offset} of ${path} where the normal run left ${hex(normal[offset], 2)}`;
}

function compareFile(path: string, normal: Uint8Array, other: Uint8Array, standards: FileStandards) {
  if (equalBytes(normal, other)) return undefined;
  const areText = isText(normal) && isText(other);
  const [normalText, otherText] = [normal, other].map((bytes) => {
    const text = decodeLatin1(bytes);
    return [areText && standards.inAnyOrder ? text.split('\n').sort().join('\n') : text];
  });
  // Also for other files, since an object file may hold the time of day.
  const line = firstDifference(normalText, otherText, standards.ignored);
  if (!line) return undefined;
  if (!areText) return describeBytes(path, normal, other);
  return `it wrote ${quote(line.other)} in ${path} where the normal run wrote ${quote(line.normal)}`;
}

/** As the end of a sentence. */
export function firstFileDifference(
  normal: WrittenFiles,
  other: WrittenFiles,
  standards: FileStandards,
): string | undefined {
  const { ignored } = standards;
  for (const path of new Set([...normal.keys(), ...other.keys()])) {
    const [expected, seen] = [normal.get(path), other.get(path)];
    if (expected === seen || (ignored && path.replace(ignored, '') === '')) continue;
    if (!expected) return `it wrote ${path}, which the normal run did not leave`;
    if (!seen) return `it did not leave ${path}, as the normal run did`;
    const difference = compareFile(path, bytesOf(expected), bytesOf(seen), standards);
    if (difference) return difference;
  }
  return undefined;
}
