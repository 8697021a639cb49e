// `npm run bench [-- --write] [-- NAME...]`: see docs/performance.md. It builds the product, and then has Vite load
// the benchmark, which shares the product's TypeScript contract.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { runnerImport } from 'vite';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const { values, positionals } = parseArgs({
  options: { write: { type: 'boolean' }, dist: { type: 'string' } },
  allowPositionals: true,
});
if (values.dist === undefined) execFileSync(process.execPath, [here('../../scripts/build.js')], { stdio: 'inherit' });
const { module } = await runnerImport(here('benchmark.ts'));
const dist = values.dist ?? here('../../dist');
process.exit(await module.runBenchmark({ names: positionals, write: values.write, dist }));
