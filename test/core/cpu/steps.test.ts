// SingleStepTests' cases, recorded from MAME's microcoded processor.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { createProcessor, userRegisters } from '../../../main/core/cpu/create-processor.ts';
import { Slot } from '../../../main/core/cpu/state.ts';
import { describeWith, sharedPath } from '../../support/outside.ts';

const BUS_MASK = 0xff_ffff;
const USP = Slot.usp - Slot.floatCondition;
const ISP = Slot.isp - Slot.floatCondition;

function runCase(processor, writtenPages, { before, after, ram, written, srMask = 0xffff }) {
  const registers = userRegisters();
  const [usp, ssp, sr, pc] = before.slice(15);
  registers.general.set([...before.slice(0, 15), sr & 0x2000 ? ssp : usp]);
  registers.control[USP] = usp;
  registers.control[ISP] = ssp;
  processor.loadRegisters({ ...registers, sr, pc });
  for (const [address, byte] of ram) processor.ram[address] = byte;
  processor.flushAllPages();
  writtenPages.clear();

  const stop = processor.run(processor.instructionCount + 1);

  const { general, control } = processor.saveRegisters();
  const stacks = processor.sr & 0x2000 ? [control[USP], general[15]] : [general[15], control[ISP]];
  const state = [...general.slice(0, 15), ...stacks, processor.sr & srMask, processor.pc].map((value) => value >>> 0);
  const memory = [...new Map([...ram, ...written])];
  const actual = { stop: stop.kind, state, memory: memory.map(([address]) => [address, processor.ram[address]]) };
  for (const [address] of memory) processor.ram[address] = 0;
  const strayWrites = [...writtenPages].some((page) => processor.ram.subarray(page, page + 1024).some(Boolean));
  const expected = { stop: 'limit', state: [...after.slice(0, 17), after[17] & srMask, after[18]], memory };
  return !strayWrites && JSON.stringify(actual) === JSON.stringify(expected);
}

describeWith({ shared: ['data/m68k-steps.jsonl.gz'] }, 'single steps', () => {
  it('gives the recorded registers and memory in every case', () => {
    const lines = gunzipSync(readFileSync(sharedPath('data/m68k-steps.jsonl.gz')))
      .toString()
      .trim()
      .split('\n');
    const writtenPages = new Set();
    const translate = (address, access) => {
      const page = address & BUS_MASK & -1024;
      if (access === 'write') writtenPages.add(page);
      return page;
    };
    const processor = createProcessor(BUS_MASK + 1, { translate });
    const failures = lines.map((line) => JSON.parse(line)).filter((step) => !runCase(processor, writtenPages, step));
    expect(lines).toHaveLength(11_415);
    expect(failures.map(({ name }) => name)).toEqual([]);
  });
});
