// Random machine code of every kind, and a memory in which every address means something.
import { disassemble } from '../../../../main/core/cpu/disassemble.ts';
import { PAGE_SIZE } from '../../../../main/core/cpu/processor.ts';
import { Rig } from './rig.ts';

export const CODE = 0x1_0000;
export const CODE_PAGES = 4;
const DATA_FRAMES = 24;
/** Addresses this far apart are the same byte. */
export const ALIAS_DISTANCE = DATA_FRAMES * PAGE_SIZE;

const firstInstruction = (words) => {
  const { text, length } = disassemble((address) => words[address / 2], 0);
  return { text, words: words.slice(0, length / 2) };
};

/** Rare kinds, which uniformly random words would hardly ever hit: a base, and the bits that vary. */
const RARE_OPCODES = [
  [0xf200, 0x003f],
  [0xf200, 0x003f],
  [0xf200, 0x0000],
  [0xf200, 0x01ff],
  [0xe8c0, 0x073f],
  [0x4c00, 0x007f],
  [0x4880, 0x047f],
  [0x00c0, 0x0e3f],
  [0x0cfc, 0x0200],
  [0x4e40, 0x003f],
  [0x4000, 0x0fff],
  [0x8100, 0x5e8f],
  [0x8100, 0x4e4f],
  [0x0108, 0x0ec7],
  [0x06c0, 0x003f],
  [0x4840, 0x003f],
  [0x0000, 0x0fff],
];

/** A valid instruction, as its text and its words. */
export function randomInstruction(random) {
  const [base, varying] = random.chance(0.4) ? random.pick(RARE_OPCODES) : [0, 0xffff];
  const word = () => random.uint32() & random.pick([0xffff, 0xffff, 0xf9f7, 0x7c07, 0xf8ff, 0xfc00, 0x003f]);
  for (;;) {
    const instruction = firstInstruction([base | (random.uint32() & varying), ...Array.from({ length: 10 }, word)]);
    if (!instruction.text.startsWith('dc.w')) return instruction;
  }
}

/** Beyond the code, all pages share a few frames, so that any address at all can be used. */
export class OpenRig extends Rig {
  constructor(options, contents) {
    super(options, 256 * PAGE_SIZE);
    this.dataFrames = Array.from({ length: DATA_FRAMES }, () => this.newFrame());
    for (const [index, frame] of this.dataFrames.entries()) {
      this.processor.ram.set(contents.subarray(index * PAGE_SIZE, (index + 1) * PAGE_SIZE), frame);
    }
    for (let page = 0; page < CODE_PAGES; page++) this.frames.set(CODE + page * PAGE_SIZE, this.newFrame());
  }

  frameOf(page) {
    return this.frames.get(page) ?? this.dataFrames[(page / PAGE_SIZE) % DATA_FRAMES];
  }
}

export const randomContents = (random) =>
  new Uint8Array(Uint32Array.from({ length: (DATA_FRAMES * PAGE_SIZE) / 4 }, random.uint32).buffer);

export function randomiseRegisters(random, registers) {
  const nearPageEnd = () => random.between(100, 140) * PAGE_SIZE + random.between(-20, 8);
  const kinds = [random.uint32, nearPageEnd, nearPageEnd, () => random.between(-4, 70)];
  registers.general = registers.general.map(() => random.pick(kinds)());
  registers.float = registers.float.map(() => random.pick([0, -1.5, 1e300, 1 / 0, random.uint32() / 1000]));
  registers.sr = random.between(0, 31);
  return registers;
}
