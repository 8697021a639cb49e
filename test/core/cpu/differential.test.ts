// The translator against the interpreter. Both run the same random loops, calls and switches, stop at the same random
// instructions, and suffer the same paging, breakpoints, device pages and changes to the code. Nothing may differ.
import { expect, it } from 'vitest';
import { userRegisters } from '../../../main/core/cpu/create-processor.ts';
import { PAGE_SIZE } from '../../../main/core/cpu/processor.ts';
import { seededRandom } from '../../support/random.ts';
import {
  ALIAS_DISTANCE,
  CODE,
  CODE_PAGES,
  OpenRig,
  randomContents,
  randomInstruction,
  randomiseRegisters,
} from './support/random-code.ts';
import { wordBytes } from './support/rig.ts';

const SEEDS = Number(process.env.CPU_SEEDS ?? 25);
const RUNS = 250;
const LEAVES_THE_PROGRAM = /^(b(?!tst|chg|clr|set|f)|db|fb|fdb|j|rt|callm|f?trap|chk|stop|illegal)|sr|sp/;

const long = (value) => [value >>> 16, value & 0xffff];

/** A piece is a number of words, and a function that writes them once every piece has its address. */
function randomPieces(random, count, routines) {
  const fixed = (words) => [words.length, () => words];
  const plain = () => {
    const { text, words } = randomInstruction(random);
    return LEAVES_THE_PROGRAM.test(text) ? plain() : fixed(words);
  };
  const anywhere = () => random.between(0, count - 1);
  const relative = (opcode, target = anywhere()) => [2, (own, here) => [opcode, (own[target] - here - 2) & 0xffff]];
  const data = () => random.between(0, 7);
  const caseTable = () => {
    const targets = Array.from({ length: 8 }, anywhere);
    // andi.w #7,d0; move.w (table,pc,d0.w*2),d0; jmp (table,pc,d0.w)
    const dispatch = [0x0240, 7, 0x303b, 0x0206, 0x4efb, 0x0002];
    return [14, (own, here) => [...dispatch, ...targets.map((target) => (own[target] - here - 12) & 0xffff)]];
  };
  const call = (routine = random.between(0, routines - 1)) => [
    3,
    (_, __, starts) => [0x4eb9, ...long(starts[routine])],
  ];
  // addq.w #1 to a word of the code, which often makes another valid instruction.
  const overwrite = (target = anywhere()) => [3, (own) => [0x5279, ...long(own[target])]];
  // Loads and stores of every size that overlap one another, through A5 and through A6, which may be the same place.
  const nearbyAccess = () => {
    const [size, base, offset] = [random.between(1, 3) << 12, random.pick([5, 6, 6]), random.between(0, 7)];
    const opcode = size | random.pick([(data() << 9) | 0x28 | base, (base << 9) | 0x140 | data()]);
    return fixed([opcode, offset + random.pick([0, 0, 0, ALIAS_DISTANCE])]);
  };
  const kinds = [
    [60, plain],
    [12, () => relative(0x6000 | (random.between(2, 15) << 8))],
    [2, () => relative(0x50c8 | (random.between(0, 15) << 8) | data())],
    [2, () => relative(0xf280 | random.between(0, 31))],
    [4, () => fixed([0x2f00 | data(), 0x202f | (data() << 9), 4, 0x201f | (data() << 9)])],
    [3, call],
    [random.pick([5, 100]), nearbyAccess],
    [2, () => fixed([0x2a4e])],
    [1, caseTable],
    [random.chance(0.2) ? 1 : 0, overwrite],
  ].flatMap(([weight, make]) => Array(weight).fill(make));
  return Array.from({ length: count }, () => random.pick(kinds)());
}

function randomProgram(random) {
  const routineCount = random.between(1, 4);
  const routines = Array.from({ length: routineCount }, () => [
    ...randomPieces(random, random.between(2, 30), routineCount),
    [1, () => [0x4e75]],
  ]);
  const main = [
    [2, (_, here, starts) => [0x6100, (starts[0] - here - 2) & 0xffff]],
    [1, () => [0x60fa]],
  ];
  const start = CODE + PAGE_SIZE - 2 * random.between(0, 150);
  let next = start;
  const addresses = [main, ...routines].map((pieces) =>
    pieces.map(([length]) => {
      next += 2 * length;
      return next - 2 * length;
    }),
  );
  const starts = addresses.slice(1).map(([first]) => first);
  const words = [main, ...routines].flatMap((pieces, routine) =>
    pieces.flatMap(([, write], index) => write(addresses[routine], addresses[routine][index], starts)),
  );
  return { start, bytes: wordBytes(words), addresses: addresses.flat() };
}

/** Something that the kernel or the debugger might do between runs, to be done to both machines. */
function randomDisturbance(random, programs, { touched }) {
  const program = random.pick(programs);
  const address = random.pick(program.addresses);
  const codePage = CODE + PAGE_SIZE * random.between(0, 1);
  const usedPage = Number.parseInt(random.pick(['read 0', ...touched].slice(-12)).split(' ')[1], 16);
  const change = (set) => (rig) => {
    rig[set].add(usedPage);
    rig.flushPage(usedPage);
  };
  const newWords = wordBytes(randomInstruction(random).words);
  const yields = random.chance(0.5);
  return random.pick([
    (rig) => rig.flushAllPages(),
    (rig) => {
      rig.flushAllPages();
      rig.processor.noteWrite(0, rig.processor.ram.length);
    },
    (rig) => rig.moveToNewFrame(codePage),
    (rig) => rig.poke(program.start, program.bytes),
    (rig) => rig.poke(address, newWords),
    (rig) => rig.processor.setBreakpoints([address]),
    (rig) => rig.processor.setBreakpoints([]),
    (rig) => {
      rig.onCycle = () => yields && rig.processor.yieldAfterInstruction();
    },
    change('absent'),
    change('absent'),
    change('uncached'),
    change('watchedPages'),
  ]);
}

function observe(rig, stop) {
  const { processor, touched, cycles } = rig;
  const { general, control, float, pc, sr } = processor.saveRegisters();
  const registers = [...general, ...control, ...new Int32Array(float.buffer)].join();
  return { stop, pc, sr, registers, count: processor.instructionCount, touched: [...touched].join(), cycles };
}

function compareRuns(seed) {
  const random = seededRandom(seed);
  const contents = randomContents(random);
  const rigs = [new OpenRig({ translate: false }, contents), new OpenRig({ eager: true }, contents)];
  const [reference, translated] = rigs;
  const both = (action) => rigs.map(action);
  const programs = [randomProgram(random), randomProgram(random)];
  both((rig) => rig.poke(programs[0].start, programs[0].bytes));
  let isLost = true;
  for (let run = 0; run < RUNS; run++) {
    if (isLost || random.chance(0.1)) {
      const registers = { ...randomiseRegisters(random, userRegisters()), pc: random.pick(programs[0].addresses) };
      both((rig) => rig.processor.loadRegisters(registers));
    }
    if (random.chance(0.1)) both(randomDisturbance(random, programs, reference));
    both((rig) => {
      rig.cycles = [];
    });
    const limit = reference.processor.instructionCount + random.between(1, random.pick([5, 100, 600]));
    const [expected, actual] = both((rig) => observe(rig, rig.processor.run(limit)));
    if (JSON.stringify(actual) !== JSON.stringify(expected))
      expect(actual, `seed ${seed}, run ${run}`).toEqual(expected);
    expect(Buffer.compare(translated.processor.ram, reference.processor.ram), `seed ${seed}, run ${run}`).toBe(0);
    both(({ absent, processor }) => {
      if (expected.stop.kind === 'page-fault') absent.clear();
      processor.stepOver = expected.stop.kind === 'breakpoint';
    });
    isLost = expected.stop.kind === 'exception' || expected.pc < CODE || expected.pc >= CODE + CODE_PAGES * PAGE_SIZE;
  }
  return translated.processor;
}

it('agrees with the interpreter at every stop', () => {
  const totals = { all: 0, translated: 0 };
  for (let seed = 1; seed <= SEEDS; seed++) {
    const processor = compareRuns(seed);
    totals.all += processor.instructionCount;
    totals.translated += processor.translated.instructions;
  }
  expect(totals.translated / totals.all).toBeGreaterThan(0.6);
}, 600_000);
