// The file system as one process sees it. Methods take pathnames as typed, and throw a StatusError about that name.
import { decodeTextFile, encodeText } from '../../support/text.ts';
import { NamingStatus } from '../status/codes.ts';
import { attempt, StatusError } from '../status/status.ts';
import { bytesOf, type Content, contentOf } from './content.ts';
import { MOUNT_POINT } from './host-volume.ts';
import { type NamingContext, nodeEntryName, type Resolved, type ResolveOptions, resolvePathname } from './pathname.ts';
import { type FileAttributes, type FileInfo, isWithin, leafOf, PLAIN_FILE, type Volume } from './volume.ts';

export interface Volumes {
  disk: Volume;
  host: Volume;
  state: { nodeId: number };
}

export class Files {
  constructor(
    private readonly volumes: Volumes,
    private readonly context: NamingContext,
  ) {}

  /** The exact path. The last name need not exist. */
  resolve(pathname: string, options: ResolveOptions = {}): Resolved {
    const names = { info: (path: string) => this.volumeOf(path).info(path), list: (path: string) => this.leaves(path) };
    return about(pathname, () => resolvePathname(names, this.volumes.state.nodeId, this.context, pathname, options));
  }

  /** The object must exist. */
  locate(pathname: string, options?: ResolveOptions): Required<Resolved> {
    const { path, info } = this.resolve(pathname, options);
    if (!info) throw new StatusError(NamingStatus.notFound, { subject: pathname });
    return { path, info };
  }

  /** Never throws: a bad pathname names nothing. */
  info(pathname: string, options?: ResolveOptions): FileInfo | undefined {
    const outcome = attempt(() => this.resolve(pathname, options));
    return outcome.failure ? undefined : outcome.value.info;
  }

  /** An exact path as `wd` prints it, from the network root. */
  fullName(path: string): string {
    return `//${nodeEntryName(this.volumes.state.nodeId)}${path === '/' ? '' : path}`;
  }

  locateDirectory(pathname: string): string {
    const { path, info } = this.locate(pathname);
    if (info.kind !== 'directory') throw new StatusError(NamingStatus.notDirectory, { subject: pathname });
    return path;
  }

  /** Sorted leaves. */
  list(pathname: string): string[] {
    return about(pathname, () => this.leaves(this.locateDirectory(pathname)).sort());
  }

  /** Sealed, so it may be kept in the node's state or written to another file at no cost. */
  readContent(pathname: string): Content {
    const { path, info } = this.locate(pathname);
    if (info.kind !== 'file') throw new StatusError(NamingStatus.notFile, { subject: pathname });
    return about(pathname, () => this.volumeOf(path).read(path));
  }

  /** Do not write to the result. */
  read(pathname: string): Uint8Array {
    return bytesOf(this.readContent(pathname));
  }

  readText(pathname: string): string {
    return decodeTextFile(this.read(pathname));
  }

  /** Creates or replaces a file, and returns its path. The caller gives up the bytes. */
  write(
    pathname: string,
    data: Uint8Array | string | Content,
    attributes: FileAttributes = { type: PLAIN_FILE },
  ): string {
    const { path, info } = this.resolve(pathname, { exact: true });
    if (info && info.kind !== 'file') throw new StatusError(NamingStatus.notFile, { subject: pathname });
    if (info?.type === 'null') return path;
    const bytes = typeof data === 'string' ? encodeText(data) : data;
    const content = 'bytes' in bytes ? bytes : contentOf(bytes);
    about(pathname, () => this.volumeOf(path).write(path, content, attributes));
    return path;
  }

  createDirectory(pathname: string): void {
    const path = this.freeName(pathname);
    about(pathname, () => this.volumeOf(path).createDirectory(path));
  }

  createLink(pathname: string, text: string): void {
    const path = this.freeName(pathname);
    about(pathname, () => this.volumeOf(path).createLink(path, text));
  }

  /** A file, an empty directory, or a link itself. */
  remove(pathname: string): void {
    const { path, info } = this.locateMovable(pathname);
    if (info.kind === 'directory' && this.leaves(path).length > 0) {
      throw new StatusError(NamingStatus.notEmpty, { subject: pathname });
    }
    about(pathname, () => this.volumeOf(path).remove(path));
  }

  /** The new name must be free. Between the disk and a mounted folder, only a file can move. */
  rename(pathname: string, newPathname: string): void {
    const { path, info } = this.locateMovable(pathname);
    const newPath = this.freeName(newPathname);
    const refuse = (detail: string) => new StatusError(NamingStatus.illegalOperation, { subject: pathname, detail });
    if (isWithin(newPath, path)) throw refuse('a directory cannot move into itself');
    if (this.volumeOf(path) === this.volumeOf(newPath)) {
      about(pathname, () => this.volumeOf(path).rename(path, newPath));
    } else if (info.kind === 'file') {
      this.write(newPath, this.readContent(path), info);
      this.remove(path);
    } else {
      throw refuse('only a file can move between the disk and a mounted folder');
    }
  }

  volumeOf(path: string): Volume {
    return isWithin(path, MOUNT_POINT) ? this.volumes.host : this.volumes.disk;
  }

  private leaves(path: string): string[] {
    const leaves = this.volumeOf(path).list(path);
    return path === '/' && this.volumes.host.info(MOUNT_POINT) ? [...leaves, leafOf(MOUNT_POINT)] : leaves;
  }

  private freeName(pathname: string): string {
    const { path, info } = this.resolve(pathname, { link: true, exact: true });
    if (info) throw new StatusError(NamingStatus.alreadyExists, { subject: pathname });
    return path;
  }

  private locateMovable(pathname: string): Required<Resolved> {
    const found = this.locate(pathname, { link: true });
    if (found.path === '/' || found.path === MOUNT_POINT) {
      throw new StatusError(NamingStatus.insufficientRights, { subject: pathname });
    }
    return found;
  }
}

/** Says which name a failure was about. */
export function about<Result>(subject: string, action: () => Result): Result {
  const outcome = attempt(action);
  if (outcome.failure) throw new StatusError(outcome.failure.status, { ...outcome.failure, subject });
  return outcome.value;
}
