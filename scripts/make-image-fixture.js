// Writes the permanent test image for the present format: the sample driver, stopped in the middle of a DMA transfer.
// Run it once for each format. A fixture is never made again, since its worth lies in being old.
import { execFileSync, spawnSync } from 'node:child_process';
import { constants, copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';

const BUILD = 'wd /domain_examples/gpio_examples/bm_example; build_lib.sh; build_ddf.sh';
const TEST = 'wd /domain_examples/gpio_examples/bm_example; aqdev /dev/bm -c bm_test';
const STOPPED_AT_LIMIT = 4;
/** The sample's write and read take a tenth of a second each, so no step can jump over both. */
const STEP_SECONDS = '0.14';

function run(...words) {
  const { status, stderr } = spawnSync(process.execPath, ['dist/node/cli.cjs', 'run', ...words]);
  if (status !== 0 && status !== STOPPED_AT_LIMIT) throw new Error(`backplane run failed: ${stderr}`);
  return status;
}

const readEntry = (image, name) => JSON.parse(strFromU8(unzipSync(readFileSync(image))[name]));
const isInTransfer = (image) =>
  readEntry(image, 'state.json').machine.cards.some(({ transfer }) => transfer?.moved > 0);

execFileSync(process.execPath, ['scripts/build.js', 'node']);
const folder = mkdtempSync(join(tmpdir(), 'backplane-'));
try {
  const image = join(folder, 'node.dnode');
  run('--save', image, '-c', BUILD);
  const runALittle = (...words) => run(image, '--save', image, '--limit', STEP_SECONDS, ...words);
  for (let status = runALittle('-c', TEST); !isInTransfer(image); status = runALittle()) {
    if (status !== STOPPED_AT_LIMIT) throw new Error('The sample ended without being caught in a transfer.');
  }
  const target = process.argv[2] ?? `test/cli/fixtures/format-${readEntry(image, 'backplane.json').format}.dnode`;
  mkdirSync(dirname(target), { recursive: true });
  copyFileSync(image, target, constants.COPYFILE_EXCL);
  console.log(`Wrote ${target}`);
} finally {
  rmSync(folder, { recursive: true });
}
