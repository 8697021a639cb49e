// Runs a soak for some minutes, prints its samples as they come, and gives the verdict.
import { judge } from './flatness.ts';
import { Soak } from './soak.ts';

const SAMPLE_COUNT = 120;
const LEAST_SAMPLE_MINUTES = 0.25;

const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(1)} MB`;
const sizeOf = (name, bytes) => (name === 'state' ? `${(bytes / 1024).toFixed(1)} KB` : megabytes(bytes));
const total = (counts) => Object.values(counts).reduce((sum, count) => sum + count, 0);

function describeSample(sample) {
  const sizes = ['heap', 'buffers', 'rss', 'state'].map((name) => `${name} ${sizeOf(name, sample[name])}`);
  const full = [sample.isHistoryFull && 'history full', sample.isTimelineFull && 'timeline full'].filter(Boolean);
  return [`${sample.minute.toFixed(1)} min`, `${sample.actions} actions`, ...sizes, ...full].join(', ');
}

function describeTrend({ name, earlier, later, allowed }) {
  const [from, to, most] = [earlier, later, allowed].map((bytes) => sizeOf(name, bytes));
  return `${name}: ${from}, then ${to}; ${most} more is allowed`;
}

async function takeSamples(soak, minutes) {
  const started = performance.now();
  const minute = () => (performance.now() - started) / 60_000;
  const samples = [];
  while (minute() < minutes) {
    const due = minute() + Math.max(LEAST_SAMPLE_MINUTES, minutes / SAMPLE_COUNT);
    while (minute() < due) await soak.perform();
    samples.push({ ...(await soak.measure()), minute: minute(), actions: total(soak.counts) });
    console.log(describeSample(samples.at(-1)));
  }
  return samples;
}

/** Gives the exit status. */
export async function soakAndReport({ minutes, seed, model }) {
  console.log(`Soaking a ${model} for ${minutes} minutes, with seed ${seed}.`);
  const soak = await Soak.start({ seed, model });
  try {
    await soak.doEachAction();
    const earlier = await soak.measureResidue();
    console.log(`The residue is ${megabytes(earlier)}.`);
    const samples = await takeSamples(soak, minutes);
    const { trends, objection } = judge(samples, { earlier, later: await soak.measureResidue() });
    for (const [name, count] of Object.entries(soak.counts)) console.log(`${name}: ${count}`);
    for (const trend of trends) console.log(describeTrend(trend));
    console.log(objection ? `Failed: ${objection}.` : 'Passed: flat memory, no host exception, never stuck.');
    return objection ? 1 : 0;
  } catch (error) {
    console.log(`Failed after ${total(soak.counts)} actions:`, error.message, error.cause?.stack ?? '');
    return 1;
  } finally {
    soak.close();
  }
}
