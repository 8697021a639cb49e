import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { MountedFolder } from '../../main/host/mounted-folder.ts';
import { exportFiles } from '../../main/host/workstation/transfers.ts';
import { TestNode } from '../support/node.ts';
import { scratchFolder } from '../support/outside.ts';
import { startNode } from './in-thread.ts';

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

  it("replaces a file's bytes, and keeps its mode and all its names", () => {
    const { folder, root } = setUp();
    const file = join(root, 'file');
    chmodSync(file, 0o751);
    folder.write('near', Buffer.from('through a link'));
    expect([readFileSync(file, 'utf8'), statSync(file).mode & 0o777]).toEqual(['through a link', 0o751]);
    linkSync(file, join(root, 'twin'));
    for (const text of ['short', 'longer than it was before']) {
      folder.write('file', Buffer.from(text));
      expect(readFileSync(join(root, 'twin'), 'utf8')).toBe(text);
    }
    expect(folder.list('')).toEqual(['file', 'near', 'twin']);
  });

  it("gives nothing away to a guest's names and links, or to a link that the guest has moved", () => {
    const { folder, root, sibling } = setUp();
    mkdirSync(join(root, 'deep/work-secret'), { recursive: true });
    mkdirSync(join(root, 'deep/er'));
    symlinkSync('../work-secret', join(root, 'deep/er/link'));
    const node = new TestNode();
    node.node.mount(folder);
    expect(node.run('mvf /host/deep/er/link /host/moved; crl out /host/../work-secret').errors).toBe('');
    for (const path of ['/host/moved', 'out', '/host/door', '/host/../work-secret', '/host/\\work-secret']) {
      expect(node.run(`catf '${path}/secret'`)).toMatchObject({ output: '', severity: 3 });
      expect(node.run(`args x >'${path}/new'`).severity).toBe(3);
    }
    expect(readdirSync(sibling)).toEqual(['secret']);
  });

  it('refuses a path that climbs, as an open stream in a forged image could hold', () => {
    const { folder, sibling } = setUp();
    const { node, kernel } = new TestNode();
    node.mount(folder);
    expect(() => kernel.host.writeAt('/host/../work-secret/new', 0, Uint8Array.of(1))).toThrow('leads outside');
    expect(readdirSync(sibling)).toEqual(['secret']);
  });

  it('keeps an export inside the chosen folder, though a link there leads next door', async () => {
    const { root, sibling } = setUp();
    const { call } = await startNode();
    for (const pathname of ['/user/out', '/user/out/door']) await call.createDirectory({ pathname });
    await call.writeFile({ pathname: '/user/out/door/new', bytes: Uint8Array.of(1) });
    const ask = async ({ kind, choices }) => (kind === 'save' ? root : choices[0]);
    await expect(exportFiles(call, ask, '/user/out')).rejects.toThrow(join(root, 'door'));
    expect(readdirSync(sibling)).toEqual(['secret']);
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
