// Where each register holds a value that will be needed. Instruction number n reads its operands at point 2n and
// writes its results at point 2n + 1, so a result may take the register of an operand that dies there.
import { FIRST_VIRTUAL, mentionsOf, numberBlocks, type Register, type RoutineCode } from '../instructions.ts';

/** Ascending pairs of a first point and the point after the last. */
export type Ranges = number[];

export interface Liveness {
  /** By register. */
  ranges: Ranges[];
  /** By register: an estimate of how often it is used. */
  weights: Float64Array;
  pointCount: number;
}

const TURNS_PER_LOOP = 8;
const DEEPEST_COUNTED = 6;

export const frequencyAt = (depth: number): number => TURNS_PER_LOOP ** Math.min(depth, DEEPEST_COUNTED);

/** The index of the first range that ends after the point. */
export function rangeAfter(ranges: Ranges, point: number): number {
  let low = 0;
  let high = ranges.length >> 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ranges[middle * 2 + 1] > point) high = middle;
    else low = middle + 1;
  }
  return low * 2;
}

export function covers(ranges: Ranges, point: number): boolean {
  const at = rangeAfter(ranges, point);
  return at < ranges.length && ranges[at] <= point;
}

/** For each virtual register that outlives a block, the blocks that read it before writing it, and that write it. */
function findCrossings({ blocks, allowed }: RoutineCode): Map<Register, { readers: number[]; writers: number[] }> {
  const crossings: ReturnType<typeof findCrossings> = new Map();
  const lastWrittenIn = new Int32Array(allowed.length).fill(-1);
  /** Pairs of register and block. */
  const writes: number[] = [];
  blocks.forEach(({ instructions }, index) => {
    for (const instruction of instructions) {
      const mentions = mentionsOf(instruction);
      for (let at = 0; at < mentions.readCount; at++) {
        const register = mentions.reads[at];
        if (register < FIRST_VIRTUAL || lastWrittenIn[register] === index) continue;
        const crossing = crossings.get(register);
        if (crossing) crossing.readers.push(index);
        else crossings.set(register, { readers: [index], writers: [] });
      }
      for (let at = 0; at < mentions.writeCount; at++) {
        const register = mentions.writes[at];
        if (lastWrittenIn[register] !== index) writes.push(register, index);
        lastWrittenIn[register] = index;
      }
    }
  });
  for (let at = 0; at < writes.length; at += 2) crossings.get(writes[at])?.writers.push(writes[at + 1]);
  return crossings;
}

/** For each block, the virtual registers live at its end: found by walking back from each use to the writes. */
function findLiveOut(code: RoutineCode): Register[][] {
  const { blocks } = code;
  const predecessors: number[][] = blocks.map(() => []);
  numberBlocks(blocks);
  for (const { index, successors } of blocks) {
    for (const successor of successors) predecessors[successor.index].push(index);
  }

  const liveOut: Register[][] = blocks.map(() => []);
  // Each holds, by block, the last register of which it was true.
  const writtenIn = new Int32Array(blocks.length);
  const liveInto = new Int32Array(blocks.length);
  const liveOutOf = new Int32Array(blocks.length);
  findCrossings(code).forEach(({ readers: pending, writers }, register) => {
    for (const index of writers) writtenIn[index] = register;
    for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
      if (liveInto[index] === register) continue;
      liveInto[index] = register;
      for (const from of predecessors[index]) {
        if (liveOutOf[from] === register) continue;
        liveOutOf[from] = register;
        liveOut[from].push(register);
        if (writtenIn[from] !== register) pending.push(from);
      }
    }
  });
  return liveOut;
}

/** A real register is taken to be live only within a block, which is all that selection asks of one. */
export function findLiveRanges(code: RoutineCode): Liveness {
  const { blocks, allowed } = code;
  const liveOut = findLiveOut(code);
  const ranges: Ranges[] = allowed.map(() => []);
  const weights = new Float64Array(allowed.length);
  const pointCount = blocks.reduce((total, { instructions }) => total + instructions.length * 2, 0);
  // The walk is backwards, so this is where each open range ends (zero for none), and ranges pile up in reverse.
  const liveUntil = new Int32Array(allowed.length);
  const close = (register: Register, start: number, end: number) => {
    const list = ranges[register];
    liveUntil[register] = 0;
    if (start === end) return;
    // Most registers have one range, and an array that has never grown is far smaller.
    if (list.length === 0) ranges[register] = [end, start];
    else if (list[list.length - 1] === end) list[list.length - 1] = start;
    else list.push(end, start);
  };

  let point = pointCount;
  for (let index = blocks.length - 1; index >= 0; index--) {
    const { instructions, depth } = blocks[index];
    const frequency = frequencyAt(depth);
    const opened = liveOut[index];
    for (const register of opened) liveUntil[register] = point;
    for (let number = instructions.length - 1; number >= 0; number--) {
      const instruction = instructions[number];
      point -= 2;
      // A value that is dead by now may have lost its register.
      if (instruction.op === 'note' && instruction.source?.kind === 'register') {
        if (liveUntil[instruction.source.register] === 0) instruction.source = undefined;
      }
      const mentions = mentionsOf(instruction);
      for (let at = 0; at < mentions.writeCount; at++) {
        const register = mentions.writes[at];
        weights[register] += frequency;
        close(register, point + 1, liveUntil[register] || point + 2);
      }
      for (let at = 0; at < mentions.readCount; at++) {
        const register = mentions.reads[at];
        weights[register] += frequency;
        if (liveUntil[register] > 0) continue;
        liveUntil[register] = point + 1;
        opened.push(register);
      }
    }
    for (const register of opened) {
      if (liveUntil[register] > 0) close(register, point, liveUntil[register]);
    }
  }
  for (const list of ranges) list.reverse();
  return { ranges, weights, pointCount };
}
