import { copyFileSync, readdirSync, readFileSync, rmSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { decodeImage } from '../../main/core/image/image.ts';
import { describeWith, scratchFolder } from '../support/outside.ts';
import { seededRandom } from '../support/random.ts';
import { backplane, execute, startBackplane } from './backplane.ts';

const KILLS = Number(process.env.BACKPLANE_KILLS ?? 10);

const newImage = async (...options) => {
  const image = join(scratchFolder(), 'my nœud.dnode');
  expect(await backplane(['new', image, ...options])).toMatchObject({ status: 0, errors: '' });
  return image;
};

describe('images on the command line', () => {
  it('makes the node that the options describe, and never replaces a file', async () => {
    const image = await newImage('--model', 'dn660', '--memory', '2');
    const bytes = readFileSync(image);
    expect(decodeImage(bytes).state.machine.configuration).toMatchObject({ model: 'dn660', memoryBytes: 2 << 20 });
    expect(await backplane(['new', image])).toMatchObject({ status: 2, errors: expect.stringContaining('exists') });
    expect(readFileSync(image).equals(bytes)).toBe(true);
  });

  it('changes an image only with --save', async () => {
    const image = await newImage();
    await backplane(['run', image, '-c', 'args lost >note']);
    expect((await backplane(['run', image, '-c', 'catf note'])).status).toBe(1);
    await backplane(['run', image, '--save', image, '-c', 'args kept >note']);
    expect(await backplane(['run', image], { input: 'catf note\n' })).toMatchObject({ status: 0, output: 'kept\n' });
  });

  it('attaches no folder', async () => {
    const image = await newImage();
    const folder = scratchFolder();
    await backplane([
      'run',
      '--mount',
      folder,
      '--save',
      image,
      '--limit',
      '0.02',
      '-c',
      'while ((true)) do args x >f; enddo',
    ]);
    rmSync(join(folder, 'f'));
    expect((await backplane(['run', image, '--limit', '1'])).status).toBe(1);
    expect(readdirSync(folder)).toEqual([]);
  });

  it('finishes a stopped run before the next commands', async () => {
    const image = await newImage();
    const count = 'i := 0; while ((^i < 300)) do i := ((^i + 1)); args ^i; enddo';
    const first = await backplane(['run', '--limit', '0.005', '--save', image, '-c', `eon; ${count}`]);
    const second = await backplane(['run', image, '-c', 'args next']);
    const all = Array.from({ length: 300 }, (_, at) => `${at + 1}\n`).join('');
    expect([first.status, second.status]).toEqual([4, 0]);
    expect(first.output).toMatch(/^1\n/);
    expect(first.output + second.output).toBe(`${all}next\n`);
  });

  it('lets a shell that was reading its terminal go on', async () => {
    const image = await newImage();
    const input = `wd /tmp\n${'args x >/dev/null\n'.repeat(1000)}`;
    expect((await backplane(['run', '--limit', '0.005', '--save', image], { input })).status).toBe(4);
    expect(await backplane(['run', image], { input: 'wd\n' })).toMatchObject({ status: 0, output: '//node_2f/tmp\n' });
  });

  it('leaves a foreign or damaged file untouched', async () => {
    const image = await newImage();
    const cut = readFileSync(image).subarray(0, 2000);
    writeFileSync(image, cut);
    const damaged = await backplane(['run', image, '--save', image, '-c', 'args ran']);
    expect(damaged).toMatchObject({
      status: 2,
      output: '',
      errors: expect.stringContaining(`${image}: the image is damaged`),
    });
    expect(readFileSync(image).equals(cut)).toBe(true);
    writeFileSync(image, 'a letter');
    for (const words of [[image], ['--save', image]]) {
      const foreign = await backplane(['run', ...words, '-c', 'args ran']);
      expect(foreign).toMatchObject({ status: 2, errors: expect.stringContaining('not a Backplane node image') });
    }
    expect(readFileSync(image, 'utf8')).toBe('a letter');
  });

  it('keeps the work of both when two runs save to one image', async () => {
    const image = await newImage();
    const slow = startBackplane(['run', image, '--save', image]);
    slow.child.stdin.write('args slow >who; args ready\n');
    await expect.poll(slow.output, { timeout: 30_000 }).toContain('ready');
    await backplane(['run', image, '--save', image, '-c', 'args quick >who']);
    slow.child.stdin.end();
    const { status, errors } = await slow.ended;
    const beside = /this run's node is in (.*)/.exec(errors)[1];
    expect(status).toBe(2);
    expect((await backplane(['run', image, '-c', 'catf who'])).output).toBe('quick\n');
    expect((await backplane(['run', beside, '-c', 'catf who'])).output).toBe('slow\n');
  });

  it(`leaves the old image or the new one, whole, when killed while saving ${KILLS} times`, async () => {
    const folder = scratchFolder();
    const [original, image] = [await newImage(), join(folder, 'node.dnode')];
    const words = ['run', '--save', image, '-c', 'args changed >note'];
    await backplane(words);
    const versions = { old: readFileSync(original), new: readFileSync(image) };
    const random = seededRandom(5);
    const seen = { old: 0, new: 0 };
    for (let round = 0; round < KILLS; round++) {
      for (const name of readdirSync(folder)) rmSync(join(folder, name), { recursive: true });
      copyFileSync(original, image);
      // Taking the lock is the first thing that a save does to the folder. Each later step shows there too.
      const watcher = watch(folder);
      const { child, ended } = startBackplane(words);
      let stepsLeft = random.between(1, 6);
      await Promise.race([ended, new Promise((kill) => watcher.on('change', () => --stepsLeft === 0 && kill()))]);
      if (random.chance(0.3)) await sleep(random.between(0, 3));
      child.kill('SIGKILL');
      watcher.close();
      await ended;
      const version = Object.keys(versions).find((name) => versions[name].equals(readFileSync(image)));
      expect(version, `round ${round}`).toBeDefined();
      seen[version]++;
    }
    expect(Math.min(seen.old, seen.new), JSON.stringify(seen)).toBeGreaterThan(0);
    // The last victim may have left its lock behind.
    expect((await backplane(words)).status).toBe(0);
  }, 1_800_000);
});

describeWith({ tools: ['unzip'] }, 'an image and unzip', () => {
  it('gives back the files of the node', async () => {
    const image = await newImage();
    const folder = scratchFolder();
    await backplane(['run', '--save', image, '-c', 'crd work; args one >work/list; args two >>work/list']);
    expect((await execute('unzip', ['-q', image, '-d', folder])).status).toBe(0);
    expect(readFileSync(join(folder, 'files/user/work/list'), 'utf8')).toBe('one\ntwo\n');
  });
});
