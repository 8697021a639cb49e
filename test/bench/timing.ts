// Clocks, and the programs that Backplane is compared with. CPU time comes from /proc, so this needs Linux.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/** Certificates or options for every Node process would slow `node -e 0`, and so flatter a ratio to it. */
const { NODE_EXTRA_CA_CERTS: _certificates, NODE_OPTIONS: _options, ...plainEnvironment } = process.env;

export { plainEnvironment };

export const isInstalled = (tool) => spawnSync('which', [tool]).status === 0;

/** Of all this process's threads, and of its finished children, which Linux counts in hundredths. */
function cpuSeconds() {
  const fields = readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ');
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6 + (Number(fields[13]) + Number(fields[14])) / 100;
}

/** Gives the work's `result`, and its `wall` and `cpu` seconds. */
export async function timed(work) {
  const [cpu, wall] = [cpuSeconds(), performance.now()];
  const result = await work();
  return { result, wall: (performance.now() - wall) / 1000, cpu: cpuSeconds() - cpu };
}

/** The middle one by wall time. */
export const median = (runs) => runs.toSorted((one, other) => one.wall - other.wall)[runs.length >> 1];
export const slowest = (runs) => runs.reduce((worst, run) => (run.wall > worst.wall ? run : worst));

/** The median run of each piece of work. They take turns, so that a busy moment of the host is no help to either. */
export async function inTurns(rounds, ...works) {
  const runs = works.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, work] of works.entries()) runs[index].push(await timed(work));
  }
  return runs.map(median);
}

export function execute(command, words, { cwd = undefined } = {}) {
  const options = { cwd, env: plainEnvironment, encoding: 'utf8', maxBuffer: 1 << 28 };
  const { status, stdout, stderr, error } = spawnSync(command, words, options);
  if (status !== 0)
    throw new Error(`${command} ${words.join(' ')} failed: ${error?.message ?? (stdout + stderr).slice(-500)}`);
  return { output: stdout, errors: stderr };
}

/** A fast run that gives the wrong answer is no result. */
export function expectOutput(actual, expected) {
  if (actual !== expected) throw new Error(`it printed "${actual.slice(0, 300)}", not "${expected.slice(0, 300)}"`);
}
