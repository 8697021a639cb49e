// The calling convention, and the statements that random programs do not reach. The layouts expected are those of
// the Domain Pascal Language Reference, chapter 5, and the MC68020 manual.
import { describe, expect, it } from 'vitest';
import { A0, Vector } from '../../../../main/core/cpu/processor.ts';
import * as build from '../../../../main/core/toolchain/ir/build.ts';
import { CLOSURE_SIZE } from '../../../../main/core/toolchain/ir/ir.ts';
import { DEVICE, LEVELS, longs, Machine } from './support/machine.ts';
import { branch, call, get, give, jump, label, moduleOf, routine, scalar, set } from './support/modules.ts';

const { add, binary, compare, integer, load, local, offsetBy, real, store, symbol } = build;
const LONG = { type: 'i32' };
const variable = (name, size) => ({ name, linkage: 'global', section: '.data', size, alignment: 4 });
const identity = routine('identity', {
  locals: [scalar()],
  parameters: [0],
  result: LONG,
  inline: 'never',
  body: [give(get(0))],
});

describe.each(LEVELS)('at level %i', (optimise) => {
  const machineOf = (routines, more) => new Machine(moduleOf(routines, more), { optimise });

  it('pushes arguments right to left with no padding, a byte in the first half of its word', () => {
    const peek = routine('peek', {
      body: [{ op: 'copy', to: symbol('seen'), from: { op: 'moreArguments' }, size: integer(26) }],
    });
    const passed = [
      { type: 'i16', value: integer(0x1122) },
      { type: 'i32', value: integer(0x33445566) },
      { type: 'f32', value: real(1.5) },
      { type: 'f64', value: real(-2) },
      { type: 'block', address: symbol('block'), size: 6 },
      { type: 'u8', value: integer(0x77) },
    ];
    const data = [variable('seen', 26), { ...variable('block', 6), bytes: Uint8Array.of(1, 2, 3, 4, 5, 6) }];
    const machine = machineOf([peek, routine('main', { body: [call('peek', passed)] })], { data });
    machine.call('main');
    const seen = machine.rig.peek(machine.addressOf('seen'), 25).toString('hex');
    expect(seen).toBe(['1122', '33445566', '3fc00000', 'c000000000000000', '010203040506', '77'].join(''));
  });

  it('finds its parameters in such slots', () => {
    const body = [give(add(add(get(0, 'i8'), get(1, 'u16')), get(2)))];
    const sum = routine('sum', {
      locals: ['i8', 'u16', 'i32'].map((type) => scalar(type)),
      parameters: [0, 1, 2],
      result: LONG,
      body,
    });
    expect(machineOf([sum]).call('sum', [0xfe55, 0x8000, ...longs(100_000)])).toBe(-2 + 0x8000 + 100_000);
  });

  it('returns a pointer in both A0 and D0, and a single in D0', () => {
    const machine = machineOf([
      routine('pointer', { result: { type: 'pointer' }, body: [give(integer(0x123456))] }),
      routine('single', { result: { type: 'f32' }, body: [give(real(1.5))] }),
    ]);
    expect([machine.call('pointer'), machine.processor.general[A0]]).toEqual([0x123456, 0x123456]);
    expect(machine.call('single')).toBe(0x3fc00000);
  });

  /** Calls some machine code, while it holds its argument, and adds what they return. */
  function callingCode(words, more) {
    const body = [set(1, binary('multiply', get(0), get(0))), call('code', [], more), give(add(get(1), get(2)))];
    const main = routine('main', { locals: [scalar(), scalar(), scalar()], parameters: [0], result: LONG, body });
    const bytes = Uint8Array.from(words.flatMap((word) => [word >> 8, word]));
    return machineOf([main], { data: [{ ...variable('code', bytes.length), section: '.text', bytes }] });
  }

  it('reads a result from A0 when told to, and only the low bits of a narrow one', () => {
    const code = [0x307c, 7, 0x203c, 0x1234, 0xfffe, 0x4e75]; // movea.w #7,a0; move.l #$1234FFFE,d0; rts
    expect(callingCode(code, { result: { type: 'pointer', inA0: true, local: 2 } }).call('main', longs(3))).toBe(16);
    const body = [call('code', [], { result: { type: 'i16', local: 0 } }), give(get(0, 'i16'))];
    const data = [{ ...variable('code', 12), bytes: Uint8Array.from(code.flatMap((word) => [word >> 8, word])) }];
    expect(machineOf([routine('main', { locals: [scalar('i16')], result: LONG, body })], { data }).call('main')).toBe(
      -2,
    );
  });

  it.each(['nosave', 'abnormal'])('keeps nothing in registers across a call that is %s', (option) => {
    const code = [0x4cd7, 0x1cfc, 0x7001, 0x4e75]; // movem.l (sp),d2-d7/a2-a4; moveq #1,d0; rts
    expect(callingCode(code, { [option]: true, result: { type: 'i32', local: 2 } }).call('main', longs(5))).toBe(26);
  });

  describe('a nested routine', () => {
    const outerLocal = (id) => ({ op: 'outerLocal', routine: 'outer', id, frame: get(0, 'pointer') });
    const inner = (locals, body) =>
      routine('inner', { parent: 'outer', staticLink: 0, locals: [scalar('pointer'), ...locals], body });
    const outer = (body) => {
      const locals = [
        scalar('i32', { captured: true }),
        scalar('i32', { captured: true }),
        { size: CLOSURE_SIZE, alignment: 2 },
      ];
      return routine('outer', { locals, parameters: [0], result: LONG, body });
    };
    const doubling = inner(
      [],
      [store('i32', outerLocal(1), add(load('i32', outerLocal(0)), load('i32', outerLocal(0))))],
    );

    it("reaches its parent's parameters and variables", () => {
      const body = [call('inner', [], { staticLink: { op: 'frame' } }), give(get(1))];
      expect(machineOf([doubling, outer(body)]).call('outer', longs(21))).toBe(42);
    });

    it('can be called through a closure', () => {
      const closure = { op: 'makeClosure', address: local(2), routine: 'inner', staticLink: { op: 'frame' } };
      const body = [closure, { op: 'call', target: local(2), arguments: [] }, give(get(1))];
      expect(machineOf([doubling, outer(body)]).call('outer', longs(8))).toBe(16);
    });

    it('jumps out to its parent, whose caller still gets its registers back', () => {
      const leaving = inner(
        [scalar(), scalar('f64')],
        [
          set(1, load('i32', outerLocal(0))),
          set(2, build.toReal(get(1)), 'f64'),
          call('identity', [get(1)]),
          store('i32', outerLocal(1), add(get(1), build.toInteger(get(2, 'f64')))),
          { op: 'jumpOut', routine: 'outer', frame: get(0, 'pointer'), label: 9 },
        ],
      );
      const landing = [{ op: 'label', label: 9, outerTarget: true }, call('identity', [integer(0)]), give(get(1))];
      const body = [call('inner', [], { staticLink: { op: 'frame' } }), give(integer(-1)), ...landing];
      expect(machineOf([identity, leaving, outer(body)]).call('outer', longs(6))).toBe(12);
    });
  });

  it.each([
    [integer(-3), integer(10), [-3, 0, 10], [-4, 11, -(2 ** 31), 2 ** 31 - 1]],
    [integer(-(2 ** 31) + 1), integer(5), [-(2 ** 31) + 1, 5], [-(2 ** 31), 6]],
    [integer(1), get(1), [1, 7], [0, 8]],
    [integer(5), integer(4), [], [4, 5]],
  ])('raises CHK just outside a range: case %#', (low, high, inside, outside) => {
    const body = [{ op: 'checkRange', value: get(0), low, high }, give(get(0))];
    const machine = machineOf([
      routine('check', { locals: [scalar(), scalar()], parameters: [0, 1], result: LONG, body }),
    ]);
    for (const value of inside) expect(machine.call('check', longs(value, 7))).toBe(value);
    for (const value of outside) expect(machine.call('check', longs(value, 7))).toMatchObject({ vector: Vector.chk });
  });

  it('changes the status register in supervisor mode only', () => {
    const body = [{ op: 'changeStatusRegister', keep: 0xf8ff, set: integer(0x500), old: 0 }, give(get(0, 'u16'))];
    const machine = machineOf([routine('mask', { locals: [scalar('u16')], result: LONG, body })]);
    machine.processor.sr = 0;
    expect(machine.call('mask')).toMatchObject({ vector: Vector.privilegeViolation });
    machine.processor.sr = 0x2200;
    expect([machine.call('mask') & 0xff00, machine.processor.sr & 0xff00]).toEqual([0x2200, 0x2500]);
  });

  it('makes an atomic update in one instruction', () => {
    const update = { op: 'atomicUpdate', type: 'u16', address: symbol('device'), operator: 'xor', value: get(0) };
    const machine = machineOf([routine('flip', { locals: [scalar()], parameters: [0], body: [update] })]);
    machine.call('flip', longs(0x180));
    const { pc } = machine.rig.cycles[0];
    expect(machine.rig.cycles).toMatchObject([
      { kind: 'read', address: DEVICE, size: 2, pc },
      { kind: 'write', address: DEVICE, size: 2, value: 0x180, pc },
    ]);
  });

  it.each(['sqrt', 'sin', 'cos', 'atan', 'exp', 'log'])('computes %s in line', (operator) => {
    const body = [store('f64', symbol('answer'), build.realUnary(operator, build.toReal(get(0))))];
    const machine = machineOf([routine('f', { locals: [scalar()], parameters: [0], body })], {
      data: [variable('answer', 8)],
    });
    machine.call('f', longs(2));
    expect(machine.rig.peek(machine.addressOf('answer'), 8).readDoubleBE()).toBeCloseTo(Math[operator](2), 14);
  });

  it.each(['==', '!=', '<', '<=', '>', '>='])(
    'compares a NaN by %s as IEEE 754 says, whichever way the branch goes',
    (relation) => {
      const test = compare(relation, 'real', get(0, 'f32'), real(0));
      const arms = [
        [label(1), give(integer(1))],
        [label(2), give(integer(0))],
      ];
      const bodies = [
        [give(test)],
        [branch(test, 1, 2), ...arms.flat()],
        [branch(test, 1, 2), ...[...arms].reverse().flat()],
      ];
      for (const body of bodies) {
        const machine = machineOf([routine('f', { locals: [scalar('f32')], parameters: [0], result: LONG, body })]);
        expect(machine.call('f', longs(0x7fc00000))).toBe(Number(relation === '!='));
      }
    },
  );

  it('handles a frame and a loop of more than 64 KB', () => {
    const far = offsetBy(local(1), 99_996);
    const steps = Array.from({ length: 6000 }, (_, index) =>
      store('i32', offsetBy(local(1), index * 4), integer(1000 + index), true),
    );
    const body = [
      store('i32', far, integer(0)),
      label(1),
      branch(compare('>', 'real', build.toReal(get(0)), real(0)), 2, 3),
      label(2),
      ...steps,
      store('i32', far, add(load('i32', far), load('i32', offsetBy(local(1), 4 * 5999)))),
      set(0, offsetBy(get(0), -1)),
      jump(1),
      label(3),
      give(load('i32', far)),
    ];
    const big = routine('big', {
      locals: [scalar(), { size: 100_000, alignment: 4 }],
      parameters: [0],
      result: LONG,
      body,
    });
    expect(machineOf([big]).call('big', longs(3))).toBe(3 * 6999);
  });

  it('keeps hundreds of variables alive at once, each set on only some paths', () => {
    const ids = Array.from({ length: 300 }, (_, index) => index + 1);
    const zeroed = ids.map((id) => set(id, integer(0)));
    const setIfWithin = (id) => [
      branch(compare('>=', 'signed', get(0), integer(id)), 2 * id, 2 * id + 1),
      label(2 * id),
      set(id, integer(id)),
      label(2 * id + 1),
    ];
    const body = [...zeroed, ...ids.flatMap(setIfWithin), give(ids.map((id) => get(id)).reduce(add))];
    const locals = [0, ...ids].map(() => scalar());
    const machine = machineOf([routine('sum', { locals, parameters: [0], result: LONG, body })]);
    expect([100, 300].map((last) => machine.call('sum', longs(last)))).toEqual([5050, 45_150]);
  });

  it('runs an empty endless loop for ever', () => {
    const spin = routine('spin', { body: [label(1), jump(2), label(2), jump(1)] });
    const machine = machineOf([spin]);
    machine.enter('spin');
    expect(machine.processor.run(1000)).toEqual({ kind: 'limit' });
  });
});
