// Examines mutants of the sample drivers, and checks those that nothing catches against survivors.json.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { examine } from './examine.ts';
import { controlOf, filesOf, mutantsOfSample, SAMPLES } from './samples.ts';
import survivors from './survivors.json' with { type: 'json' };

/** Enough to try every fault of any workload. */
const FULL_BUDGET = 5000;

/** A verdict is kept by the text of the whole sample, so the folder must be emptied when Backplane or a workload changes. */
async function verdictOn(mutant, budget, keep) {
  if (keep === undefined) return examine(mutant, budget);
  const digest = createHash('sha256').update(
    JSON.stringify([filesOf(mutant.folder), mutant.path, mutant.text, budget]),
  );
  const file = join(keep, `${digest.digest('hex')}.json`);
  if (!existsSync(file)) {
    mkdirSync(keep, { recursive: true });
    writeFileSync(file, JSON.stringify({ name: mutant.name, verdict: await examine(mutant, budget) }));
  }
  return JSON.parse(readFileSync(file, 'utf8')).verdict;
}

/** One of each sample in turn, so that a campaign that is broken off has treated them alike. */
function inTurns(lists) {
  const ranked = lists.flatMap((list) => list.map((mutant, rank) => ({ mutant, rank })));
  return ranked.sort((left, right) => left.rank - right.rank).map(({ mutant }) => mutant);
}

function disagreement({ name }, catcher) {
  const isJudged = Object.hasOwn(survivors.harmless, name);
  if (catcher === 'nothing') return isJudged ? [] : [`Not judged harmless, but it survived: ${name}`];
  return isJudged ? [`Judged harmless, but caught by ${catcher}: ${name}`] : [];
}

/** Gives whether the survivors are exactly those that are judged harmless. `count` is for each sample. */
export async function runCampaign({ folders, count, seed, budget, keep }) {
  const unknown = folders.find((folder) => !Object.hasOwn(SAMPLES, folder));
  if (unknown) throw new Error(`There is no sample ${unknown}; there are ${Object.keys(SAMPLES).join(', ')}.`);
  const samples = folders.length > 0 ? folders : Object.keys(SAMPLES);
  const alarms = [];
  for (const folder of samples) {
    const [catcher, how] = await verdictOn(controlOf(folder), budget, keep);
    if (catcher !== 'nothing') alarms.push(`${folder} is caught by ${catcher} with no mutation: ${how}`);
  }
  if (alarms.length > 0) throw new Error(alarms.join('\n'));
  const lists = samples.map((folder) => mutantsOfSample(folder, seed));
  const chosen = inTurns(lists.map((list) => list.slice(0, count)));
  console.log(`${chosen.length} of ${lists.flat().length} mutants`);
  const tally = {};
  const complaints = [];
  for (const mutant of chosen) {
    const sampled = await verdictOn(mutant, budget, keep);
    const isInDoubt = sampled[0] === 'nothing' && !Object.hasOwn(survivors.harmless, mutant.name);
    const [catcher, how = ''] = isInDoubt ? await verdictOn(mutant, FULL_BUDGET, keep) : sampled;
    tally[catcher] ??= { drop: 0, swap: 0, length: 0, flag: 0, all: 0 };
    tally[catcher][mutant.kind]++;
    tally[catcher].all++;
    console.log(`${`${catcher} ${how.split(':')[0]}`.padEnd(36)}${mutant.name}`);
    complaints.push(...disagreement(mutant, catcher));
  }
  console.table(tally);
  for (const complaint of complaints) console.error(complaint);
  return complaints.length === 0;
}
