// When code is translated, kept and dropped. That translated code does the right thing is in differential.test.ts.
import { expect, it } from 'vitest';
import { D0 } from '../../../main/core/cpu/processor.ts';
import { wordBytes } from './support/rig.ts';
import { DATA, loadWords, STACK, START, step } from './support/words.ts';

const WARM_UP = 200_000;

/** addq.l #amount,d0; bra back. */
const counting = (amount) => [0x5080 | (amount << 9), 0x60fc];

function warmed(words, registers) {
  const rig = loadWords(words, registers);
  step(rig, WARM_UP);
  return rig;
}

/** Runs on, and tells what that added. */
function progress(rig, count) {
  const { general, translated } = rig.processor;
  const before = { ...translated, d0: general[D0] };
  expect(step(rig, count)).toEqual({ kind: 'limit' });
  const share = (translated.instructions - before.instructions) / count;
  return { d0: general[D0] - before.d0, regions: translated.regions - before.regions, share };
}

it('does not translate a short run', () => {
  expect(progress(loadWords(counting(1)), 5000)).toEqual({ d0: 2500, regions: 0, share: 0 });
});

it('keeps a translation through a checkpoint restore and a move to another frame', () => {
  const rig = warmed(counting(1));
  rig.processor.flushAllPages();
  rig.processor.noteWrite(0, rig.processor.ram.length);
  expect(progress(rig, 1000)).toEqual({ d0: 500, regions: 0, share: 1 });
  rig.moveToNewFrame(START);
  expect(progress(rig, 1000)).toEqual({ d0: 500, regions: 0, share: 1 });
});

it('keeps translations of two programs at one address', () => {
  const rig = warmed(counting(1));
  rig.poke(START, wordBytes(counting(3)));
  expect(progress(rig, WARM_UP)).toMatchObject({ d0: (3 * WARM_UP) / 2, regions: 1 });
  for (const amount of [1, 3, 1]) {
    rig.poke(START, wordBytes(counting(amount)));
    expect(progress(rig, 1000)).toEqual({ d0: 500 * amount, regions: 0, share: 1 });
  }
});

it('sees the guest overwrite translated code through another address', () => {
  // addq.l #1,d0; move.w d1,(a0); bra back
  const rig = warmed([0x5280, 0x3081, 0x60fa], { a0: DATA, d1: counting(5)[0] });
  rig.processor.pc = START;
  rig.frames.set(DATA, rig.frames.get(START));
  rig.flushPage(DATA);
  expect(progress(rig, 300).d0).toBe(1 + 5 * 99);
});

it('sees a store through another address of the same frame', () => {
  // clr.l (a0); move.l d1,(1024,a0); add.l (a0),d0; bra back
  const rig = loadWords([0x4290, 0x2141, 1024, 0xd090, 0x60f6], { a0: DATA, d1: 3 });
  rig.frames.set(DATA + 1024, rig.frames.get(DATA));
  step(rig, WARM_UP);
  expect(progress(rig, 400)).toMatchObject({ d0: 300, share: 1 });
});

it('translates the accesses of a loop whose operand lies across two pages', () => {
  // addq.l #1,(a0); move.l (a0),d0; bra back
  const rig = warmed([0x5290, 0x2010, 0x60fa], { a0: DATA + 1023 });
  expect(progress(rig, 30_000)).toMatchObject({ d0: 10_000, share: expect.closeTo(1, 2) });
});

it('does not translate a loop over and over because its page is watched', () => {
  const rig = warmed([0x5290, 0x5280, 0x60fa], { a0: DATA }); // addq.l #1,(a0); addq.l #1,d0; bra back
  rig.watchedPages.add(DATA);
  rig.flushPage(DATA);
  expect(progress(rig, 30_000).regions).toBeLessThan(3);
  expect(rig.cycles).toHaveLength(20_000);
});

it('keeps the stack fast when a stub on it is called all the time', () => {
  // Fifty turns of move.l d0,-(sp); addq.l #4,sp; dbf; then jsr (a0) and round again.
  const rig = loadWords([0x7231, 0x2f00, 0x588f, 0x51c9, 0xfffa, 0x4e90, 0x60f2], { a0: STACK - 4, a7: STACK - 4 });
  rig.poke(STACK - 4, wordBytes([0x5280, 0x4e75]));
  step(rig, 5 * WARM_UP);
  expect(progress(rig, 155_000)).toMatchObject({ d0: 1000, share: expect.closeTo(0.98, 1) });
});

it('stops at a breakpoint that is set in translated code', () => {
  const rig = warmed(counting(1));
  rig.processor.setBreakpoints([START + 2]);
  expect(step(rig, 1000)).toEqual({ kind: 'breakpoint' });
  expect(rig.processor).toMatchObject({ pc: START + 2, instructionCount: WARM_UP + 1 });
});
