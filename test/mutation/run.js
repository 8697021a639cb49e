// `npm run mutate -- [--count N] [--seed N] [--budget RUNS] [--keep DIR] [SAMPLE...]`: see docs/explorer.md. The campaign is bundled
// first, so that it runs as fast as the product does.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'vite';

const number = (fallback) => ({ type: 'string', default: fallback });
const options = { count: number('Infinity'), seed: number('1'), budget: number('150'), keep: { type: 'string' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });

const folder = mkdtempSync(join(tmpdir(), 'backplane-mutation-'));
try {
  const ssr = fileURLToPath(new URL('campaign.ts', import.meta.url));
  const bundling = { ssr, outDir: folder, rolldownOptions: { output: { entryFileNames: 'campaign.mjs' } } };
  await build({ configFile: false, publicDir: false, logLevel: 'error', ssr: { noExternal: true }, build: bundling });
  const { runCampaign } = await import(pathToFileURL(join(folder, 'campaign.mjs')).href);
  const { keep, ...texts } = values;
  const numbers = Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, Number(text)]));
  if (!(await runCampaign({ folders: positionals, keep, ...numbers }))) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
