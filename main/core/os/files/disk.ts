// The node's own disk: a tree of plain records. The release's system files show through wherever the disk has no
// entry of that name, so writing one hides the original and deleting the copy brings it back.
import { describeLimit, LIMITS } from '../../support/limits.ts';
import { copyData, getEntry, seal, setEntry } from '../../support/plain-data.ts';
import { NamingStatus, VolumeStatus } from '../status/codes.ts';
import { StatusError } from '../status/status.ts';
import { type Content, checkFileLength, writeContent } from './content.ts';
import { checkPathLength } from './pathname.ts';
import type { SystemFiles } from './system-files.ts';
import { directoryOf, type FileAttributes, type FileInfo, leafOf, type Volume } from './volume.ts';

/** What each name costs, so that empty files fill the disk too. */
const ENTRY_BYTES = 1024;
/** The date on system files, and the calendar of a node that nobody has told the time: 14 June 1988. */
export const RELEASE_DATE = Date.UTC(1988, 5, 14, 9, 0, 0);

export type DiskFile = { kind: 'file'; content: Content; modified: number } & FileAttributes;
export type DiskDirectory = { kind: 'directory'; entries: Record<string, DiskEntry>; modified: number };
export type DiskEntry = DiskFile | DiskDirectory | { kind: 'link'; text: string; modified: number };

export interface DiskState {
  root: DiskDirectory;
  usedBytes: number;
}

export function createDiskState(): DiskState {
  return { root: { kind: 'directory', entries: {}, modified: RELEASE_DATE }, usedBytes: 0 };
}

const spaceFor = (entry: DiskEntry | undefined) =>
  entry ? ENTRY_BYTES + (entry.kind === 'file' ? entry.content.length : 0) : 0;

function longestPathIn(entry: DiskEntry): number {
  const inside = entry.kind === 'directory' ? Object.entries(entry.entries) : [];
  return inside.reduce((longest, [leaf, each]) => Math.max(longest, 1 + leaf.length + longestPathIn(each)), 0);
}

export class Disk implements Volume {
  constructor(
    private readonly owner: { state: { disk: DiskState }; calendarTime: number },
    private readonly system: SystemFiles,
  ) {}

  info(path: string): FileInfo | undefined {
    const own = this.entryAt(path);
    const entry = own ?? this.systemFile(path);
    if (!entry) return undefined;
    const { modified } = entry;
    if (entry.kind === 'directory') return { kind: 'directory', modified };
    if (entry.kind === 'link') return { ...entry };
    const { type, content, properties } = entry;
    return { kind: 'file', type, properties: copyData(properties), length: content.length, modified, system: !own };
  }

  list(path: string): string[] {
    return [...new Set([...Object.keys(this.directoryAt(path).entries), ...this.system.list(path)])];
  }

  read(path: string): Content {
    return seal(this.fileAt(path).content);
  }

  /** Without sealing, for a stream that reads a file while it grows. */
  view(path: string): Content {
    return this.fileAt(path).content;
  }

  write(path: string, content: Content, { type, properties }: FileAttributes): void {
    checkFileLength(content.length);
    const modified = this.owner.calendarTime;
    this.put(path, { kind: 'file', content: seal(content), modified, type, properties: copyData(properties) });
  }

  writeAt(path: string, offset: number, bytes: Uint8Array): void {
    const file = this.fileAt(path);
    if (!this.entryAt(path)) this.put(path, file);
    checkFileLength(offset + bytes.length);
    this.take(Math.max(0, offset + bytes.length - file.content.length));
    file.content = writeContent(file.content, offset, bytes);
    file.modified = this.owner.calendarTime;
  }

  createDirectory(path: string): void {
    this.put(path, { kind: 'directory', entries: {}, modified: this.owner.calendarTime });
  }

  /** Also those above it, and only where there is nothing yet. */
  ensureDirectory(path: string): void {
    if (this.entryAt(path)) return;
    this.ensureDirectory(directoryOf(path));
    if (this.entryAt(directoryOf(path))?.kind === 'directory') this.createDirectory(path);
  }

  createLink(path: string, text: string): void {
    this.put(path, { kind: 'link', text, modified: this.owner.calendarTime });
  }

  remove(path: string): void {
    const entry = this.entryAt(path);
    if (!entry || this.system.list(path).length > 0) {
      throw new StatusError(NamingStatus.insufficientRights, { detail: 'it is part of the system' });
    }
    this.put(path, undefined);
  }

  rename(path: string, newPath: string): void {
    const entry = this.entryAt(path);
    // Moving trees into each other could otherwise bury files deeper than any pathname reaches.
    if (entry && newPath.length > path.length) checkPathLength(newPath.length + longestPathIn(entry));
    this.remove(path);
    this.put(newPath, entry);
  }

  private put(path: string, entry: DiskEntry | undefined): void {
    const directory = this.directoryAt(directoryOf(path));
    const leaf = leafOf(path);
    this.take(spaceFor(entry) - spaceFor(getEntry(directory.entries, leaf)));
    if (entry) setEntry(directory.entries, leaf, entry);
    else delete directory.entries[leaf];
    directory.modified = this.owner.calendarTime;
  }

  private take(bytes: number): void {
    const { disk } = this.owner.state;
    if (bytes > 0 && disk.usedBytes + bytes > LIMITS.disk) {
      throw new StatusError(VolumeStatus.diskFull, { detail: `it holds ${describeLimit('disk')}` });
    }
    disk.usedBytes += bytes;
  }

  private entryAt(path: string): DiskEntry | undefined {
    let entry: DiskEntry | undefined = this.owner.state.disk.root;
    for (const leaf of path.split('/')) {
      if (leaf !== '') entry = entry?.kind === 'directory' ? getEntry(entry.entries, leaf) : undefined;
    }
    return entry;
  }

  private systemFile(path: string): DiskFile | undefined {
    const found = this.system.find(path);
    return found && { kind: 'file', modified: RELEASE_DATE, ...found };
  }

  private fileAt(path: string): DiskFile {
    const entry = this.entryAt(path) ?? this.systemFile(path);
    if (entry?.kind !== 'file') throw new StatusError(entry ? NamingStatus.notFile : NamingStatus.notFound);
    return entry;
  }

  private directoryAt(path: string): DiskDirectory {
    const entry = this.entryAt(path);
    if (entry?.kind !== 'directory') throw new StatusError(NamingStatus.directoryNotFound);
    return entry;
  }
}
