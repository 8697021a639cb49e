// A folder of the host, seen at /host. Every answer from it passes the door, so a replay needs no host.
import type { Door } from '../door.ts';
import { NamingStatus, StreamStatus, VolumeStatus } from '../status/codes.ts';
import { type Failure, StatusError } from '../status/status.ts';
import { bytesOf, type Content, checkFileLength, contentOf } from './content.ts';
import { type FileInfo, isWithin, PLAIN_FILE, type Volume } from './volume.ts';

export const MOUNT_POINT = '/host';

/** For reports that are read on the host: a file in the mounted folder goes by its path in that folder. */
export const hostPathOf = (path: string): string =>
  isWithin(path, MOUNT_POINT) ? path.slice(MOUNT_POINT.length + 1) : path;

/**
 * What a host supplies. Paths are relative to the folder, joined by `/`, with no `.` or `..`; the folder itself
 * is ''. The host must not let a symbolic link lead out. An error's `code` may be a POSIX name such as ENOSPC.
 */
export interface HostFolder {
  info(path: string): { kind: 'file' | 'directory'; length: number; modified: number } | undefined;
  list(path: string): string[];
  read(path: string): Uint8Array;
  write(path: string, bytes: Uint8Array): void;
  writeAt(path: string, offset: number, bytes: Uint8Array): void;
  createDirectory(path: string): void;
  remove(path: string): void;
  rename(path: string, newPath: string): void;
}

const STATUS_BY_ERROR: Record<string, number> = {
  ENOENT: NamingStatus.notFound,
  EEXIST: NamingStatus.alreadyExists,
  ENOTEMPTY: NamingStatus.notEmpty,
  ENOTDIR: NamingStatus.notDirectory,
  EISDIR: NamingStatus.notFile,
  ENOSPC: VolumeStatus.diskFull,
  EDQUOT: VolumeStatus.diskFull,
  EFBIG: StreamStatus.tooLarge,
};

function failureOf(error: unknown): Failure {
  if (error instanceof StatusError) return error.failure;
  const { code = '', message } = error as { code?: string; message?: string };
  const status = STATUS_BY_ERROR[code];
  if (status === VolumeStatus.diskFull) return { status, detail: 'the host has no room for it' };
  return status ? { status } : { status: NamingStatus.insufficientRights, detail: code || message };
}

const relative = (path: string) => path.slice(MOUNT_POINT.length + 1);

export class HostVolume implements Volume {
  /** Not part of the node's state: only a user attaches a folder, and only for this run. */
  folder?: HostFolder;

  constructor(private readonly door: Door) {}

  info(path: string): FileInfo | undefined {
    const found = this.ask(() => this.folder?.info(relative(path)));
    if (!found) return undefined;
    const { kind, length, modified } = found;
    return kind === 'file' ? { kind, length, modified, type: PLAIN_FILE } : { kind, modified };
  }

  list(path: string): string[] {
    return [...this.use((folder) => folder.list(relative(path)))];
  }

  read(path: string): Content {
    return this.use((folder) => {
      checkFileLength(folder.info(relative(path))?.length ?? 0);
      return contentOf(folder.read(relative(path)));
    });
  }

  write(path: string, content: Content): void {
    this.use((folder) => folder.write(relative(path), bytesOf(content)));
  }

  writeAt(path: string, offset: number, bytes: Uint8Array): void {
    checkFileLength(offset + bytes.length);
    this.use((folder) => folder.writeAt(relative(path), offset, bytes));
  }

  createDirectory(path: string): void {
    this.use((folder) => folder.createDirectory(relative(path)));
  }

  createLink(): void {
    throw new StatusError(NamingStatus.illegalOperation, { detail: 'a mounted folder cannot hold a link' });
  }

  remove(path: string): void {
    this.use((folder) => folder.remove(relative(path)));
  }

  rename(path: string, newPath: string): void {
    this.use((folder) => folder.rename(relative(path), relative(newPath)));
  }

  private use<Result>(action: (folder: HostFolder) => Result): Result {
    return this.ask(() => {
      if (!this.folder) throw new StatusError(NamingStatus.notFound, { detail: 'no host folder is mounted' });
      return action(this.folder);
    });
  }

  private ask<Result>(question: () => Result): Result {
    const answer = this.door.ask((): { value?: Result; failure?: Failure } | undefined => {
      try {
        const value = question();
        return value === undefined ? undefined : { value };
      } catch (error) {
        return { failure: failureOf(error) };
      }
    });
    if (answer?.failure) throw new StatusError(answer.failure.status, answer.failure);
    return answer?.value as Result;
  }
}
