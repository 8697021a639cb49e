// The command must run the same whatever has become of the code cache that the build left beside it.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/outside.ts';
import { CLI, ensureBuilt, execute } from './backplane.ts';

function copyOfBuild() {
  ensureBuilt('node');
  const folder = join(scratchFolder(), 'node');
  cpSync(dirname(CLI), folder, { recursive: true });
  const named = (pattern) => readdirSync(folder).flatMap((name) => (pattern.test(name) ? join(folder, name) : []));
  const sayHi = () => execute(process.execPath, [join(folder, 'cli.cjs'), 'run', '-c', 'args hi']);
  return { named, sayHi };
}

it('has a cache of the worker, and does without it when it is cut short or gone', async () => {
  const { named, sayHi } = copyOfBuild();
  expect(named(/^main-worker\.cjs\.v8-/)).toHaveLength(1);
  const [gone, ...others] = named(/\.v8-/);
  rmSync(gone);
  for (const path of others) writeFileSync(path, readFileSync(path).subarray(0, 200));
  expect(await sayHi()).toMatchObject({ status: 0, output: 'hi\n', errors: '' });
});

it("reads no compiler, nor the engine of users' cards, until it is used", async () => {
  const { named, sayHi } = copyOfBuild();
  const lazyParts = named(/^lazy-.*\.cjs$/);
  expect(lazyParts).toHaveLength(4);
  for (const path of lazyParts) rmSync(path);
  expect(await sayHi()).toMatchObject({ status: 0, output: 'hi\n', errors: '' });
});
