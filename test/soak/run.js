// `npm run soak [-- --minutes N --seed S --model NAME]`: see docs/testing.md. It builds the product, and then has Vite
// load the soak, which shares the product's TypeScript contract.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { runnerImport } from 'vite';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const { values } = parseArgs({
  options: {
    minutes: { type: 'string', default: '60' },
    seed: { type: 'string', default: '1' },
    model: { type: 'string', default: 'dn570' },
  },
});
const [minutes, seed] = [Number(values.minutes), Number(values.seed)];
if (!(minutes > 0) || !Number.isInteger(seed)) throw new Error('--minutes and --seed take numbers.');

execFileSync(process.execPath, [here('../../scripts/build.js'), 'node'], { stdio: 'inherit' });
const { module } = await runnerImport(here('report.ts'));
process.exit(await module.soakAndReport({ minutes, seed, model: values.model }));
