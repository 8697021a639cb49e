// Tests that need an outside tool or the shared data folder declare it here, so that its absence is never silent.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { describe, it, onTestFinished } from 'vitest';

export const projectRoot = resolve(import.meta.dirname, '../..');

export const sharedPath = (path) => resolve(projectRoot, '../shared', path);

export const findTool = (name) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

/** Adds the tests that are too slow for every run. */
export const IS_THOROUGH = process.env.BACKPLANE_THOROUGH === '1';

/** `describe`, for tests that need `tools` on the PATH and `shared` files. Skips aloud without them; fails under CI. */
export function describeWith({ tools = [], shared = [] }, title, body) {
  const missing = [
    ...tools.filter((tool) => !findTool(tool)),
    ...shared.filter((path) => !existsSync(sharedPath(path))).map((path) => `../shared/${path}`),
  ];
  if (missing.length === 0) return describe(title, body);
  const reason = `needs ${missing.join(', ')}`;
  return it(title, (context) => {
    if (process.env.CI === 'true') throw new Error(`This test ${reason}.`);
    console.warn(`Skipped "${title}": it ${reason}.`);
    context.skip(reason);
  });
}

/** A folder that is removed when the running test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'backplane-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
