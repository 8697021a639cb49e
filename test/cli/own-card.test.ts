// The built command with a user's controller: QuickJS must load in the worker and in the explorer's threads.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/outside.ts';
import { backplane, ensureBuilt } from './backplane.ts';

const FOLDER = '/domain_examples/own_controller';
const SOURCE = `assets/disk${FOLDER}/crc.js`;
const TEST = `aqdev /dev/crc0 -c ${FOLDER}/crc_test`;

it('takes a host file into an image, which needs that file no more, and explores with it', async () => {
  const [file, image] = ['my card.js', 'node.dnode'].map((name) => join(scratchFolder(), name));
  // The card's mistake shows only when the explorer makes it fail.
  const source = readFileSync(SOURCE, 'utf8').replace('if (state.failed) return;', 'if (state.failed) oops();');
  writeFileSync(file, source.replaceAll('\n', '\r\n'));
  const build = `wd ${FOLDER}; build_lib.sh; build_ddf.sh`;
  expect(await backplane(['run', '--card', file, '--memory', '1', '--save', image, '-c', build])).toMatchObject({
    status: 0,
  });
  rmSync(file);
  const { output, errors, status } = await backplane([
    'explore',
    image,
    '--faults',
    '--budget',
    '10',
    '--jobs',
    '2',
    '-c',
    TEST,
  ]);
  const line = source.slice(0, source.indexOf('oops')).split('\n').length;
  expect(output).toContain('crc_test: passed');
  expect(output + errors).toContain(`/user/my card.js:${line}: card-script: ReferenceError`);
  expect(status).toBe(3);
});

it("finds a file in the mounted folder or on the node's disk, and takes keys", async () => {
  const folder = scratchFolder();
  copyFileSync(SOURCE, join(folder, 'crc.js'));
  const mounted = await backplane(['run', '--mount', folder, '--card', 'crc.js:unit=5', '-c', 'lcard crc']);
  expect(mounted.output).toMatch(/-unit 5 .*\n +from \/host\/crc.js/);
  expect((await backplane(['run', '--card', `${FOLDER}/crc.js`, '-c', 'help crc'])).output).toContain(
    'Checksum engine',
  );
});

it('does not load QuickJS for a node with no such card', () => {
  ensureBuilt('node');
  // The build runs the sample driver, and leaves a code cache for each bundle that was loaded.
  const bundles = readdirSync('dist/node').filter((name) => /^lazy-(pascal|user-cards)/.test(name));
  expect(bundles.map((name) => name.replace(/\.v8-.*/, ' cache')).sort()).toEqual([
    'lazy-pascal.cjs',
    'lazy-pascal.cjs cache',
    'lazy-user-cards.cjs',
  ]);
});

it('refuses a file that is missing or wrong', async () => {
  const file = join(scratchFolder(), 'bad.js');
  const run = () => backplane(['run', '--card', file, '-c', 'args ran']);
  expect(await run()).toMatchObject({ status: 2, output: '', errors: expect.stringContaining('no file') });
  writeFileSync(file, '\n\nlet = = 1;');
  expect(await run()).toMatchObject({
    status: 2,
    output: '',
    errors: expect.stringContaining('bad.js:3: SyntaxError'),
  });
});
