// `npm run fuzz -- [--seconds N] [--seed N] [--case N] [TARGET...]`: see docs/limits.md. The campaign is bundled, so
// that it runs as fast as the product does, and runs in a thread with less stack and memory than the product has.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import { build } from 'vite';

const RESOURCES = { stackSizeMb: 1, maxOldGenerationSizeMb: 1024 };
const number = (fallback) => ({ type: 'string', default: fallback });
const options = { seconds: number('30'), seed: number('1'), patience: number('10'), case: { type: 'string' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const folder = mkdtempSync(join(tmpdir(), 'backplane-fuzz-'));
let thread;

/** Processor time, so that a busy machine makes no false hang. */
const secondsUsed = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

/** A thread that hangs or runs out of memory gives a fault, and the next request gets a new one. */
async function ask(request) {
  thread ??= new Worker(join(folder, 'campaign.mjs'), { resourceLimits: RESOURCES });
  const deadline = secondsUsed() + Number(values.patience);
  const patience = new AbortController();
  const watchdog = setInterval(() => secondsUsed() > deadline && patience.abort(), 200);
  try {
    thread.postMessage(request);
    return (await once(thread, 'message', { signal: patience.signal }))[0];
  } catch (error) {
    await thread.terminate();
    thread = undefined;
    return {
      fault: patience.signal.aborted ? `Case ${request.seed} had not ended after ${values.patience} s` : error.stack,
    };
  } finally {
    clearInterval(watchdog);
  }
}

/** Prints the first fault from each place. */
async function fuzz(name) {
  const tally = { cases: 0, deep: 0, faults: 0 };
  const places = new Set();
  for (const end = secondsUsed() + Number(values.seconds); secondsUsed() < end; tally.cases++) {
    const seed = Number(values.seed) + tally.cases;
    const { isDeep, fault } = await ask({ name, seed });
    if (isDeep) tally.deep++;
    if (!fault) continue;
    tally.faults++;
    process.exitCode = 1;
    const lines = fault.split('\n').map((line) => line.slice(0, 200));
    const place = lines.find((line) => line.includes('campaign.mjs')) ?? lines[0];
    if (!places.has(place)) console.log([`--case ${seed} ${name}`, ...lines.slice(0, 5)].join('\n'));
    places.add(place);
  }
  console.log(`${name}: ${tally.cases} cases, ${tally.deep} past the parser, ${tally.faults} faults`);
}

async function showCase(name) {
  const request = { name, seed: Number(values.case) };
  const made = await ask({ ...request, showsOnly: true });
  const { fault, shown } = await ask(request);
  console.log(`${shown || made.shown}\n${fault ?? 'No fault.'}`);
}

try {
  const ssr = fileURLToPath(new URL('campaign.ts', import.meta.url));
  const output = { entryFileNames: 'campaign.mjs', codeSplitting: false };
  const bundling = { ssr, outDir: folder, rolldownOptions: { output } };
  await build({ configFile: false, publicDir: false, logLevel: 'error', ssr: { noExternal: true }, build: bundling });
  const { names, fault } = await ask({});
  if (fault) throw new Error(fault);
  const isChosen = (name) => positionals.length === 0 || positionals.some((word) => `${name}-`.startsWith(`${word}-`));
  if (!names.some(isChosen)) throw new Error(`The targets are ${names.join(', ')}.`);
  for (const name of names.filter(isChosen)) await (values.case ? showCase(name) : fuzz(name));
} finally {
  await thread?.terminate();
  rmSync(folder, { recursive: true, force: true });
}
