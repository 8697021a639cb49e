// Portable programs, whose right output is whatever they print under GCC.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeWith, projectRoot, scratchFolder } from '../../../support/outside.ts';
import { GCC, GCC_AND_QEMU, outputOf, runC, runUnderGcc } from './run-c.ts';

const programs = join(import.meta.dirname, 'programs');

describeWith(GCC_AND_QEMU, 'portable C', () => {
  it.each(readdirSync(programs))('%s prints what it does under GCC', (name) => {
    const source = readFileSync(join(programs, name), 'latin1');
    expect(runC(source)).toBe(runUnderGcc(source));
  });
});

const workload = join(projectRoot, 'test/bench/workload.c');
const expected = () => readFileSync(workload.replace(/c$/, 'expected'), 'utf8');

it('runs the benchmark workload, compiled by cc', () => {
  expect(outputOf('cc workload -nmsgs; workload.bin', { 'workload.c': readFileSync(workload) })).toBe(expected());
});

describeWith({ tools: [GCC] }, 'the benchmark workload, compiled by GCC', () => {
  it('runs on a node', () => {
    const object = join(scratchFolder(), 'workload.o');
    execFileSync(GCC, ['-m68020', '-O2', '-c', workload, '-o', object]);
    const output = outputOf('bind workload.o -b workload -nmsgs; workload', { 'workload.o': readFileSync(object) });
    expect(output).toBe(expected());
  });
});
