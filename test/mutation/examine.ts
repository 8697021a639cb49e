// Builds one mutant and sees what catches it, trying the cheapest check first.
import { Laboratory } from '../../main/core/debug/explorer/laboratory.ts';
import { NormalRun } from '../../main/core/debug/explorer/normal-run.ts';
import { Crew } from '../../main/core/debug/explorer/search/crew.ts';
import { Search } from '../../main/core/debug/explorer/search/search.ts';
import { TICKS_PER_SECOND } from '../../main/core/machine/clock.ts';
import { DomainNode } from '../../main/core/node.ts';
import { FaultStatus } from '../../main/core/os/status/codes.ts';
import { encodeText } from '../../main/core/support/text.ts';
import { assets } from '../../main/host/assets.ts';
import { inThisThread } from '../support/laboratory.ts';
import { EXAMPLES, SAMPLES } from './samples.ts';
import { workloadOf } from './workloads.ts';

const LIMIT_TICKS = 30 * TICKS_PER_SECOND;
const SLICE_TICKS = TICKS_PER_SECOND / 100;
const PATIENCE = 1e6;

/** The first finding of the verifier ends it, since a mutant may then spin until the limit. */
function runNormally(node, terminal, folder, commands) {
  const run = new NormalRun(node.workbench, terminal, node.kernel.now + LIMIT_TICKS);
  node.input({ kind: 'open-shell', terminal, interactive: false, commands, workingDirectory: `${EXAMPLES}/${folder}` });
  let ending = 'running';
  while (ending === 'running' && run.verifier.findings.length === 0) ending = run.advance(SLICE_TICKS);
  return { ending, run };
}

function openLaboratory({ state, notes }, strict) {
  return new Laboratory(DomainNode.fromSnapshot(assets, state).workbench, notes, { patience: PATIENCE, strict });
}

/** Searches only as far as the first failure. */
async function firstFailure(laboratory, options) {
  let first = null;
  const judge = async (trial) => {
    if (!first && laboratory.judge(trial).length > 0) first = laboratory.tell(trial).findings.at(0)?.finding;
    crew.isCancelled = Boolean(first);
    return [];
  };
  const crew = new Crew([{ ...inThisThread(laboratory), judge }]);
  const { failures } = await new Search(crew, { seed: 1, shard: { index: 1, count: 1 }, ...options }).run();
  // The latest timing of each event is tried by a probe, not by `judge`.
  return first ?? failures.at(0)?.finding;
}

const describe = ({ rule, message }) => `${rule}: ${message}`;

function verdictOf({ ending, run }, program) {
  const [finding] = run.verifier.findings;
  if (finding) return ['verifier', describe(finding)];
  return ending === 'finished' ? undefined : [program, ending];
}

/** Gives what caught it, and how. */
export async function examine({ folder, path, text }, budget) {
  const { device, model, outlivesHolder } = SAMPLES[folder];
  const name = folder.split('_')[0];
  const node = DomainNode.create(assets, { model, memoryMegabytes: 1 });
  const write = (pathname, content) => node.input({ kind: 'write-file', pathname, bytes: encodeText(content) });
  write(path, text);
  if (runNormally(node, 1, folder, 'build_lib.sh; build_ddf.sh').ending !== 'finished') return ['compiler'];
  const byTest = verdictOf(runNormally(node, 2, folder, `aqdev /dev/${device} -c ${name}_test`), 'test program');
  if (byTest) return byTest;

  const { files, build } = workloadOf(name);
  for (const [leaf, content] of Object.entries(files)) write(`${EXAMPLES}/${folder}/${leaf}`, content);
  if (runNormally(node, 3, folder, build).ending !== 'finished')
    throw new Error(`The workload of ${name} does not build.`);
  if (outlivesHolder) {
    runNormally(node, 5, folder, `aqdev /dev/${device}`);
    node.input({ kind: 'signal', terminal: 5, status: FaultStatus.blast });
    node.run(node.kernel.now + SLICE_TICKS);
  }
  const { ending, run } = runNormally(node, 4, folder, 'workload.bin');
  const byWorkload = verdictOf({ ending, run }, 'workload');
  if (byWorkload) return byWorkload;

  const laboratory = openLaboratory(run.origin, true);
  const race = await firstFailure(laboratory, { depth: 1, budget });
  if (race) return ['other timings', describe(race)];
  // A strict search finds all that a plain one does, so a survivor is spared the plain one.
  const faults = { depth: 0, faults: true, budget };
  const strictly = await firstFailure(laboratory, faults);
  if (!strictly) return ['nothing'];
  const plainly = await firstFailure(openLaboratory(run.origin, false), faults);
  return plainly ? ['--faults', describe(plainly)] : ['--strict', describe(strictly)];
}
