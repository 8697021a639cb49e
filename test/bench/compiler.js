// `cc` against GCC, in the code it makes and the time it takes: `node test/bench/compiler.js`.
// The work is in measure-compiler.ts, which is bundled first so that it runs as the product does.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'vite';

const folder = mkdtempSync(join(tmpdir(), 'backplane-bench-'));
try {
  const ssr = join(fileURLToPath(import.meta.url), '../measure-compiler.ts');
  const bundling = { ssr, outDir: folder, rolldownOptions: { output: { entryFileNames: 'measure.mjs' } } };
  await build({ configFile: false, publicDir: false, logLevel: 'error', ssr: { noExternal: true }, build: bundling });
  const { measureCode, measureTime } = await import(pathToFileURL(join(folder, 'measure.mjs')).href);
  const workload = join(ssr, '../workload.c');
  console.table(measureTime(workload, folder));
  console.table(measureCode(workload, folder));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
