// Copies of unsaved work, in the user's state folder. Each running workstation has at most one, and removes it when
// the work is saved or given up. One whose owner has died is there to be recovered.
import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { ImageFile } from '../image-file.ts';
import { refusalAbout } from '../refusal.ts';
import { replaceFile } from '../replace-file.ts';

const AUTOSAVE_NAME = /^(\d+)-[\da-f-]+\.dnode$/;

/** The image that the work started from, as it was then. It lies beside the autosave. */
const origin = z.object({ path: z.string(), fingerprint: z.string() });

export interface Autosaved {
  bytes: Uint8Array;
  file?: ImageFile;
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

const originPath = (path: string) => `${path}.json`;

function readOrigin(path: string): ImageFile | undefined {
  try {
    const saved = z.parse(origin, JSON.parse(readFileSync(originPath(path), 'utf8')));
    return new ImageFile(saved.path, saved.fingerprint);
  } catch {
    return undefined;
  }
}

export class Autosaves {
  readonly path: string;

  constructor(private readonly folder: string) {
    this.path = join(folder, `${process.pid}-${randomUUID()}.dnode`);
  }

  write({ bytes, file }: Autosaved): void {
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      replaceFile(originPath(this.path), JSON.stringify({ path: file?.path, fingerprint: file?.fingerprint }));
      replaceFile(this.path, bytes);
    } catch (error) {
      throw refusalAbout(this.folder, error);
    }
  }

  read(): Autosaved | undefined {
    try {
      return { bytes: readFileSync(this.path), file: readOrigin(this.path) };
    } catch {
      return undefined;
    }
  }

  discard(): void {
    for (const path of [this.path, originPath(this.path)]) rmSync(path, { force: true });
  }

  /** Keeps an autosave that will not open, under a name that no start will try again. */
  setAside(): string {
    const path = join(this.folder, `unreadable-${randomUUID()}.dnode`);
    renameSync(this.path, path);
    return path;
  }

  /** Takes over the newest orphan, if there is one: of this image, or with no image named, of any. */
  adoptOrphan(imagePath: string | undefined): Autosaved | undefined {
    try {
      const [orphan] = readdirSync(this.folder)
        .filter((name) => AUTOSAVE_NAME.test(name) && !isRunning(Number.parseInt(name, 10)))
        .map((name) => join(this.folder, name))
        .filter((path) => imagePath === undefined || readOrigin(path)?.path === imagePath)
        .sort((left, right) => statSync(right).mtimeMs - statSync(left).mtimeMs);
      if (orphan === undefined) return undefined;
      // Of two workstations that start together, only one can win this.
      renameSync(orphan, this.path);
      renameSync(originPath(orphan), originPath(this.path));
    } catch {
      return undefined;
    }
    return this.read();
  }
}
