// A full disk or a dead worker loses nothing that was saved.
import { linkSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { attempt } from '../../main/core/os/status/status.ts';
import { killWorker, leaveRoom, UNLUCKY } from '../support/mishaps.ts';
import { TestNode } from '../support/node.ts';
import { describeWith, scratchFolder } from '../support/outside.ts';
import { BM_EXAMPLE, backplane, startBackplane } from './backplane.ts';

/** A run that will save to its own image, and is waiting for commands. */
async function startRun() {
  const folder = scratchFolder();
  const image = join(folder, 'a.dnode');
  await backplane(['new', image]);
  const saved = readFileSync(image);
  const run = startBackplane(['run', image, '--save', image, '--mount', folder], { env: UNLUCKY });
  run.child.stdin.write('args ready\n');
  await expect.poll(run.output, { timeout: 60_000 }).toBe('ready\n');
  return { ...run, folder, image, isUnchanged: () => readFileSync(image).equals(saved) };
}

describeWith({ tools: ['prlimit'] }, "the host's disk, when it is full", () => {
  it('keeps the old image and the old mounted files, and the node goes on', async () => {
    const { child, ended, folder, image, isUnchanged } = await startRun();
    for (const name of ['plain', 'linked']) writeFileSync(join(folder, name), `${name} text\n`);
    linkSync(join(folder, 'linked'), join(folder, 'twin'));
    leaveRoom(child, 1000);
    const copies = ['plain', 'linked', 'new'].map((name) => `cpf ${BM_EXAMPLE}/bm_lib.pas ${name} -r\n`);
    child.stdin.end(`${copies.join('')}catf plain linked\n`);
    const { status, output, errors } = await ended;
    expect(output).toBe('ready\nplain text\nlinked text\n');
    expect(errors.match(/^\?\(cpf\) "\w+"/gm)).toHaveLength(3);
    expect(errors).toContain(`backplane: ${image}: file too large. The node is not saved, and no file has changed.`);
    expect([status, isUnchanged()]).toEqual([2, true]);
    expect(readdirSync(folder).sort()).toEqual(['a.dnode', 'linked', 'plain', 'twin']);
  });
});

it('a dead worker ends a run with the reason, and leaves its image', async () => {
  const { child, ended, isUnchanged } = await startRun();
  killWorker(child);
  const errors = 'backplane: the node has died (its thread has ended); no image has been changed\n';
  expect(await ended).toMatchObject({ status: 1, errors });
  expect(isUnchanged()).toBe(true);
});

it("the node's disk, when it is full, keeps what is on it, and works again once there is room", () => {
  const node = new TestNode({ files: { note: 'kept\n', 'p.pas': 'program p; begin end.' } });
  // Copies share their bytes, so this costs the host little.
  for (let size = 32 << 20; size >= 1; size >>= 1) {
    const content = { bytes: new Uint8Array(size), length: size };
    for (let count = 0; !attempt(() => node.files.write(`filler.${size}.${count}`, content)).failure; count++);
  }
  const big = `${BM_EXAMPLE}/bm_lib.pas`;
  for (const commands of [`cpf ${big} note -r`, `catf ${big} >>note`, 'pas p', 'crd d']) {
    expect(node.run(commands).errors).toContain('disk is full');
  }
  expect(() => node.write('note', new Uint8Array(5000))).toThrow('disk is full');
  expect(node.run('dlf filler?*; pas p >/dev/null; catf note').transcript).toBe('kept\n');
});
