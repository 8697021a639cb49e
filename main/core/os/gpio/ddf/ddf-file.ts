// DDFs in the file system.
import type { Files } from '../../files/files.ts';
import { MOUNT_POINT } from '../../files/host-volume.ts';
import { isWithin, PLAIN_FILE } from '../../files/volume.ts';
import { complaint, StatusError } from '../../status/status.ts';
import { PbuStatus } from '../statuses.ts';
import { DDF_FILE, DDF_LENGTH, type Ddf, decodeDdf, encodeDdf, HIGHEST_VERSION } from './ddf.ts';
import { withNeededVersion } from './rules.ts';

const SHORTEST_DDF = 570;

/**
 * A host folder keeps no file types, so there a DDF is known by its size and the zero that its version starts with.
 * A plain file on the disk, as one copied from such a folder is, must have a DDF's exact size and a known version.
 */
export function isDdf(files: Files, pathname: string): boolean {
  const { path, info } = files.locate(pathname);
  if (info.kind !== 'file') return false;
  if (info.type !== PLAIN_FILE) return info.type === DDF_FILE;
  if (info.length < SHORTEST_DDF) return false;
  const [high, version] = files.read(path);
  if (isWithin(path, MOUNT_POINT)) return high === 0;
  return info.length === DDF_LENGTH && high === 0 && version >= 1 && version <= HIGHEST_VERSION;
}

export function readDdf(files: Files, pathname: string): { path: string; bytes: Uint8Array; ddf: Ddf } {
  const { path, info } = files.locate(pathname);
  const refuse = (status: number, detail?: string) => new StatusError(status, { subject: pathname, detail });
  if (info.kind !== 'file' || !isDdf(files, pathname)) throw refuse(PbuStatus.badDdfType);
  const bytes = files.read(path);
  if (bytes.length > DDF_LENGTH) throw refuse(PbuStatus.ddfTooLarge, `it has ${bytes.length} bytes`);
  const ddf = { ...decodeDdf(bytes), type: info.properties?.streamType };
  if (ddf.version < 1 || ddf.version > HIGHEST_VERSION) throw refuse(PbuStatus.badDdfVersion, `it says ${ddf.version}`);
  return { path, bytes, ddf };
}

/** The caller has checked it against the rules. */
export function writeDdf(files: Files, pathname: string, ddf: Ddf): void {
  const { path } = files.resolve(pathname);
  if (ddf.type && isWithin(path, MOUNT_POINT)) {
    throw complaint('a mounted folder cannot keep the -type; use /dev', pathname);
  }
  const properties = ddf.type ? { streamType: ddf.type } : undefined;
  files.write(path, encodeDdf(withNeededVersion(ddf)), { type: DDF_FILE, properties });
}
