// What real Electron needs on a machine with no screen: a runtime, a display, and a home of its own.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { projectRoot, sharedPath } from '../support/outside.ts';

const downloaded = join(projectRoot, 'node_modules/electron/dist');
const ownRuntime = process.env.ELECTRON_OVERRIDE_DIST_PATH ?? [downloaded].find(existsSync);

/** For `describeWith`. */
export const ELECTRON_NEEDS = { tools: ['Xvfb'], shared: ownRuntime ? [] : ['electron-runtime'] };

export const SANDBOX_SWITCHES = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

/** The folder that holds `electron`. */
export const electronRuntime = () => ownRuntime ?? execFileSync(sharedPath('electron-runtime')).toString().trim();

/** The environment for a new display, which ends with the test. */
export async function startDisplay() {
  const words = ['-displayfd', '1', '-screen', '0', '1920x1080x24', '-nolisten', 'tcp'];
  const server = spawn('Xvfb', words, { stdio: ['ignore', 'pipe', 'ignore'] });
  onTestFinished(() => void server.kill());
  const [number] = await once(server.stdout, 'data');
  return { DISPLAY: `:${String(number).trim()}`, WAYLAND_DISPLAY: '' };
}

/** Electron's helpers outlive it for a moment, and would go on writing in its home while that is being removed. */
export async function killGroup(leader) {
  try {
    process.kill(-leader, 'SIGKILL');
    await sleep(200);
  } catch {
    // All have ended.
  }
}
