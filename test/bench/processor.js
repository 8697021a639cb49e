// The processor against QEMU on workload.c, whole process against whole process: `node test/bench/processor.js`.
// It needs m68k-linux-gnu-gcc and qemu-m68k, and so Linux.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, runnerImport } from 'vite';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** User and system time of finished children, all threads included. Linux counts it in hundredths of a second. */
function childSeconds() {
  const fields = readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ');
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

function time(command, parameters) {
  const [cpu, wall] = [childSeconds(), performance.now()];
  const { status, stdout, stderr, error } = spawnSync(command, parameters, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${command} failed: ${error?.message ?? stderr}`);
  return { cpuSeconds: childSeconds() - cpu, wallSeconds: (performance.now() - wall) / 1000, stdout, stderr };
}

const best = (runs) => ({
  cpuSeconds: Math.min(...runs.map((run) => run.cpuSeconds)),
  wallSeconds: Math.min(...runs.map((run) => run.wallSeconds)),
});

/** The best of `repeats` runs of each, taken in turn. Throws if the two print different results. */
export async function measureProcessor({ flags = ['-O2', '-DSCALE=4'], repeats = 3 } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'backplane-bench-'));
  try {
    const { module: linux } = await runnerImport(here('../core/cpu/support/linux-program.ts'));
    const program = linux.buildProgram(folder, [here('workload.c'), linux.C_RUNTIME], flags);
    const output = { entryFileNames: 'run-bare.mjs' };
    const options = { ssr: here('run-bare.ts'), outDir: folder, emptyOutDir: false, rolldownOptions: { output } };
    await build({ configFile: false, publicDir: false, logLevel: 'error', build: options });
    const pairs = Array.from({ length: repeats }, () => [
      time(process.execPath, [join(folder, output.entryFileNames), program]),
      time(linux.QEMU, ['-cpu', 'm68020', program]),
    ]);
    if (pairs.some(([ours, qemu]) => ours.stdout !== qemu.stdout)) throw new Error('The output differs from QEMU.');
    const counts = JSON.parse(pairs[0][0].stderr);
    return { ...counts, backplane: best(pairs.map(([ours]) => ours)), qemu: best(pairs.map(([, qemu]) => qemu)) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[1] === here('processor.js')) {
  const flags = process.argv.slice(2);
  const { instructionCount, translated, backplane, qemu } = await measureProcessor(flags.length > 0 ? { flags } : {});
  const interpreted = instructionCount - translated.instructions;
  console.log(`${instructionCount} instructions, ${interpreted} of them interpreted; ${translated.regions} regions`);
  const row = (key) => ({
    Backplane: Number(backplane[key].toFixed(2)),
    QEMU: Number(qemu[key].toFixed(2)),
    ratio: Number((backplane[key] / qemu[key]).toFixed(2)),
  });
  console.table({ 'CPU seconds': row('cpuSeconds'), 'wall seconds': row('wallSeconds') });
}
