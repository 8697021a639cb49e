// Whatever a file holds, it either runs or is told its mistake: nothing reaches the host as an exception.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { seededRandom } from '../../../support/random.ts';
import { go, resultOf, toyNode, toyScript } from './scripts.ts';

const TOLD = /^\?\(crcard\) (\/user\/\w+\.js:\d+: |Card \w+ |"\w+" - it failed at power-on)[^\p{Cc}]*\n$/u;

it.each([
  { top: `const deep = ${'('.repeat(20_000)}1${')'.repeat(20_000)};` },
  { top: `const deep = ${'['.repeat(20_000)}${']'.repeat(20_000)};` },
  { top: `new RegExp('('.repeat(50000));` },
  { top: 'throw new Proxy({}, { get() { throw 1; }, getPrototypeOf() { throw 2; } });' },
  { top: 'throw Object.assign(new Error(), { message: Symbol(), stack: { toString: 1 } });' },
  { top: "throw new Error('\\x1b]52;c;AAAA\\x07\\n' + 'x'.repeat(1e6));" },
  { top: "JSON.stringify = () => '['.repeat(1e5) + ']'.repeat(1e5);" },
  { top: 'Object.prototype.toJSON = () => null;' },
  { top: 'export const $scope = 1;' },
  { description: 'get title() { throw null; },' },
  { state: 'JSON.parse(\'{ "__proto__": { "$kind": "Function" } }\')' },
  { go: 'let list = []; for (let i = 0; i < 5e4; i++) list = [list]; board.schedule(list);' },
  { go: 'let list = []; for (let i = 0; i < 5e4; i++) list = [list]; state.list = list;' },
  { go: 'let chain = {}; for (let i = 0; i < 5e4; i++) chain = new Proxy(chain, {}); chain.x.y;' },
  { go: "JSON.stringify = () => '[\"__proto__\"]'; board.cancel('tick');" },
  { go: 'JSON.stringify = () => \'[{"length":9},true]\';' },
  { go: 'board.storage.write(0, Object.assign(new Uint8Array(1), { slice: () => ({ buffer: 5 }) })); oops();' },
  { go: 'state.sparse = []; state.sparse[4e9] = 1;' },
])('is told its mistake, and leaves the engine fit for other cards (%#)', (parts) => {
  const node = toyNode(parts);
  if (node.plugged.errors) expect(node.plugged.errors).toMatch(TOLD);
  else go(node);
  expect(node.plugged.errors || node.verifier.findings[0].message).toMatch(/^.{10,700}$/m);
  node.write('toy.js', toyScript({ go: 'registers.result.value = 5;' }));
  node.run('crcard toy.js');
  go(node);
  expect(resultOf(node)).toBe(5);
});

it('takes the example with words changed at random', () => {
  const words = readFileSync('assets/disk/domain_examples/own_controller/crc.js', 'utf8')
    .replace(/\/\/.*/g, '')
    .split(/\b/);
  const odd = ['null', 'undefined', '-1', '1e99', '[]', '{}', "''", 'constructor', '0.5', 'true', '(() => 1)'];
  const random = seededRandom(10);
  const node = toyNode();
  let plugged = 0;
  node.run('dlcard toy');
  for (let turn = 0; turn < Number(process.env.BACKPLANE_CARD_FUZZ ?? 40); turn++) {
    const changed = [...words];
    const numbers = [...words.keys()].filter((at) => (turn % 2 ? /^\d/ : /^\w/).test(words[at]));
    changed[random.pick(numbers)] = random.pick(turn % 3 ? odd : words);
    node.write('fuzz.js', changed.join(''));
    const { errors } = node.run('crcard fuzz.js');
    if (errors) expect(errors).toMatch(TOLD);
    const card = node.node.machine.cards.find(({ setup }) => setup.script);
    if (!card) continue;
    plugged++;
    node.node.machine.writeDevice(card.setup.csr, 1, 0x41);
    expect(node.run(`lcard -r; help ${card.setup.type}; crdrv ${card.name} -r; dlcard ${card.name}`).errors).toBe('');
  }
  expect(plugged).toBeGreaterThan(5);
});
