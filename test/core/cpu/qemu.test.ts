// Random programs and compiled ones, run by QEMU, by the interpreter and by the translator.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeWith, projectRoot, scratchFolder } from '../../support/outside.ts';
import { seededRandom } from '../../support/random.ts';
import { FLOAT_SNIPPETS } from './support/float-snippets.ts';
import { INTEGER_SNIPPETS } from './support/integer-snippets.ts';
import { buildProgram, C_RUNTIME, GCC, loadProgram, QEMU, runToExit, runUnderQemu } from './support/linux-program.ts';
import { DATA_BYTES, RECORD_BYTES, randomProgram } from './support/random-assembly.ts';

const ROUNDS = 5;
const SEEDS = Number(process.env.CPU_SEEDS ?? 2);

/** Compares in the order of execution, so that a failure shows the first snippet that went wrong. */
function expectSameRecords(actual, expected, snippets) {
  expect(expected.length).toBe(snippets.length * ROUNDS * RECORD_BYTES + DATA_BYTES);
  for (let index = 0; index < snippets.length * ROUNDS; index++) {
    const end = expected.length - DATA_BYTES - index * RECORD_BYTES;
    const [ours, theirs] = [actual, expected].map((output) => output.toString('hex', end - RECORD_BYTES, end));
    if (ours === theirs) continue;
    expect(ours.match(/.{1,8}/g), snippets[index % snippets.length].join('; ')).toEqual(theirs.match(/.{1,8}/g));
  }
  expect(actual.subarray(-DATA_BYTES)).toEqual(expected.subarray(-DATA_BYTES));
}

describeWith({ tools: [GCC, QEMU] }, 'against QEMU', () => {
  const seeds = Array.from({ length: SEEDS }, (_, index) => index + 1);
  for (const [name, kinds, count] of [
    ['integer', INTEGER_SNIPPETS, 1000],
    ['floating-point', FLOAT_SNIPPETS, 400],
  ]) {
    it.each(seeds)(`runs random ${name} program %i alike`, (seed) => {
      const folder = scratchFolder();
      const { source, snippets } = randomProgram(seededRandom(seed), kinds, count, ROUNDS);
      writeFileSync(join(folder, 'random.s'), source);
      const program = buildProgram(folder, [join(folder, 'random.s')]);
      // Within one of its blocks, QEMU 7.2 spoils the flags when the CCR is read.
      const expected = runUnderQemu(program, ['-singlestep']);
      expectSameRecords(runToExit(loadProgram(program, { translate: false })), expected, snippets);
      const rig = loadProgram(program, { eager: true });
      expectSameRecords(runToExit(rig), expected, snippets);
      expect(rig.processor.translated.instructions).toBeGreaterThan(count);
    });
  }

  it("runs GCC's code for the workload, nearly all of it translated", () => {
    const workload = join(projectRoot, 'test/bench/workload');
    const rig = loadProgram(buildProgram(scratchFolder(), [`${workload}.c`, C_RUNTIME], ['-O2']));
    expect(runToExit(rig).toString()).toBe(readFileSync(`${workload}.expected`, 'utf8'));
    expect(rig.processor.translated.instructions / rig.processor.instructionCount).toBeGreaterThan(0.99);
  });
});
