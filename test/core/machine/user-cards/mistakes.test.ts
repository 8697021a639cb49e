import { describe, expect, it } from 'vitest';
import { readRegisters } from '../../../../main/core/machine/controller/register-cycles.ts';
import { LIMITS } from '../../../../main/core/support/limits.ts';
import { go, lineOf, resultOf, toyNode, toyScript } from './scripts.ts';

describe('a file that cannot be loaded is refused with its line', () => {
  it.each([
    [{ go: 'let x = ;' }, /SyntaxError/],
    [{ go: 'board.schedule(\u2018tick\u2019);' }, /curly single quote/],
    [{ top: 'missing();' }, /'missing' is not defined/],
    [{ top: 'for (;;) {}' }, /is a loop endless/],
    [{ top: "import fs from 'node:fs';" }, /imports only 'backplane'/],
    [{ top: "import { quad } from 'backplane';" }, /quad/],
    [{ top: 'await new Promise(() => {});' }, /cannot await/],
    [{ top: 'const started = Date.now();' }, /Date is not available/],
    [{ description: "bus: 'isa'," }, /bus must be one of "multibus", "vme", "at", not "isa"/, "bus: 'multibus'"],
    [{ description: 'colour: 3,' }, /colour is not known; choose from name, title/],
    [{ description: 'memorySize: 1024,' }, /needs defaults.memory/],
    [{ description: 'hasLine: true,' }, /needs an option line/],
    [{ registers: "data: byte(1, 'read-write', 'Data.')," }, /registers.data overlaps status/],
    [{ registers: "data: word(9, 'read-write', 'Data.')," }, /must have an even offset/],
    [{ registers: "data: word(0x400, 'read-write', 'Data.')," }, /passes offset 3FF/],
    [{ registers: "data: word(8, 'rw', 'Data.')," }, /data.mode must be one of/],
    [{ registers: "data: word(8, 'read-write')," }, /registers.data lacks summary/],
    [{ registers: "constructor: word(8, 'read-write', '')," }, /keeps for itself/],
    [{ registers: "data: byte(8, 'read-write', '', { fields: { top: bit(8, 'strobe', '') } })," }, /passes bit 7/],
    [
      {
        registers:
          "data: byte(8, 'read-write', '', { fields: { a: bits(3, 0, 'strobe', ''), b: bit(3, 'strobe', '') } }),",
      },
      /b overlaps a/,
    ],
    [{ registers: "data: byte(8, 'read-write', '', { bank: 'high' })," }, /needs a bank function/],
    [{ behaviour: 'onRead: { stats() {} },' }, /stats is for no declared register/],
    [{ behaviour: 'busy: true,' }, /busy must be a function, not true/],
    [{ state: '{ seen: new Set() }' }, /state.seen is a Set/],
    [{ state: '{ slots: new Array(2).fill({}) }' }, /state.slots\[1\] is the same object as state.slots\[0\]/],
  ])('%j', (parts, message, place = Object.values(parts)[0]) => {
    const { plugged, source, node } = toyNode(parts);
    expect(plugged.errors).toContain(`/user/toy.js:${lineOf(source, place)}: `);
    expect(plugged.errors).toMatch(message);
    expect(plugged.severity).toBeGreaterThan(1);
    expect(node.machine.findCard('toy')).toBeUndefined();
  });

  it.each([
    ['', /must end with: export default/],
    [toyScript() + ' '.repeat(LIMITS.cardSource), /larger than 256 KB/],
    [`${toyScript()}/* never closed`, /SyntaxError/],
  ])('a whole file (%#)', (source, message) => {
    const node = toyNode();
    node.write('other.js', source);
    expect(node.run('crcard other.js').errors).toMatch(message);
    expect(node.node.machine.findCard('toy').setup.script.path).toBe('/user/toy.js');
  });
});

describe('a mistake in a handler is a finding with its line, and disables that card alone', () => {
  const HANDLER = 'go({';
  const TRANSFER = "{ direction: 'to-memory', address: 0, length: 8, storageOffset: 0, pace: 'tick', burstBytes: 8 }";

  it.each([
    [{ go: "throw new RangeError('no');" }, /^RangeError: no/],
    [{ go: 'throw 7;' }, /7 was thrown/, HANDLER],
    [{ go: 'state.none.deeper = 1;' }, /TypeError/],
    [{ go: 'while (true) {}' }, /is a loop endless/],
    [{ go: 'for (;;) try { for (;;); } catch {}' }, /is a loop endless/],
    [{ go: '[].indexOf.call({ length: 2 ** 53 }, 1);' }, /is a loop endless/],
    [{ go: "/(a*)*b/.test('a'.repeat(50));" }, /is a loop endless/],
    [{ go: 'const big = new Uint8Array(4e6); for (;;) big.fill(1);' }, /is a loop endless/],
    [{ go: 'for (;;) board.storage.write(0, new Uint8Array(1024));' }, /is a loop endless/],
    [{ go: 'const all = []; for (;;) try { all.push(new Array(999).fill(0)); } catch {}' }, /more than 10 MB/],
    [{ go: 'new Uint8Array(12e6);' }, /more than 10 MB/],
    [{ go: 'const down = () => down() + 1; down();' }, /stack overflow/],
    [{ go: "JSON.parse('['.repeat(1e5));" }, /stack overflow/],
    [{ go: 'Math.random();' }, /Math.random is not available/],
    [{ go: 'new Date();' }, /Date is not available/],
    [{ go: 'process.exit(1);' }, /'process' is not defined/],
    [{ go: "board.schedule('tock');" }, /board.schedule: event must be one of "tick", not "tock"/],
    [{ go: "board.schedule('tick', 0 / 0);" }, /times must be a number/],
    [{ go: 'board.interrupt(true, 1);' }, /line must be one of 0, not 1/],
    [{ go: "board.fails('hang');" }, /must be one of "stall"/],
    [{ go: 'board.storage.read(1020, 8);' }, /storage has 1024 bytes, but 8 at offset 1020/],
    [{ go: 'board.storage.write(0, [1]);' }, /must be a Uint8Array/],
    [{ go: 'board.memory.read(0, 1);' }, /memory is not declared/],
    [{ go: 'board.send(256);' }, /from 0 to 255/],
    [{ go: `board.startTransfer({ ...${TRANSFER}, burstBytes: 0 });` }, /burstBytes must be a whole number from 1/],
    [{ go: `board.startTransfer({ ...${TRANSFER}, address: -1 });` }, /address must be/],
    [{ go: 'registers.status.dnoe = true;' }, /no field dnoe; it has done, value/],
    [{ go: 'if (written.start) state.count++;' }, /no field start/],
    [{ go: 'registers.result = 1;' }, /read-only; a handler may change only/],
    [{ go: 'registers.result.value = state.cuont;' }, /takes a number or a boolean, not undefined/],
    [{ go: 'state.later = () => 1;' }, /state.later is a function/, HANDLER],
    [{ go: 'state.list = [{ when: new Map() }];' }, /state.list\[0\].when is a Map/, HANDLER],
    [{ go: 'state.self = state;' }, /state.self is the same object as state;/, HANDLER],
    [{ go: "state.text = 'x'.repeat(70000);" }, /state takes more than 64 KB/, 'state: {'],
    [{ go: 'return Promise.resolve();' }, /cannot be async/, HANDLER],
    [{ top: 'let calls = 0;', go: 'calls++;' }, /calls is outside the card/, HANDLER],
    [{ top: 'const fifo = new Uint8Array(4);', go: 'fifo[2] = 1;' }, /fifo is outside the card/, HANDLER],
    [{ top: 'const queue = { items: [] };', go: 'queue.items.push(1);' }, /not extensible; a handler may change only/],
    [{ top: 'const seen = new Set();', go: 'seen.add(1);' }, /seen is outside the card/],
    [{ go: 'globalThis.hidden = 1;' }, /not extensible/],
    [{ go: "JSON.stringify = () => '{';" }, /has changed JSON/, 'export default'],
    [
      { go: 'state.count = 1;', behaviour: 'busy: ({ state }) => state.count, plan: () => [{}],' },
      /plan.0 lacks direction/,
      'plan:',
    ],
  ])('%j', (parts, message, place = parts.go) => {
    const node = toyNode(parts);
    expect(node.plugged.errors).toBe('');
    go(node);
    const [finding, ...others] = node.verifier.findings;
    expect(finding?.message).toMatch(message);
    expect(finding).toMatchObject({ rule: 'card-script', file: '/user/toy.js', line: lineOf(node.source, place) });
    expect(others).toEqual([]);
    expect(node.node.machine.cards.filter(({ state }) => state.mistake).map(({ name }) => name)).toEqual(['toy0']);
  });

  it('withdraws its request and stops its events, and lcard and plog say why', () => {
    const node = toyNode({ go: "board.interrupt(true); board.schedule('tick'); oops();" });
    go(node);
    expect([node.node.machine.requestedLevels, node.node.machine.nextEventTime]).toEqual([0, Infinity]);
    const { output } = node.run('lcard toy; plog');
    expect(output).toMatch(/DISABLED by \/user\/toy.js:\d+: ReferenceError/);
    expect(output).toMatch(/toy0: Disabled by \/user\/toy.js:\d+/);
  });

  it('stops a card whose every run is within the limit, but which would stall the node', () => {
    const behaviour = "update(card, board) { for (let i = 0; i < 5e5; i++); board.schedule('tick', 0); },";
    const node = toyNode({ behaviour });
    node.run('args still here');
    expect(node.verifier.findings).toMatchObject([
      { line: lineOf(node.source, behaviour), message: expect.stringMatching(/for each microsecond/) },
    ]);
  });

  it('fails crcard when the card fails at power-on', () => {
    const { plugged, verifier } = toyNode({ behaviour: 'update() { oops(); },' });
    expect(plugged.errors).toMatch(/failed at power-on/);
    expect(verifier.findings).toHaveLength(1);
  });
});

describe('what a handler may do', () => {
  it('keeps every kind of plain data in state', () => {
    const node = toyNode({
      state:
        "{ turn: 0, fifo: new Uint8Array(3), far: Infinity, text: 'é\\n\\0€', list: [undefined, null, { deep: [1.5] }] }",
      go: `if (state.turn++ === 0) state.fifo[1] = 257;
        const kinds = [state.fifo instanceof Uint8Array, state.fifo.join() === '0,1,0', state.far === Infinity,
          state.text === 'é\\n\\0€', state.list[0] === undefined, state.list[1] === null, state.list[2].deep[0] === 1.5];
        registers.result.value = 100 * state.turn + kinds.filter(Boolean).length;`,
    });
    go(node);
    go(node);
    expect(resultOf(node)).toBe(207);
  });

  it.each([
    ['a closure', 'const next = (() => { let calls = 0; return () => ++calls; })();', 'next()'],
    ['a built-in object', '', 'Math.calls = (Math.calls ?? 0) + 1'],
  ])('forgets what it hid in %s', (_, top, expression) => {
    const node = toyNode({ top, go: `registers.result.value = ${expression};` });
    for (let turn = 0; turn < 3; turn++) go(node);
    expect([resultOf(node), node.verifier.findings]).toEqual([1, []]);
  });

  it('finds nothing of the host', () => {
    const names = [
      'process',
      'require',
      'fetch',
      'WebAssembly',
      'setTimeout',
      'performance',
      'std',
      'os',
      'host',
      'library',
    ];
    const node = toyNode({
      go: `console.log('found:', ${JSON.stringify(names)}.filter((name) => name in globalThis), '\\x1b]52');`,
    });
    go(node);
    expect(node.run('plog').output).toMatch(/toy0: found: \[\] {2}\]52\n$/);
  });

  it('is polled at every third instruction for as long as a driver likes', () => {
    const node = toyNode({
      state: '{ list: new Array(20).fill(1) }',
      behaviour: 'onRead: { status({ registers, state }) { registers.result.value = state.list.length; } },',
    });
    const card = node.node.machine.findCard('toy');
    for (let read = 0; read < 40_000; read++) {
      node.node.machine.clock.skip(3);
      readRegisters(card, 1, 1);
    }
    expect([resultOf(node), node.verifier.findings]).toEqual([20, []]);
  });

  it('has the stated time', () => {
    const node = toyNode({
      go: 'let sum = 0; for (let i = 0; i < 1e6; i++) sum = (sum + 3) & 255; registers.result.value = sum;',
    });
    go(node);
    expect(resultOf(node)).toBe(3e6 % 256);
  });

  it('has the stated room on the stack and in memory', () => {
    const node = toyNode({
      go: 'const down = (n) => (n ? down(n - 1) + 1 : 0); registers.result.value = down(300) + new Uint8Array(10e6).length;',
    });
    go(node);
    expect(resultOf(node)).toBe(10_000_300);
  });
});
