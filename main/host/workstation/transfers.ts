// Import and export: copies of a file or a whole tree between the host and the node. Links are left out.

import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { FileEntry } from '../../../preload/contract/areas/files.ts';
import type { WorkerContract } from '../../../preload/contract/contract.ts';
import type { Calls } from '../../../preload/contract/define.ts';
import { LARGEST_FILE } from '../../core/os/files/content.ts';
import { joinPath } from '../../core/os/files/volume.ts';
import { counted } from '../../core/support/wording.ts';
import { MountedFolder } from '../mounted-folder.ts';
import { Refusal, refusalAbout } from '../refusal.ts';
import { type Ask, confirm } from './dialogs.ts';

type Node = Calls<WorkerContract>;

/** These give a sentence that says what was done, or undefined if the user cancelled. */
export async function importFiles(node: Node, ask: Ask, directory: string): Promise<string | undefined> {
  const source = await ask({ kind: 'file-or-folder', title: `Import into ${directory}`, suggestion: process.cwd() });
  if (source === undefined) return undefined;
  const pathname = joinPath(directory, basename(source));
  const taken = await node.describeFile({ pathname });
  if (taken && !(await confirm(ask, `${pathname} exists on the node. Replace it?`, 'Replace'))) return undefined;
  const copies = listCopies(source, pathname);
  for (const copy of copies) {
    if (copy.isFile) await node.writeFile({ pathname: copy.pathname, bytes: readFileSync(copy.source) });
    else if (!(await node.describeFile({ pathname: copy.pathname }))) {
      await node.createDirectory({ pathname: copy.pathname });
    }
  }
  return `Imported ${counted(copies.filter(({ isFile }) => isFile).length, 'file')} as ${pathname}.`;
}

/** Listed before anything is copied, since the copy may land inside its own source by way of /host. */
function listCopies(source: string, pathname: string): { source: string; pathname: string; isFile: boolean }[] {
  let names: string[];
  try {
    const stats = statSync(source);
    if (stats.size > LARGEST_FILE) throw new Refusal(`a file on the node holds at most ${LARGEST_FILE >> 20} MB`);
    if (stats.isFile()) return [{ source, pathname, isFile: true }];
    names = readdirSync(source, { withFileTypes: true })
      .filter((entry) => (entry.isFile() || entry.isDirectory()) && !/[\\\p{Cc}]/u.test(entry.name))
      .map(({ name }) => name);
  } catch (error) {
    throw refusalAbout(source, error);
  }
  const inside = names.flatMap((name) => listCopies(join(source, name), joinPath(pathname, name)));
  return [{ source, pathname, isFile: false }, ...inside];
}

export async function exportFiles(node: Node, ask: Ask, pathname: string): Promise<string | undefined> {
  const top = await node.describeFile({ pathname });
  if (!top) throw new Refusal(`${pathname}: there is no such file on the node`);
  const suggestion = join(process.cwd(), top.name || 'node');
  const target = await ask({ kind: 'save', title: `Export ${top.path}`, suggestion });
  if (target === undefined) return undefined;
  const merging = top.kind === 'directory' && existsSync(target);
  if (merging && !(await confirm(ask, `${target} exists. Replace the files in it?`, 'Replace'))) return undefined;

  const copies = await listTree(node, top, basename(target));
  for (const { entry, path } of copies) {
    const bytes = entry.kind === 'file' ? await node.readFile({ pathname: entry.path }) : undefined;
    try {
      // Writing as through a mount keeps every name inside the chosen folder.
      const folder = new MountedFolder(entry === top ? dirname(target) : target);
      const name = entry === top ? path : path.slice(path.indexOf('/') + 1);
      if (bytes) folder.write(name, bytes);
      else if (!folder.info(name)) folder.createDirectory(name);
    } catch (error) {
      throw refusalAbout(join(dirname(target), path), error);
    }
  }
  return `Exported ${counted(copies.filter(({ entry }) => entry.kind === 'file').length, 'file')} to ${target}.`;
}

async function listTree(node: Node, entry: FileEntry, path: string): Promise<{ entry: FileEntry; path: string }[]> {
  if (entry.kind === 'link') return [];
  const children = entry.kind === 'directory' ? await node.listDirectory({ pathname: entry.path }) : [];
  const trees = await Promise.all(children.map((child) => listTree(node, child, `${path}/${child.name}`)));
  return [{ entry, path }, ...trees.flat()];
}
