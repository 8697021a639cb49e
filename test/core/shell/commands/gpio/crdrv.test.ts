import { describe, expect, it } from 'vitest';
import { formatFinding } from '../../../../../main/core/debug/verifier/finding.ts';
import { Verifier } from '../../../../../main/core/debug/verifier/verifier.ts';
import { expectNothingHeld, mustRun } from '../../../../support/gpio.ts';
import { TestNode } from '../../../../support/node.ts';

const LANGUAGES = ['', '-c'];

/** Writes the skeleton, lets `edit` change it, and then does just what crdrv says to do next. */
function buildAndRun(node, card, language, edit = () => {}) {
  const verifier = node.node.workbench.use(Verifier);
  const [, next] = /^Next: {2}(.*)$/m.exec(mustRun(node, `crdrv ${card} driver ${language}`).output);
  edit();
  const { transcript } = mustRun(node, next);
  expect(verifier.findings.map(formatFinding)).toEqual([]);
  expect(transcript.replace(/no (errors|warnings)/gi, '')).not.toMatch(/warning|\?\(/i);
  expectNothingHeld(node);
  return transcript;
}

function withScript(model, description, behaviour = 'onEvent: {}') {
  const source = `import { bit, bits, byte, defineController, long, word } from 'backplane';
    export default defineController({ name: 'odd', title: 'Odd', sections: {}, events: {}, failures: {}, state: {},
      interrupts: ['Ends { a } comment (* or *) two /* like */ so??/'], ${description} }).behaviour({ ${behaviour} });`;
  const node = new TestNode({ model, emptySlots: true, memoryMegabytes: 1, files: { 'odd.js': source } });
  mustRun(node, 'crcard odd.js');
  return node;
}

describe.each(LANGUAGES)('crdrv %s', (language) => {
  // The values are those that the data sheets give for power-on.
  it.each([
    ['dn660', 'bm', /^iova = 0$/m],
    ['dn570', 'mt', /mt_test: done/],
    ['dn570', 'disk', /^problem = 0$/m],
    ['dn570', 'fb', /fb_test: done/],
    ['dn3000', 'uart1', /^scr = 0$/m],
    ['dn3000', 'adc', /^identity = 173$/m],
  ])('builds and acquires on a %s for %s', (model, card, shown) => {
    expect(buildAndRun(new TestNode({ model, memoryMegabytes: 1 }), card, language)).toMatch(shown);
  });

  const AWKWARD = `events: { again: { summary: '', least: 1e5, usual: 1e5, most: 1e5 } }, registers: {
    type: byte(1, 'read-only', 'A word of Pascal. { *) */', { initial: 11 }),
    int: word(2, 'read-write', 'A word of C.', { initial: 0x8765, values: { 0x8765: 'if', 1: 'IF', 2: '***' } }),
    END: long(4, 'read-only', '', { initial: 0x12345678, fields: { top: bits(31, 28, 'read-only', ''), all: bits(27, 0, 'read-only', '') } }),
    end: byte(5, 'write-only', 'Inside END.'),
    integer32: byte(11, 'read-only', '', { initial: 12 }),
    _: word(10, 'write-only', ''),
    a$b: byte(12, 'read-write', '', { bank: 'if' }),
    a_b: word(12, 'read-write', '', { bank: 'main' }),
    gap: byte(15, 'read-only', '', { initial: 13 }),
    interrupts: word(16, 'read-write', '', { initial: 0x0301, fields: {
      t: bit(0, 'write-1-to-clear', ''), set: bit(9, 'write-1-to-clear', ''), Set: bit(8, 'read-write', ''), go: bit(15, 'strobe', '') } }),
    unix: byte(19, 'read-only', '', { initial: 14 }),
    otherwise: byte(20, 'read-only', '', { initial: 15 }),
    extern: long(58, 'read-only', '', { initial: 16 }) }`;
  // A VME request is gone once it has been served, so the card keeps making it until its event is cleared.
  const REQUESTING = `bank: () => 'if', onEvent: {}, update({ registers: { interrupts } }, board) {
    board.interrupt(interrupts.set);
    if (interrupts.set) board.schedule('again');
  }`;

  it.each([
    [
      '16-bit MULTIBUS',
      'dn660',
      "bus: 'multibus', addressBits: 16, defaults: { csr: 0x800, unit: 1, memory: 0x8000 }, memorySize: 100",
    ],
    ['20-bit MULTIBUS', 'dn570', "bus: 'multibus', addressBits: 20, defaults: { csr: 0xfc00, unit: 7 }"],
    ['VMEbus', 'dn570', "bus: 'vme', addressBits: 0, defaults: { csr: 0, unit: 14 }"],
    [
      'AT bus',
      'dn3000',
      "bus: 'at', addressBits: 24, defaults: { csr: 0x300, unit: 10, dma: 6, memory: 0x900000 }, memorySize: 1 << 20",
    ],
  ])('finds each register of an awkward card on the %s, and clears its events', (_, model, place) => {
    const node = withScript(model, `${place}, ${AWKWARD}`, REQUESTING);
    const shown = Object.fromEntries(
      [...buildAndRun(node, 'odd', language).matchAll(/^(\w+) = (\d+)$/gm)].map(([, name, value]) => [
        name,
        Number(value),
      ]),
    );
    expect(shown).toEqual({
      type: 11,
      int: 0x8765,
      END: 0x12345678,
      integer32: 12,
      gap: 13,
      interrupts: 0x0100,
      unix: 14,
      otherwise: 15,
      extern: 16,
    });
  });

  it('writes whole registers through the record, with its constants', () => {
    const node = withScript(
      'dn570',
      `bus: 'multibus', addressBits: 0, defaults: { csr: 0x800, unit: 1 }, interrupts: [], name: 'time', registers: {
        data: byte(3, 'read-only', ''), begin: byte(3, 'write-only', '', { fields: { rate: bits(7, 5, 'read-write', '') } }),
        count: word(6, 'write-only', '', { values: { 0xfffe: 'nearly all: of it' } }) }`,
    );
    const [path, marker, code] = language
      ? [
          'driver/time_card_lib.c',
          '/* Reset the card here. */',
          'time_card_$cb.csr->written.begin_reg = 5 << time_card_$begin_rate_shift; time_card_$cb.csr->main.count = time_card_$count_nearly_all;',
        ]
      : [
          'driver/time_card_lib.pas',
          '{ Reset the card here. }',
          'time_card_$cb.csr^.begin_reg := time_card_$begin_rate & 16#BF; time_card_$cb.csr^.count := time_card_$count_nearly_all;',
        ];
    buildAndRun(node, 'time', language, () =>
      node.write(
        path,
        node.files.readText(path).replace(marker, () => code),
      ),
    );
    expect(node.kernel.machine.cards[0].state.registers).toEqual({ data: 0, begin: 0xa0, count: 0xfffe });
  });
});

it('says that there is no controller once the card is out', () => {
  const node = new TestNode({ memoryMegabytes: 1 });
  mustRun(node, 'crdrv bm; build_lib.sh; build_ddf.sh; dlcard bm');
  expect(node.run('aqdev /dev/bm0 -c bm_test').errors).toMatch(/no controller/);
});

it('writes nothing if any of its files exists, unless told to replace', () => {
  const node = new TestNode({ memoryMegabytes: 1, files: { 'build_ddf.sh': 'mine' } });
  expect(node.run('crdrv bm').errors).toMatch(/build_ddf.sh.*-replace/);
  expect([node.files.list('/user'), node.files.readText('build_ddf.sh')]).toEqual([['build_ddf.sh'], 'mine']);
  mustRun(node, 'crdrv bm -r');
  expect(node.files.readText('build_ddf.sh')).toContain('crddf /dev/bm0');
});

it('refuses a card at a place that no DDF can describe', () => {
  const node = new TestNode({ memoryMegabytes: 1, cards: ['disk:csr=0,unit=15'] });
  expect(node.run('crdrv disk1').errors).toMatch(/-unit 15 is not from 8 to 14/);
});
