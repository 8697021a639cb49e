// Set BACK_END_SEEDS to a number for a longer run.
import { expect, it } from 'vitest';
import { describeWith, scratchFolder } from '../../../support/outside.ts';
import { GCC, QEMU } from '../../cpu/support/linux-program.ts';
import { runRandomProgram } from './support/differential.ts';
import { STATE_SIZE } from './support/random-ir.ts';

const SEEDS = Array.from({ length: Number(process.env.BACK_END_SEEDS ?? 16) }, (_, index) => index + 1);

describeWith({ tools: [GCC, QEMU] }, 'random IR', () => {
  it.each(SEEDS)("leaves the same memory and makes the same volatile accesses as GCC's code: seed %i", (seed) => {
    const { gcc, ...variants } = runRandomProgram(scratchFolder(), seed);
    expect(gcc.memory).toHaveLength(STATE_SIZE * 2);
    expect(gcc.cycles).toBeInstanceOf(Array);
    for (const [name, outcome] of Object.entries(variants)) expect(outcome, name).toEqual(gcc);
  });
});
