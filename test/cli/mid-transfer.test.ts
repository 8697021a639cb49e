// Images saved in the middle of a DMA transfer: one made now, and the permanent one of each format.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { decodeImage } from '../../main/core/image/image.ts';
import { projectRoot, scratchFolder } from '../support/outside.ts';
import { backplane, execute } from './backplane.ts';

const FIXTURES = join(import.meta.dirname, 'fixtures');

async function expectToFinish(image) {
  const { cards } = decodeImage(readFileSync(image)).state.machine;
  expect(cards.some(({ transfer }) => transfer?.moved > 0)).toBe(true);
  const { status, output, errors } = await backplane(['run', image]);
  expect({ status, errors }).toEqual({ status: 0, errors: '' });
  expect(output).toMatch(/Read 102400 bytes\.\nbm_test passed\.\n.*released/is);
}

it('a run stopped by --limit in mid-transfer goes on when it is opened', async () => {
  const image = join(scratchFolder(), 'stopped.dnode');
  const made = await execute(process.execPath, ['scripts/make-image-fixture.js', image], { cwd: projectRoot });
  expect(made).toMatchObject({ status: 0, errors: '' });
  await expectToFinish(image);
}, 600_000);

for (const name of existsSync(FIXTURES) ? readdirSync(FIXTURES) : []) {
  it(`${name}, as an earlier release saved it, finishes its transfer`, () => expectToFinish(join(FIXTURES, name)));
}
