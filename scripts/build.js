// Builds whichever parts of dist/ are out of date: all, or those named. Tests that need a build call this too,
// perhaps several at once, hence the lock.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lock } from 'proper-lockfile';
import { makeCodeCache } from './make-code-cache.js';

const SETTINGS = ['package.json', 'package-lock.json', 'vite.config.ts'];
const SOURCES = {
  node: ['main', 'preload', 'assets'],
  preload: ['preload'],
  renderer: ['renderer', 'preload', 'assets/icons'],
};

const filesUnder = (path) =>
  statSync(path).isDirectory() ? readdirSync(path).flatMap((name) => filesUnder(join(path, name))) : [path];

function fingerprint(paths) {
  const hash = createHash('sha256');
  for (const file of paths.filter(existsSync).flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
// A test runner's own setting would give React's slow development build.
process.env.NODE_ENV = 'production';
mkdirSync('dist', { recursive: true });
const release = await lock('dist', {
  lockfilePath: 'dist/.lock',
  stale: 30_000,
  retries: { retries: 1000, factor: 1, minTimeout: 200 },
});
try {
  for (const mode of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES)) {
    const stamp = join('dist', mode, '.built-from');
    const current = fingerprint([...SETTINGS, ...SOURCES[mode]]);
    if (existsSync(stamp) && readFileSync(stamp, 'utf8') === current) continue;
    const { build } = await import('vite');
    await build({ mode, configFile: 'vite.config.ts' });
    if (mode === 'node') {
      await build({ mode: 'threads', configFile: 'vite.config.ts' });
      await makeCodeCache('dist/node');
    }
    writeFileSync(stamp, current);
  }
} finally {
  await release();
}
