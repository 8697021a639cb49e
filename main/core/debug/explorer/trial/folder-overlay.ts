// The mounted folder as the other runs see it: as it was when the first device was acquired, with each run's own
// writes in memory. Only the normal run ever writes to the host.
import type { HostFolder } from '../../../os/files/host-volume.ts';

type Info = ReturnType<HostFolder['info']>;

/** A directory here hides all that the host has below it. `null` is a name that is not there. */
type Entry = { kind: 'file'; bytes: Uint8Array; modified: number } | { kind: 'directory'; modified: number } | null;

/** By path. Nothing changes one once it is made, so a checkpoint just keeps it. */
export type Layer = ReadonlyMap<string, Entry>;

const parentOf = (path: string) => path.slice(0, Math.max(0, path.lastIndexOf('/')));
const childOf = (path: string, name: string) => (path === '' ? name : `${path}/${name}`);
const failure = (code: string) => Object.assign(new Error(code), { code });

export class FolderOverlay implements HostFolder {
  /** The host is asked each thing once, so that an edit during the search cannot pass for a race. */
  private readonly known = new Map<string, unknown>();

  constructor(
    private readonly host: HostFolder,
    public layer: Layer,
    private readonly calendar: () => number,
  ) {}

  info(path: string): Info {
    const entry = this.entryAt(path);
    if (entry === undefined) return this.remembered(`info ${path}`, () => this.host.info(path));
    if (entry === null) return undefined;
    return { kind: entry.kind, length: entry.kind === 'file' ? entry.bytes.length : 0, modified: entry.modified };
  }

  list(path: string): string[] {
    const ofHost = this.entryAt(path) === undefined ? this.remembered(`list ${path}`, () => this.host.list(path)) : [];
    const ofLayer = [...this.layer.keys()]
      .filter((other) => parentOf(other) === path)
      .map((other) => other.slice(other.lastIndexOf('/') + 1));
    return [...new Set([...ofHost, ...ofLayer])].filter((name) => this.info(childOf(path, name))).sort();
  }

  read(path: string): Uint8Array {
    const entry = this.entryAt(path);
    if (entry === undefined) return this.remembered(`read ${path}`, () => this.host.read(path));
    if (entry?.kind !== 'file') throw failure(entry ? 'EISDIR' : 'ENOENT');
    return entry.bytes;
  }

  write(path: string, bytes: Uint8Array): void {
    this.put([[path, { kind: 'file', bytes: bytes.slice(), modified: this.calendar() }]]);
  }

  writeAt(path: string, offset: number, bytes: Uint8Array): void {
    const before = this.info(path) ? this.read(path) : new Uint8Array(0);
    const after = new Uint8Array(Math.max(before.length, offset + bytes.length));
    after.set(before);
    after.set(bytes, offset);
    this.put([[path, { kind: 'file', bytes: after, modified: this.calendar() }]]);
  }

  createDirectory(path: string): void {
    if (this.info(path)) throw failure('EEXIST');
    this.put([[path, { kind: 'directory', modified: this.calendar() }]]);
  }

  remove(path: string): void {
    if (this.info(path)?.kind === 'directory' && this.list(path).length > 0) throw failure('ENOTEMPTY');
    this.put([[path, null]]);
  }

  rename(path: string, newPath: string): void {
    const tree = this.treeAt(path);
    this.put(tree.map(([each]) => [each, null]));
    this.put(tree.map(([each, entry]) => [newPath + each.slice(path.length), entry]));
  }

  /** Copies what is at a path into the layer, before the host changes it. */
  preserve(path: string): void {
    if (this.entryAt(path) === undefined) this.put(this.treeAt(path));
  }

  private treeAt(path: string): [string, Entry][] {
    const info = this.info(path);
    if (!info) return [[path, null]];
    const { kind, modified } = info;
    if (kind === 'file') return [[path, { kind, bytes: this.read(path), modified }]];
    return [[path, { kind, modified }], ...this.list(path).flatMap((name) => this.treeAt(childOf(path, name)))];
  }

  private put(entries: [string, Entry][]): void {
    this.layer = new Map([...this.layer, ...entries]);
  }

  /** Undefined where the host decides. */
  private entryAt(path: string): Entry | undefined {
    if (this.layer.has(path)) return this.layer.get(path);
    for (let above = parentOf(path); above !== ''; above = parentOf(above)) if (this.layer.has(above)) return null;
    return undefined;
  }

  private remembered<Answer>(key: string, ask: () => Answer): Answer {
    if (!this.known.has(key)) this.known.set(key, ask());
    return this.known.get(key) as Answer;
  }
}

/** The real folder, for the normal run. `past` goes on showing it as it is now. */
export function preservingIn(past: FolderOverlay, host: HostFolder): HostFolder {
  const changing =
    <Rest extends unknown[]>(change: (path: string, ...rest: Rest) => void) =>
    (path: string, ...rest: Rest) => {
      past.preserve(path);
      change.call(host, path, ...rest);
    };
  return {
    info: (path) => host.info(path),
    list: (path) => host.list(path),
    read: (path) => host.read(path),
    write: changing(host.write),
    writeAt: changing(host.writeAt),
    createDirectory: changing(host.createDirectory),
    remove: changing(host.remove),
    rename: changing((path, newPath: string) => {
      past.preserve(newPath);
      host.rename(path, newPath);
    }),
  };
}
