// Runs the built `backplane` command, as a user does. Only tests that import this cause a build.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { projectRoot } from '../support/outside.ts';

export const CLI = join(projectRoot, 'dist/node/cli.cjs');
export const BM_EXAMPLE = '/domain_examples/gpio_examples/bm_example';
export const BUILD_DEMO = `wd ${BM_EXAMPLE}; build_lib.sh; build_ddf.sh`;
export const DEMO = `${BUILD_DEMO}; aqdev /dev/bm -c bm_test`;
export const ENDLESS_LOOP = 'while ((true)) do args again >/dev/null; enddo';

const built = new Set();

export function ensureBuilt(...parts) {
  const missing = parts.filter((part) => !built.has(part));
  if (missing.length > 0) execFileSync(process.execPath, [join(projectRoot, 'scripts/build.js'), ...missing]);
  for (const part of missing) built.add(part);
}

/** Starts any program, which is killed if it outlives the test. `ended` gives its status, `output` and `errors`. */
export function start(command, words, { env = {}, cwd = undefined } = {}) {
  // Node reads such certificates at every start, and the product connects to nothing.
  const certificates = command === process.execPath ? { NODE_EXTRA_CA_CERTS: undefined } : {};
  const child = spawn(command, words, { cwd, env: { ...process.env, ...certificates, ...env } });
  onTestFinished(() => void child.kill('SIGKILL'));
  const chunks = { stdout: [], stderr: [] };
  for (const name of Object.keys(chunks)) child[name].on('data', (chunk) => chunks[name].push(chunk));
  child.stdin.on('error', () => {});
  const output = () => Buffer.concat(chunks.stdout).toString();
  const ended = once(child, 'close').then(([status]) => ({
    status,
    output: output(),
    errors: Buffer.concat(chunks.stderr).toString(),
    bytes: Buffer.concat(chunks.stdout),
  }));
  return { child, ended, output };
}

export function execute(command, words, { input = '', ...options } = {}) {
  const { child, ended } = start(command, words, options);
  child.stdin.end(input);
  return ended;
}

export function startBackplane(words, options = {}) {
  ensureBuilt('node');
  return start(process.execPath, [CLI, ...words], options);
}

export function backplane(words, options = {}) {
  ensureBuilt('node');
  return execute(process.execPath, [CLI, ...words], options);
}
