// A dead worker and a full disk, for a process that the test has started.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** The environment in which these work. */
export const UNLUCKY = { NODE_OPTIONS: `--require "${join(import.meta.dirname, 'mishaps.cjs')}"` };

export const killWorker = (child) => child.kill('SIGUSR2');

/** A limit on the size of files acts as a full disk does: one write comes short, and the next one fails. */
export const leaveRoom = (child, bytes) => execFileSync('prlimit', [`--pid=${child.pid}`, `--fsize=${bytes}:`]);
