// A user's controller file, damaged or with a wrong value in its declaration or its calls. One that plugs in is then
// described, given a skeleton driver, and worked through its registers.
import { attempt } from '../../../main/core/os/status/status.ts';
import { repeated } from '../inputs/grammar.ts';
import { EDGE_NUMBERS, mutateText } from '../inputs/mutation.ts';
import { plainNode, runBriefly, samplesNamed } from '../inputs/samples.ts';

const [{ text: SAMPLE }] = samplesNamed(/crc\.js$/);
const EXTRAS = 'async await throw import export => { } ( ) [ ] , . ` / while(true)'.split(' ');
const VALUES = `undefined null NaN -1 0.5 Infinity '' 'constructor' '__proto__' 'a-b' [] {} true 1n Symbol() (()=>1) [[]] new_Uint8Array(9)`;
const LITERAL = /'[^'\n]*'|\b(?:0x[\da-f]+|\d[\d_]*|true|false)\b|(?<=: )[a-z]\w*\.\w+(?=,)/g;

function withWrongValue(random) {
  const { index, 0: literal } = random.pick([...SAMPLE.matchAll(LITERAL)]);
  const value = random.chance(0.4) ? random.pick(EDGE_NUMBERS) : random.pick(VALUES.split(' ')).replace('new_', 'new ');
  return SAMPLE.slice(0, index) + value + SAMPLE.slice(index + literal.length);
}

function plugAndWork({ text, writes }) {
  const node = plainNode();
  node.write('crc.js', text);
  node.run('abtsev -max; crcard crc.js; help crc; lcard -r; crdrv crc');
  if (!node.node.machine.findCard('crc')) return false;
  for (const [register, value] of writes) {
    attempt(() => node.node.input({ kind: 'poke', target: 'card-register', card: 'crc', register, value }));
    runBriefly(node, 'lcard crc -r; for i := 1 to 5 endfor', 5);
  }
  node.node.snapshot();
  return true;
}

export const controllerTarget = {
  name: 'controllers',
  quick: 6,
  make: (random) => ({
    text: random.chance(0.7) ? withWrongValue(random) : mutateText(random, SAMPLE, EXTRAS),
    writes: repeated(3, () => [
      ['count', random.pick([0, 9, 600])],
      ['control', random.pick([1, 2, 0x41])],
    ]).flat(),
  }),
  run: plugAndWork,
};
