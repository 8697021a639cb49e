// A fault must name the right routine and line, and every active call, however the code was optimised.
import { describe, expect, it } from 'vitest';
import * as build from '../../../../main/core/toolchain/ir/build.ts';
import { LEVELS, longs, Machine } from './support/machine.ts';
import { branch, call, get, give, jump, label, line, moduleOf, routine, scalar, set } from './support/modules.ts';

const { add, binary, compare, integer, load, offsetBy } = build;
const LONG = { type: 'i32' };

const oneArgument = (name, body, more) =>
  routine(name, { locals: [scalar(), scalar(), scalar()], parameters: [0], result: LONG, body, ...more });
const passOn = (name, to, number, more) =>
  oneArgument(name, [line(number), call(to, [get(0)], { result: { ...LONG, local: 1 } }), give(get(1))], more);

describe.each(LEVELS)('at level %i', (optimise) => {
  function faultOf(routines) {
    const machine = new Machine(moduleOf(routines), { optimise });
    const stop = machine.call(routines.at(-1).name, longs(0));
    expect(['page-fault', 'exception']).toContain(stop.kind);
    return machine.traceback(stop.instructionAddress).calls;
  }

  it('blames the line that loads, not the line that uses the value', () => {
    const body = [line(2), set(1, load('i32', get(0))), line(3), give(add(get(1), get(0)))];
    expect(faultOf([oneArgument('f', body)])).toEqual(['f:2']);
  });

  it.each([
    ['load', load('i32', get(0))],
    ['division', binary('divide', integer(1), get(0))],
    ['division of constants', binary('remainder', integer(1), integer(0))],
  ])('faults on a %s whose result is not used', (_, value) => {
    expect(faultOf([oneArgument('f', [line(2), set(1, value), line(3), give(integer(0))])])).toEqual(['f:2']);
  });

  it('does not move a division out of a loop that never reaches it', () => {
    const test = branch(compare('<', 'signed', get(1), get(0)), 2, 3);
    const turn = [set(2, add(get(2), binary('divide', integer(9), get(0)))), set(1, offsetBy(get(1), 1))];
    const body = [
      set(1, integer(0)),
      set(2, integer(5)),
      label(1),
      test,
      label(2),
      ...turn,
      jump(1),
      label(3),
      give(get(2)),
    ];
    const machine = new Machine(moduleOf([oneArgument('f', body)]), { optimise });
    expect([machine.call('f', longs(0)), machine.call('f', longs(3))]).toEqual([5, 14]);
  });

  it.each([undefined, 'always'])('shows every active routine when inline is %s', (inline) => {
    const leaf = oneArgument('leaf', [line(10), give(load('i32', get(0)))], { inline });
    const calls = faultOf([leaf, passOn('middle', 'leaf', 20, { inline }), passOn('top', 'middle', 30)]);
    expect(calls).toEqual(['leaf:10', 'middle:20', 'top:30']);
  });

  it("unwinds to the caller's registers from every instruction", () => {
    const result = (id) => ({ result: { ...LONG, local: id } });
    const recursive = oneArgument('count', [
      branch(get(0), 1, 2),
      label(2),
      give(integer(1)),
      label(1),
      call('count', [offsetBy(get(0), -1)], result(1)),
      call('leaf', [get(1)], result(2)),
      give(add(get(1), get(2))),
    ]);
    const leaf = oneArgument('leaf', [give(add(get(0), get(0)))], { inline: 'never' });
    const machine = new Machine(moduleOf([leaf, recursive]), { optimise });
    const { processor } = machine;
    const depths = new Set();
    machine.enter('count', longs(2));
    while (!machine.isCallerState(processor.general)) {
      const { calls, registers } = machine.traceback();
      expect(machine.isCallerState(registers), `at ${processor.pc.toString(16)}`).toBe(true);
      depths.add(calls.length);
      processor.run(processor.instructionCount + 1);
    }
    expect([processor.general[0], [...depths]]).toEqual([9, [1, 2, 3]]);
  });
});
