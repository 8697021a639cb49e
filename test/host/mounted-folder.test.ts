import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { MountedFolder } from '../../main/host/mounted-folder.ts';
import { scratchFolder } from '../support/outside.ts';

function setUp() {
  const outer = scratchFolder();
  const [root, sibling] = [join(outer, 'work'), join(outer, 'work-secret')];
  for (const path of [root, sibling]) mkdirSync(path);
  writeFileSync(join(sibling, 'secret'), 'secret');
  writeFileSync(join(root, 'file'), 'inside');
  const links = {
    near: 'file',
    far: '../work-secret/secret',
    door: sibling,
    dangling: '../work-secret/new',
    chain: 'dangling',
    loop: 'loop',
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(root, name));
  execFileSync('mkfifo', [join(root, 'pipe')]);
  return { folder: new MountedFolder(root), root, sibling };
}

describe('a mounted folder', () => {
  it('shows only files, and links that stay inside', () => {
    const { folder, root } = setUp();
    expect(folder.list('')).toEqual(['file', 'near']);
    folder.writeAt('near', 2, Buffer.from('SIDE!'));
    expect(readFileSync(join(root, 'file'), 'utf8')).toBe('inSIDE!');
  });

  it('removes a link and not its target', () => {
    const { folder } = setUp();
    folder.remove('near');
    expect(folder.list('')).toEqual(['file']);
  });

  it.each([
    'far',
    'door/secret',
    'door/new',
    'dangling',
    'chain',
    'loop',
    'pipe',
    '../work-secret/secret',
    'door/../x',
  ])('lets nothing through %s', (path) => {
    const { folder, sibling } = setUp();
    expect(folder.info(path)).toBeUndefined();
    expect(() => folder.read(path)).toThrow();
    expect(() => folder.write(path, Buffer.from('x'))).toThrow();
    expect(() => folder.writeAt(path, 0, Buffer.from('x'))).toThrow();
    expect(() => folder.createDirectory(path)).toThrow();
    expect(() => folder.rename('file', path)).toThrow();
    if (path.includes('/')) expect(() => folder.remove(path)).toThrow();
    expect(readdirSync(sibling)).toEqual(['secret']);
    expect(readFileSync(join(sibling, 'secret'), 'utf8')).toBe('secret');
  });
});
