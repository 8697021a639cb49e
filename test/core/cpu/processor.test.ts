// What QEMU's user mode cannot show: exceptions, bus cycles and supervisor state. Values follow Motorola's manuals.
import { describe, expect, it } from 'vitest';
import { A0, A7, D0, D1, Vector } from '../../../main/core/cpu/processor.ts';
import { wordBytes } from './support/rig.ts';
import { DATA, loadWords, STACK, START, step } from './support/words.ts';

const SUPERVISOR = 0x2000;
const NOP = 0x4e71;

describe('exceptions', () => {
  it.each([
    ['trap #5', [0x4e45], Vector.trap + 5],
    ['divu.w d1,d0', [0x80c1], Vector.zeroDivide],
    ['divs.l d1,d0', [0x4c41, 0x0800], Vector.zeroDivide],
    ['chk.l d1,d0', [0x4101], Vector.chk],
    ['trapv', [0x4e76], Vector.trapV],
    ['trapne.w #1', [0x56fa, 1], Vector.trapV],
    ['ftrapt', [0xf27c, 0x000f], Vector.trapV],
  ])('%s is counted and leaves the program counter past it', (_, words, vector) => {
    const rig = loadWords(words, { d0: 7, sr: 2 });
    expect(step(rig)).toEqual({ kind: 'exception', vector, instructionAddress: START });
    expect(rig.processor).toMatchObject({ pc: START + 2 * words.length, instructionCount: 1 });
    expect(rig.processor.general[D0]).toBe(7);
  });

  it.each([
    ['illegal', [0x4afc], Vector.illegalInstruction],
    ['lea d0,a0', [0x41c0], Vector.illegalInstruction],
    ['line A', [0xa000], Vector.lineA],
    ['a 68851 instruction', [0xf000, 0x2400], Vector.lineF],
    ["the 68040's fsadd", [0xf200, 0x0062], Vector.lineF],
    ['move (sp)+,sr', [0x46df], Vector.privilegeViolation],
    ['move sr,d0', [0x40c0], Vector.privilegeViolation],
    ['rte', [0x4e73], Vector.privilegeViolation],
  ])('%s changes nothing', (_, words, vector) => {
    const rig = loadWords(words);
    const before = rig.processor.saveRegisters();
    expect(step(rig)).toEqual({ kind: 'exception', vector, instructionAddress: START });
    expect(rig.processor.saveRegisters()).toEqual(before);
    expect(rig.processor.instructionCount).toBe(0);
  });

  it('raises an address error at an odd program counter', () => {
    const rig = loadWords([0x4ed0], { a0: START + 1 }); // jmp (a0)
    expect(step(rig, 2)).toEqual({ kind: 'exception', vector: Vector.addressError, instructionAddress: START + 1 });
  });

  it.each([
    [0x8000, START],
    [0x4000, START + 2],
  ])('traces with SR %i', (sr, instructionAddress) => {
    const rig = loadWords([NOP, 0x60fc], { sr });
    expect(step(rig, 5)).toEqual({ kind: 'exception', vector: Vector.trace, instructionAddress });
  });

  it('sets V and keeps the register when the most negative number is divided by -1', () => {
    for (const words of [[0x81c1], [0x4c41, 0x0800]]) {
      const rig = loadWords(words, { d0: 0x8000_0000, d1: -1 });
      step(rig);
      expect([rig.processor.general[D0], rig.processor.sr & 3]).toEqual([-0x8000_0000, 2]);
    }
  });
});

describe('bus cycles', () => {
  function onDevice(words, registers = {}) {
    const rig = loadWords(words, { a0: DATA, ...registers });
    rig.uncached.add(DATA).add(DATA + 1024);
    return rig;
  }

  it.each([
    ['clr.w (a0)', [0x4250], 'write 0 2'],
    ['st (a0)', [0x50d0], 'write 0 1'],
    ['move ccr,(a0)', [0x42d0], 'write 0 2'],
    ['bset #1,(a0)', [0x08d0, 1], 'read 0 1, write 0 1'],
    ['tst.l (1,a0)', [0x4aa8, 1], 'read 1 4'],
    ['tst.l (1022,a0)', [0x4aa8, 1022], 'read 1022 2, read 1024 2'],
    ['movem.w (a0),d0-d1', [0x4c90, 3], 'read 0 2, read 2 2'],
    ['bftst (a0){9:7}', [0xe8d0, 0x0247], 'read 1 1'],
    ['bfset (a0){4:8}', [0xeed0, 0x0108], 'read 0 2, write 0 2'],
    ['bftst (a0){4:16}', [0xe8d0, 0x0110], 'read 0 2, read 2 1'],
    ['bftst (a0){1:32}', [0xe8d0, 0x0040], 'read 0 4, read 4 1'],
  ])('%s', (_, words, cycles) => {
    const rig = onDevice(words);
    step(rig);
    expect(rig.cycles.map(({ kind, address, size }) => `${kind} ${address - DATA} ${size}`).join(', ')).toBe(cycles);
  });

  it('shows the current instruction inside a cycle, and yields after it', () => {
    const rig = onDevice([NOP, 0x3080, NOP], { d0: -2 }); // move.w d0,(a0)
    rig.onCycle = () => rig.processor.yieldAfterInstruction();
    expect(step(rig, 3)).toEqual({ kind: 'limit' });
    expect(rig.cycles).toMatchObject([{ pc: START + 2, instructionCount: 1, value: 0xfffe }]);
    expect(rig.processor.pc).toBe(START + 4);
  });

  it.each([
    [0x3018, 'read'],
    [0x30c0, 'write'],
  ])('undoes %i when nothing answers', (opcode, access) => {
    const rig = onDevice([opcode]);
    rig.dead.add(DATA);
    const before = rig.processor.saveRegisters();
    expect(step(rig)).toEqual({ kind: 'bus-timeout', address: DATA, access });
    expect(rig.processor.saveRegisters()).toEqual(before);
  });
});

describe('instructions that QEMU lacks', () => {
  const [Z, C] = [4, 1];

  it.each([
    ['a signed word range', 0x02d0, [-5, 5], { d1: 0x1234_ffff }, 0],
    ['on a bound', 0x02d0, [-5, 5], { d1: 5 }, Z],
    ['above it', 0x02d0, [-5, 5], { d1: 6 }, C],
    ['an unsigned word range', 0x02d0, [0x7000, 0x9000], { d1: 0x8000 }, 0],
    ['below it', 0x02d0, [0x7000, 0x9000], { d1: 0x6fff }, C],
    ['an unsigned byte range', 0x00d0, [0x10f0], { d1: 0x80 }, 0],
    ['a long range', 0x04d0, [1, 0, 2, 0], { d1: 0x2_0001 }, C],
    ['all of an address register', 0x02d0, [-5, 5], { a1: 0xffff }, C],
  ])('CMP2 and CHK2 check %s', (_, opcode, bounds, registers, flags) => {
    for (const traps of [0, 0x800]) {
      const rig = loadWords([opcode, ('a1' in registers ? 0x9000 : 0x1000) | traps], { a0: DATA, ...registers });
      rig.poke(DATA, wordBytes(bounds));
      expect(step(rig).vector).toBe(traps && flags & C ? Vector.chk : undefined);
      expect(rig.processor.sr & (Z | C)).toBe(flags);
    }
  });

  it('packs and unpacks digits in registers', () => {
    const rig = loadWords([0x8340, 0xcfd0, 0x8581, 0x3030], { d0: 0x3432 }); // pack d0,d1; unpk d1,d2
    step(rig, 2);
    expect([...rig.processor.general.subarray(1, 3)]).toEqual([0x42, 0x3432]);
  });

  it('packs and unpacks digits in memory', () => {
    const rig = loadWords([0x8348, 0, 0x858b, 0x3030], { a0: DATA + 2, a1: DATA + 3, a2: DATA + 5, a3: DATA + 3 });
    rig.poke(DATA, Buffer.from('79'));
    step(rig, 2);
    expect(rig.peek(DATA, 5).toString('hex')).toBe('3739793739');
  });

  it('adds the whole offset in BFFFO on a register', () => {
    const rig = loadWords([0xedc0, 0x1888], { d0: 0x0200_0000, d2: 36 }); // bfffo d0{d2:8},d1
    step(rig);
    expect(rig.processor.general[D1]).toBe(38);
  });

  it('calls a module and returns from it', () => {
    // callm #4,(a0); then at START + 4 the entry word for A5, move.l a5,d0 and rtm a5.
    const rig = loadWords([0x06d0, 4, 0xd000, 0x200d, 0x06cd], { a0: DATA, a5: 55, a7: STACK - 4 });
    rig.poke(DATA, wordBytes([0, 0, 0, START + 4, 0, 77]));
    step(rig, 3);
    const { general, pc } = rig.processor;
    expect([general[D0], general[A0 + 5], general[A7], pc]).toEqual([77, 55, STACK, START + 4]);
  });
});

describe('supervisor state', () => {
  it('keeps three stack pointers', () => {
    // movec a0,msp; move a1,usp; ori #$1000,sr; move.l sp,d0; movec isp,d1; move #0,sr
    const words = [0x4e7b, 0x8803, 0x4e61, 0x007c, 0x1000, 0x200f, 0x4e7a, 0x1804, 0x46fc, 0];
    const rig = loadWords(words, { sr: SUPERVISOR, a0: 100, a1: 200 });
    step(rig, 6);
    const { general } = rig.processor;
    expect([general[D0], general[D1], general[A7]]).toEqual([100, STACK, 200]);
  });

  it.each([
    [0x0000, { pc: 0x1234, sr: 0x2015 }, 8],
    [0x2000, { pc: 0x1234, sr: 0x2015 }, 12],
    [0x7000, { pc: START, sr: SUPERVISOR }, 0],
  ])('returns from an exception frame with format word %i', (format, after, popped) => {
    const rig = loadWords([0x4e73], { sr: SUPERVISOR, a7: DATA });
    rig.poke(DATA, wordBytes([0x2015, 0, 0x1234, format]));
    expect(step(rig).vector).toBe(popped ? undefined : Vector.formatError);
    expect(rig.processor).toMatchObject(after);
    expect(rig.processor.general[A7]).toBe(DATA + popped);
  });
});

describe('the 68881', () => {
  // The k-factor table in the description of FMOVE.
  it.each([
    [-5, '000400012345678770000000'],
    [-3, '000400012345679000000000'],
    [-1, '000400012345700000000000'],
    [0, '000400012346000000000000'],
    [1, '000400010000000000000000'],
    [3, '000400012300000000000000'],
    [5, '000400012346000000000000'],
  ])('stores a packed decimal with k-factor %i', (k, bytes) => {
    const rig = loadWords([0xf210, 0x6c00 | (k & 0x7f)], { a0: DATA });
    rig.processor.float[0] = 12345.678765;
    step(rig);
    expect(rig.peek(DATA, 12).toString('hex')).toBe(bytes);
  });

  it('loads a packed decimal', () => {
    const rig = loadWords([0xf23c, 0x4c00, 0xc012, 0x0001, 0x2500, 0, 0, 0]);
    step(rig);
    expect(rig.processor.float[0]).toBe(-1.25e-12);
  });

  it.each([
    [1e10, 0x7fff_ffff],
    [-1e10, -0x8000_0000],
    [2.5, 2],
    [-3.5, -4],
  ])('converts %d to the long %i', (value, expected) => {
    const rig = loadWords([0xf200, 0x6000]);
    rig.processor.float[0] = value;
    step(rig);
    expect(rig.processor.general[D0]).toBe(expected);
  });

  it('leaves the quotient and the condition codes in FPSR', () => {
    const rig = loadWords([0xf200, 0x0425, 0xf200, 0xa800]); // frem fp1,fp0; fmove.l fpsr,d0
    rig.processor.float.set([11, -3]);
    step(rig, 2);
    expect([rig.processor.float[0], rig.processor.general[D0]]).toEqual([-1, 0x0884_0000]);
  });
});

it('stops before a breakpoint, and steps over it once', () => {
  const rig = loadWords([NOP, 0x60fc]);
  rig.processor.setBreakpoints([START]);
  expect([step(rig, 9).kind, rig.processor.instructionCount]).toEqual(['breakpoint', 0]);
  rig.processor.stepOver = true;
  expect([step(rig, 9).kind, rig.processor.instructionCount]).toEqual(['breakpoint', 2]);
});
