// Replaces a file of the host in one step, so that a full disk or a crash leaves the old one whole.
// Not write-file-atomic: it takes the short write that a full disk gives for a whole one, and renames that into place.
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';

function copyRights(file: number, { uid, gid, mode }: fs.Stats): void {
  try {
    fs.fchownSync(file, uid, gid);
  } catch {
    // Only a privileged user may give a file away.
  }
  try {
    fs.fchmodSync(file, mode);
  } catch {
    // Some file systems have no modes.
  }
}

/** A link is followed. `durable` waits for the disk, so that the new bytes also outlast a power cut. */
export function replaceFile(path: string, data: Uint8Array | string, { durable = true } = {}): void {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  const real = old ? fs.realpathSync.native(path) : path;
  const temporary = join(dirname(real), `.backplane-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const file = fs.openSync(temporary, 'wx');
  try {
    try {
      if (old) copyRights(file, old);
      fs.writeFileSync(file, data);
      if (durable) fs.fsyncSync(file);
    } finally {
      fs.closeSync(file);
    }
    fs.renameSync(temporary, real);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}
