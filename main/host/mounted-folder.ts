// A folder of the host, as a node sees it at /host. Nothing is cached, so an edit shows at once. Every path is
// resolved afresh, and refused unless it really lies inside the folder.

import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import type { HostFolder } from '../core/os/files/host-volume.ts';
import { Refusal, refusalAbout } from './refusal.ts';
import { replaceFile } from './replace-file.ts';

const { O_RDONLY, O_WRONLY, O_CREAT, O_NOFOLLOW = 0, O_NONBLOCK = 0 } = fs.constants;

const leadsOutside = () => new Error('it leads outside the mounted folder');
const lookAt = (path: string) => fs.lstatSync(path, { throwIfNoEntry: false });

function isWritable(path: string): boolean {
  try {
    fs.accessSync(path, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function writeAll(file: number, offset: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += fs.writeSync(file, bytes, done, bytes.length - done, offset + done);
}

/** The file grows first, so that a full disk shows before any old byte has gone. */
function overwrite(file: number, oldLength: number, bytes: Uint8Array): void {
  try {
    writeAll(file, oldLength, bytes.subarray(oldLength));
  } catch (error) {
    fs.ftruncateSync(file, oldLength);
    throw error;
  }
  writeAll(file, 0, bytes.subarray(0, oldLength));
  fs.ftruncateSync(file, bytes.length);
}

/** The folder's real path. */
export function checkFolder(folder: string): string {
  try {
    const real = fs.realpathSync.native(folder);
    if (!fs.statSync(real).isDirectory()) throw new Refusal('not a folder');
    return real;
  } catch (error) {
    throw refusalAbout(folder, error);
  }
}

export class MountedFolder implements HostFolder {
  readonly root: string;

  constructor(folder: string) {
    this.root = checkFolder(folder);
  }

  /** Links that lead out or nowhere, pipes and devices are all simply not there. */
  info(path: string): ReturnType<HostFolder['info']> {
    try {
      const stats = fs.statSync(this.target(path));
      const modified = Math.floor(stats.mtimeMs);
      if (stats.isDirectory()) return { kind: 'directory', length: 0, modified };
      return stats.isFile() ? { kind: 'file', length: stats.size, modified } : undefined;
    } catch {
      return undefined;
    }
  }

  list(path: string): string[] {
    // A node cannot name a file that has a backslash or a control character in it.
    const names = fs.readdirSync(this.target(path)).filter((name) => !/[\\\p{Cc}]/u.test(name));
    return names.filter((name) => this.info(path === '' ? name : `${path}/${name}`)).sort();
  }

  read(path: string): Uint8Array {
    // Not a Buffer, whose `slice` does not copy.
    return this.withFile(path, O_RDONLY, (file) => new Uint8Array(fs.readFileSync(file)));
  }

  /** If this fails, the file is as it was. */
  write(path: string, bytes: Uint8Array): void {
    const target = this.target(path);
    // Opening it also proves that the user may write to it.
    const old = lookAt(target) && this.withFile(path, O_WRONLY, (file) => fs.fstatSync(file));
    // A new file in its place would part it from its other names, and costs more than emptying it.
    const staysInPlace = old && (old.nlink > 1 || bytes.length === 0 || !isWritable(dirname(target)));
    if (staysInPlace) this.withFile(path, O_WRONLY, (file) => overwrite(file, old.size, bytes));
    else replaceFile(target, bytes, { durable: false });
  }

  writeAt(path: string, offset: number, bytes: Uint8Array): void {
    this.withFile(path, O_WRONLY | O_CREAT, (file) => writeAll(file, offset, bytes));
  }

  createDirectory(path: string): void {
    fs.mkdirSync(this.name(path));
  }

  remove(path: string): void {
    const name = this.name(path);
    if (fs.lstatSync(name).isDirectory()) fs.rmdirSync(name);
    else fs.unlinkSync(name);
  }

  rename(path: string, newPath: string): void {
    const newName = this.name(newPath);
    // The node believes that the name is free, but it cannot see everything.
    if (lookAt(newName) && !this.info(newPath)) throw Object.assign(new Error('taken'), { code: 'EEXIST' });
    fs.renameSync(this.name(path), newName);
  }

  private withFile<Result>(path: string, flags: number, use: (file: number) => Result): Result {
    const file = fs.openSync(this.target(path), flags | O_NOFOLLOW | O_NONBLOCK);
    try {
      if (!fs.fstatSync(file).isFile()) throw new Error('it is not a plain file');
      return use(file);
    } finally {
      fs.closeSync(file);
    }
  }

  /** The last name itself, in its real directory. */
  private name(path: string): string {
    const leaves = path.split('/');
    const isUnsafe = (leaf: string) => /^\.{0,2}$/.test(leaf) || (sep === '\\' && /[\\:]/.test(leaf));
    if (leaves.some(isUnsafe)) throw leadsOutside();
    const joined = join(this.root, ...leaves);
    return join(this.inside(fs.realpathSync.native(dirname(joined))), basename(joined));
  }

  /** What the path stands for, with no link left in it. It need not exist. */
  private target(path: string): string {
    if (path === '') return this.root;
    const name = this.name(path);
    if (!lookAt(name)?.isSymbolicLink()) return name;
    // Writing through a dangling link would create its target, wherever that is.
    if (!fs.existsSync(name)) throw new Error('it is a link that leads nowhere');
    return this.inside(fs.realpathSync.native(name));
  }

  private inside(real: string): string {
    const way = relative(this.root, real);
    if (isAbsolute(way) || way.split(sep)[0] === '..') throw leadsOutside();
    return real;
  }
}
