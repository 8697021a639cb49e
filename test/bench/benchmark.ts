// Runs the chosen measures one after another, and prints their rows as a table.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { code, compile } from './measures/compiler.ts';
import { explore, rebuild } from './measures/drivers.ts';
import { stepBack } from './measures/history.ts';
import { images } from './measures/images.ts';
import { pan } from './measures/pan.ts';
import { idle, start } from './measures/rest.ts';
import { timeline } from './measures/timeline.ts';
import { echo } from './measures/window.ts';
import { driver, library, pascal, processor, shell } from './measures/workloads.ts';
import { Product } from './product.ts';
import { formatTable, writeToDocs } from './report.ts';
import { isInstalled } from './timing.ts';

/** Each has the outside `tools` that it needs, and a function that gives its rows. */
const MEASURES = {
  processor,
  code,
  compile,
  start,
  rebuild,
  explore,
  'step-back': stepBack,
  images,
  idle,
  echo,
  timeline,
  pan,
  pascal,
  driver,
  library,
  shell,
};

async function rowsOf({ tools = [], measure }, dist) {
  const missing = tools.filter((tool) => !isInstalled(tool));
  if (missing.length > 0) throw new Error(`it needs ${missing.join(' and ')}`);
  const product = new Product(dist, mkdtempSync(join(tmpdir(), 'backplane-bench-')));
  try {
    return await measure(product);
  } finally {
    await product.close();
    rmSync(product.folder, { recursive: true, force: true });
  }
}

/** Gives the exit status. A missed target is a result; a measure that cannot be taken is a failure. */
export async function runBenchmark({ names, write, dist }) {
  const known = Object.keys(MEASURES);
  if (names.some((name) => !known.includes(name)) || (write && names.length > 0)) {
    console.error(`Give --write, or any of: ${known.join(' ')}`);
    return 2;
  }
  const rows = [];
  let failures = 0;
  for (const name of names.length > 0 ? names : known) {
    const startedAt = performance.now();
    try {
      rows.push(...(await rowsOf(MEASURES[name], dist)).map((row) => ({ name, ...row })));
      console.error(`Measured ${name} in ${((performance.now() - startedAt) / 1000).toFixed(0)} s.`);
    } catch (error) {
      failures++;
      rows.push({ name, title: 'Not measured' });
      console.error(`Could not measure ${name}: ${error.message}`);
    }
  }
  console.log(formatTable(rows));
  if (write) writeToDocs(rows);
  return failures > 0 ? 1 : 0;
}
