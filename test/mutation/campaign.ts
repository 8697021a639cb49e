// Builds each mutant of a sample driver and sees what catches it, trying the cheapest check first.
import { Laboratory } from '../../main/core/debug/explorer/laboratory.ts';
import { NormalRun } from '../../main/core/debug/explorer/normal-run.ts';
import { Crew } from '../../main/core/debug/explorer/search/crew.ts';
import { Search } from '../../main/core/debug/explorer/search/search.ts';
import { TICKS_PER_SECOND } from '../../main/core/machine/clock.ts';
import { DomainNode } from '../../main/core/node.ts';
import { encodeText } from '../../main/core/support/text.ts';
import { assets } from '../../main/host/assets.ts';
import { inThisThread } from '../support/laboratory.ts';
import { seededRandom } from '../support/random.ts';
import { mutantsOf } from './mutants.ts';

const EXAMPLES = '/domain_examples/gpio_examples';
const SAMPLES = {
  bm_example: { device: 'bm', model: 'dn570' },
  bm_example_c: { device: 'bm', model: 'dn570' },
  mt_example: { device: 'mt0', model: 'dn570' },
  disk_example: { device: 'disk', model: 'dn570' },
  fb_example: { device: 'fb', model: 'dn570' },
  uart_example: { device: 'uart0', model: 'dn3000' },
  adc_example: { device: 'adc', model: 'dn3000' },
};
const LIMIT_TICKS = 30 * TICKS_PER_SECOND;
const PATIENCE = 5e6;

function allMutants(folders) {
  return Object.entries(assets.disk).flatMap(([path, source]) => {
    const [, folder, extension] = /gpio_examples\/(\w+)\/\w+_lib\.(pas|c)$/.exec(path) ?? [];
    if (!folders.includes(folder)) return [];
    return mutantsOf(source, extension === 'pas').map((mutant) => ({ ...mutant, folder, path }));
  });
}

function runNormally(node, terminal, folder, commands) {
  const run = new NormalRun(node.workbench, terminal, node.kernel.now + LIMIT_TICKS);
  node.input({ kind: 'open-shell', terminal, interactive: false, commands, workingDirectory: `${EXAMPLES}/${folder}` });
  let ending = 'running';
  while (ending === 'running') ending = run.advance(LIMIT_TICKS);
  return { ending, run };
}

/** Gives what caught it, and how. */
async function examine({ folder, path, text }, budget) {
  const { device, model } = SAMPLES[folder];
  const node = DomainNode.create(assets, { model, memoryMegabytes: 1 });
  node.input({ kind: 'write-file', pathname: path, bytes: encodeText(text) });
  if (runNormally(node, 1, folder, 'build_lib.sh; build_ddf.sh').ending !== 'finished') return ['compiler'];
  const { ending, run } = runNormally(node, 2, folder, `aqdev /dev/${device} -c ${folder.split('_')[0]}_test`);
  if (run.verifier.findings.length > 0) return ['verifier', run.verifier.findings[0].rule];
  if (ending !== 'finished') return ['test program', ending];

  const { state, notes } = run.origin;
  const laboratory = new Laboratory(DomainNode.fromSnapshot(assets, state).workbench, notes, { patience: PATIENCE });
  for (const [catcher, options] of Object.entries({ explorer: { depth: 1 }, faults: { depth: 0, faults: true } })) {
    const search = new Search(new Crew([inThisThread(laboratory)]), {
      budget,
      seed: 1,
      shard: { index: 1, count: 1 },
      ...options,
    });
    const { failures } = await search.run();
    if (failures.length > 0) return [catcher, failures[0].finding.rule];
  }
  return ['survived'];
}

export async function runCampaign({ folders, count, seed, budget }) {
  const unknown = folders.find((folder) => !Object.hasOwn(SAMPLES, folder));
  if (unknown) throw new Error(`There is no sample ${unknown}; there are ${Object.keys(SAMPLES).join(', ')}.`);
  const all = allMutants(folders.length > 0 ? folders : Object.keys(SAMPLES));
  // In random order, so that a campaign that is broken off is still a fair sample.
  const random = seededRandom(seed);
  const drawn = all.map((mutant) => ({ ...mutant, lot: random.uint32() }));
  const chosen = drawn.sort((left, right) => left.lot - right.lot).slice(0, count);
  console.log(`${chosen.length} of ${all.length} mutants`);
  const tally = {};
  for (const mutant of chosen) {
    const [catcher, how = ''] = await examine(mutant, budget);
    const { path, line, kind, change } = mutant;
    tally[catcher] ??= { drop: 0, swap: 0, length: 0, flag: 0 };
    tally[catcher][kind]++;
    console.log(`${`${catcher} ${how}`.padEnd(32)}${path.slice(EXAMPLES.length + 1)}:${line} ${kind}: ${change}`);
  }
  console.table(tally);
}
