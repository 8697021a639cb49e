// Runs a few words of machine code, with a stack and a page of data.
import { A7 } from '../../../../main/core/cpu/processor.ts';
import { Rig, wordBytes } from './rig.ts';

export const START = 0x1000;
export const DATA = 0x2000;
export const STACK = 0x3400;

const NUMBERS = 'd0 d1 d2 d3 d4 d5 d6 d7 a0 a1 a2 a3 a4 a5 a6 a7'.split(' ');

/** `registers` is by name, such as `{ d0: 1, sr: 0x2000 }`. */
export function loadWords(words, { sr = 0, ...registers } = {}, options = {}) {
  const rig = new Rig(options);
  const { processor } = rig;
  rig.poke(START, wordBytes(words));
  rig.map(DATA, 2048);
  rig.map(STACK - 1024, 1024);
  processor.sr = sr;
  processor.general[A7] = STACK;
  for (const [name, value] of Object.entries(registers)) processor.general[NUMBERS.indexOf(name)] = value;
  processor.pc = START;
  return rig;
}

export const step = ({ processor }, count = 1) => processor.run(processor.instructionCount + count);
