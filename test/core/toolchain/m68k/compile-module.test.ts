import { describe, expect, it } from 'vitest';
import {
  add,
  binary,
  compare,
  integer,
  load,
  narrow,
  offsetBy,
  store,
  symbol,
} from '../../../../main/core/toolchain/ir/build.ts';
import { longs, Machine } from './support/machine.ts';
import {
  branch,
  call,
  compile,
  get,
  give,
  jump,
  label,
  line,
  moduleOf,
  routine,
  scalar,
  set,
} from './support/modules.ts';

const item = (name, more) => ({ name, linkage: 'global', section: '.data', size: 4, alignment: 2, ...more });
const textOf = (module) => compile(module, { listing: true }).listing.map(({ text }) => text);

describe('the object file', () => {
  const data = [
    item('first', { size: 1, alignment: 1, bytes: Uint8Array.of(9) }),
    item('table', { linkage: 'local', size: 8, alignment: 4, addresses: [{ at: 4, symbol: '.Ltext', offset: 1 }] }),
    item('.Ltext', { linkage: 'local', section: '.text' }),
    item('tentative', { linkage: 'common', size: 40 }),
    item('buffer', { size: 1_000_000 }),
    item('huge', { section: 'shared', size: 500_000_000 }),
  ];
  const module = moduleOf([routine('start', { body: [call('elsewhere')] })], {
    data,
    entry: 'start',
    sections: [{ name: 'shared', kind: 'overlay' }],
  });
  const { object } = compile(module, { inlibs: ['/lib/extra'] });
  const symbolOf = (name) => object.symbols.find((candidate) => candidate.name === name);

  it('has the symbols that were declared or used, but no hidden ones', () => {
    expect(object.symbols[object.entry]).toMatchObject({ name: 'start', binding: 'global', kind: 'routine' });
    expect(symbolOf('table')).toMatchObject({ binding: 'local', value: 4, size: 8 });
    expect(symbolOf('tentative')).toMatchObject({ section: 'common', value: 2, size: 40 });
    expect(symbolOf('elsewhere').section).toBe('undefined');
    expect(symbolOf('.Ltext')).toBeUndefined();
  });

  it('refers to a hidden symbol through its section', () => {
    const { bytes, relocations } = object.sections[symbolOf('table').section];
    expect([...bytes]).toEqual([9, ...Array(11).fill(0)]);
    expect(relocations).toMatchObject([{ offset: 8, addend: symbolOf('start').size + 1 }]);
    expect(object.symbols[relocations[0].symbol]).toMatchObject({
      kind: 'section',
      section: symbolOf('start').section,
    });
  });

  it('stores no bytes for a section of zeros', () => {
    const shared = object.sections[symbolOf('huge').section];
    expect([shared.size, shared.bytes, shared.overlay]).toEqual([500_000_000, undefined, true]);
    const { name, size, bytes } = object.sections[symbolOf('buffer').section];
    expect([name, size, bytes]).toEqual(['.bss', 1_000_000, undefined]);
  });

  it('records the options', () => {
    expect(object).toMatchObject({ absoluteModules: ['sample'], inlibs: ['/lib/extra'] });
    expect(compile(module, { pic: true }).object.absoluteModules).toEqual([]);
  });

  it('can be listed, every byte of code once', () => {
    const { listing } = compile(module, { listing: true });
    expect(listing.flatMap(({ bytes }) => [...bytes])).toEqual([
      ...object.sections[0].bytes.slice(0, symbolOf('start').size),
    ]);
    expect(listing.map(({ text }) => text).join('\n')).toMatch(/^link.*\njsr.*; elsewhere\nunlk.*\nrts$/i);
  });
});

describe('optimised code', () => {
  /** The instructions that each further turn of the loop runs. */
  function instructionsPerTurn(type, locals, turn) {
    const test = branch(compare('<', 'signed', get(1, type), get(0, type)), 2, 3);
    const step = set(1, narrow(type, offsetBy(get(1, type), 1)), type);
    const body = [
      set(1, integer(0), type),
      set(2, symbol('cells')),
      label(1),
      test,
      label(2),
      line(2),
      ...turn,
      step,
      jump(1),
      label(3),
    ];
    const loop = routine('loop', { locals: [scalar(type), scalar(type), scalar(), ...locals], parameters: [0], body });
    const machine = new Machine(moduleOf([loop], { data: [item('cells', { size: 400 })] }));
    const [few, more] = [10, 20].map((turns) => {
      const before = machine.processor.instructionCount;
      machine.call('loop', type === 'i16' ? [turns] : longs(turns));
      return machine.processor.instructionCount - before;
    });
    return (more - few) / 10;
  }

  it.each(['i16', 'i32'])('changes an array element in one instruction, and counts in %s in three', (type) => {
    const element = add(symbol('cells'), binary('multiply', get(1, type), integer(2)));
    expect(instructionsPerTurn(type, [], [store('i16', element, add(load('i16', element), get(1, type)))])).toBe(4);
  });

  it('steps a pointer as it stores, and computes an invariant once', () => {
    const invariant = binary('multiply', get(0), get(0));
    const turn = [set(3, get(2)), set(2, offsetBy(get(3), 4)), store('i32', get(3), invariant)];
    expect(instructionsPerTurn('i32', [scalar()], turn)).toBe(4);
  });

  it('dispatches a dense switch through a table', () => {
    const cases = [0, 1, 2, 3, 4, 5].map((value) => ({ value, label: value }));
    const arms = cases.flatMap(({ value }) => [label(value), give(integer(value * value))]);
    const body = [{ op: 'switch', value: get(0), cases, otherwise: 0 }, ...arms];
    const text = textOf(
      moduleOf([routine('f', { locals: [scalar()], parameters: [0], result: { type: 'i32' }, body })]),
    );
    expect(text.filter((instruction) => /^(cmp|jmp)/i.test(instruction))).toHaveLength(2);
  });
});
