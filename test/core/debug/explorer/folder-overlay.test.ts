import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FolderOverlay, preservingIn } from '../../../../main/core/debug/explorer/trial/folder-overlay.ts';
import { MountedFolder } from '../../../../main/host/mounted-folder.ts';
import { scratchFolder } from '../../../support/outside.ts';
import { seededRandom } from '../../../support/random.ts';

const PATHS = ['a', 'b', 'c', 'a/a', 'a/b', 'b/a', 'c/b', 'a/a/c'];

const treeOf = (folder, path = '') =>
  folder.info(path).kind === 'file'
    ? [...folder.read(path)]
    : Object.fromEntries(folder.list(path).map((name) => [name, treeOf(folder, path ? `${path}/${name}` : name)]));

/** A change that the node's file system would pass on, or nothing. */
function chooseChange(random, folder) {
  const [path, other] = [random.pick(PATHS), random.pick(PATHS)];
  const isFree = (name) => !folder.info(name) && folder.info(name.slice(0, -2))?.kind === 'directory';
  const bytes = Uint8Array.of(random.between(1, 255), random.between(1, 255));
  const kind = folder.info(path)?.kind;
  const choices = [
    (isFree(path) || kind === 'file') && ['write', path, bytes],
    kind === 'file' && ['writeAt', path, random.between(0, 4), bytes],
    isFree(path) && ['createDirectory', path],
    (kind === 'file' || (kind && folder.list(path).length === 0)) && ['remove', path],
    kind && isFree(other) && !other.startsWith(path) && ['rename', path, other],
  ].filter(Boolean);
  return choices.length > 0 ? random.pick(choices) : undefined;
}

it.each([1, 2, 3])('acts as a real folder does, from the state before the normal run changed it (seed %i)', (seed) => {
  const random = seededRandom(seed);
  const [mounted, twin] = [scratchFolder(), scratchFolder()];
  mkdirSync(join(mounted, 'a/a'), { recursive: true });
  for (const name of ['a/a/c', 'a/b', 'b']) writeFileSync(join(mounted, name), name);
  cpSync(mounted, twin, { recursive: true });
  const [host, oracle] = [new MountedFolder(mounted), new MountedFolder(twin)];
  const changeAll = (folders) => {
    for (let count = 0; count < 60; count++) {
      const [method, ...rest] = chooseChange(random, folders[0]) ?? [];
      if (method) for (const folder of folders) folder[method](...rest);
    }
  };

  const past = new FolderOverlay(host, new Map(), () => 0);
  changeAll([preservingIn(past, host)]);
  const afterNormalRun = treeOf(host);
  expect(afterNormalRun).not.toEqual(treeOf(oracle));
  const overlay = new FolderOverlay(host, past.layer, () => 0);
  expect(treeOf(overlay)).toEqual(treeOf(oracle));
  changeAll([oracle, overlay]);
  expect(treeOf(overlay)).toEqual(treeOf(oracle));
  expect(treeOf(host)).toEqual(afterNormalRun);
});
