// The Finder's part: a file has a type and a signature, and opening it starts the bundled program of that signature.
import { ObjectFormatError } from '../../toolchain/elf/object-file.ts';
import { isObjectFile } from '../../toolchain/elf/read-object.ts';
import type { RunOptions } from '../../toolchain/elf/ucsd-facts.ts';
import { bytesOf } from '../files/content.ts';
import type { Files } from '../files/files.ts';
import { MOUNT_POINT } from '../files/host-volume.ts';
import { directoryOf, type FileAttributes, joinPath, leafOf, PLAIN_FILE } from '../files/volume.ts';
import { objectIn } from '../loader/image.ts';
import { attempt } from '../status/status.ts';

export const DEFAULT_SIGNATURE = 'PROG';
const PROGRAM_TYPE = 'APPL';
const MOST_FILES_SEARCHED = 20_000;

export interface FinderInfo {
  type: string;
  signature: string;
}

export const finderAttributes = ({ type, signature }: FinderInfo): FileAttributes => ({
  type: PLAIN_FILE,
  properties: { finderType: type, finderSignature: signature },
});

/** Nothing unless the file is a UCSD program. */
function runOptionsOf(files: Files, path: string): RunOptions | undefined {
  const read = attempt(() => files.readContent(path));
  if (read.failure || !isObjectFile(bytesOf(read.value))) return undefined;
  try {
    const { ucsd, entry } = objectIn(read.value);
    return entry === undefined ? undefined : ucsd;
  } catch (error) {
    if (error instanceof ObjectFormatError) return undefined;
    throw error;
  }
}

function documentInfo(files: Files, pathname: string): FinderInfo | undefined {
  const info = files.info(pathname);
  const { finderType, finderSignature } = (info?.kind === 'file' && info.properties) || {};
  return finderType && finderSignature ? { type: finderType, signature: finderSignature } : undefined;
}

export function finderInfoOf(files: Files, pathname: string): FinderInfo | undefined {
  const options = runOptionsOf(files, pathname);
  return options
    ? { type: PROGRAM_TYPE, signature: options.signature ?? DEFAULT_SIGNATURE }
    : documentInfo(files, pathname);
}

/** The files of the first directory, and then those of the whole disk, nearest the root first. Of a mounted folder, only the top. */
function* desktopFiles(files: Files, first: string): Generator<string> {
  const directories = [first, '/'];
  let count = 0;
  for (const [index, directory] of directories.entries()) {
    const listed = attempt(() => files.list(directory));
    for (const leaf of listed.failure ? [] : listed.value) {
      if (++count > MOST_FILES_SEARCHED) return;
      const path = joinPath(directory, leaf);
      const info = files.info(path, { link: true });
      if (info?.kind === 'file' && !info.system) yield path;
      if (info?.kind === 'directory' && index > 0 && directory !== MOUNT_POINT) directories.push(path);
    }
  }
}

/** `title` is for the window that it runs in. */
export function applicationFor(files: Files, document: string): { path: string; title: string } | undefined {
  const signature = documentInfo(files, document)?.signature;
  if (signature === undefined) return undefined;
  for (const path of desktopFiles(files, directoryOf(files.locate(document).path))) {
    const options = runOptionsOf(files, path);
    if (options?.bundled && (options.signature ?? DEFAULT_SIGNATURE) === signature)
      return { path, title: options.title || leafOf(path) };
  }
  return undefined;
}
