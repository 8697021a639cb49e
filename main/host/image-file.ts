// An image on the host's disk. A save replaces the file in one step, and only if it is still the file that this
// program last saw, so neither a crash nor a second instance loses anybody's work.
import { createHash } from 'node:crypto';
import { readFile, realpath, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { lock } from 'proper-lockfile';
import { LARGEST_IMAGE, startsAsImage, tooLarge } from '../core/image/outline.ts';
import { NO_BYTES } from '../core/support/bytes.ts';
import { checkFolder } from './mounted-folder.ts';
import { Refusal, refusalAbout } from './refusal.ts';
import { replaceFile } from './replace-file.ts';

/** A lock that has not been refreshed for this long was left by a program that died while saving. */
const STALE_LOCK_MILLISECONDS = 5000;

export class ChangedOnDisk extends Refusal {}

/** It has only to notice a change, and SHA-256 would take a fifth of a save. */
const fingerprintOf = (bytes: Uint8Array) => createHash('sha1').update(bytes).digest('hex');

async function readWhole(path: string): Promise<Uint8Array> {
  const stats = await stat(path);
  if (!stats.isFile()) throw new Refusal('not a file');
  if (stats.size > LARGEST_IMAGE) throw tooLarge();
  return readFile(path);
}

/** A file that is not there counts as an empty one. */
const readIfThere = (path: string) =>
  readWhole(path).catch((error) => (error.code === 'ENOENT' ? NO_BYTES : Promise.reject(error)));

export class ImageFile {
  /** `fingerprint` stands for the bytes that a save may replace. */
  constructor(
    readonly path: string,
    public fingerprint: string,
  ) {}

  static async open(path: string): Promise<{ file: ImageFile; bytes: Uint8Array }> {
    try {
      const bytes = await readWhole(path);
      return { file: new ImageFile(resolve(path), fingerprintOf(bytes)), bytes };
    } catch (error) {
      throw refusalAbout(path, error);
    }
  }

  /** A place to save to. What is there now may be replaced if it is an image and `replace` allows. */
  static async target(path: string, { replace }: { replace: boolean }): Promise<ImageFile> {
    checkFolder(dirname(path));
    try {
      const bytes = await readIfThere(path);
      if (bytes.length > 0 && !replace) throw new Refusal('the file already exists');
      if (bytes.length > 0 && !startsAsImage(bytes)) {
        throw new Refusal('this is not a Backplane node image, so it will not be replaced');
      }
      return new ImageFile(resolve(path), fingerprintOf(bytes));
    } catch (error) {
      throw refusalAbout(path, error);
    }
  }

  /** Throws ChangedOnDisk rather than replace what another program has written. */
  async save(bytes: Uint8Array): Promise<void> {
    try {
      await this.whileLocked(async () => {
        const present = await readIfThere(this.path);
        if (present.length > 0 && fingerprintOf(present) !== this.fingerprint) {
          throw new ChangedOnDisk(`${this.path}: another program has changed the file`);
        }
        replaceFile(this.path, bytes);
        this.fingerprint = fingerprintOf(bytes);
      });
    } catch (error) {
      if (error instanceof ChangedOnDisk) throw error;
      throw new Refusal(`${refusalAbout(this.path, error).message}. The node is not saved, and no file has changed.`);
    }
  }

  private async whileLocked(action: () => Promise<void>): Promise<void> {
    const real = await realpath(this.path).catch(() => this.path);
    // Losing the lock, as over a sleep of the host, must not end the program: the write is still atomic.
    const options = { realpath: false, stale: STALE_LOCK_MILLISECONDS, onCompromised() {} };
    const retries = { retries: 80, factor: 1, minTimeout: 100 };
    // Only a lock that is held is worth waiting for.
    const release = await lock(real, options).catch((error) =>
      error.code === 'ELOCKED' ? lock(real, { ...options, retries }) : Promise.reject(error),
    );
    try {
      await action();
    } finally {
      await release().catch(() => {});
    }
  }
}
