import { describe, expect, it } from 'vitest';
import { BUS_TIMEOUT } from '../../../main/core/cpu/processor.ts';
import { ByteSwap } from '../../../main/core/machine/bus/io-map.ts';
import { ConfigurationError, configure } from '../../../main/core/machine/configuration.ts';
import { decodeRegisters } from '../../../main/core/machine/controller/inspect.ts';
import { createStorageState, Storage } from '../../../main/core/machine/controller/storage.ts';
import { copyData } from '../../../main/core/support/plain-data.ts';
import { cardBench } from '../../support/machine.ts';
import { seededRandom } from '../../support/random.ts';

const FRAME = 600;
const SECOND = 1e6;
const textOf = (bytes) => Buffer.from(bytes).toString('latin1');

describe('bm', () => {
  function bm() {
    const bench = cardBench('bm');
    for (let page = 0; page < 64; page++)
      bench.machine.ioMap.set(page, { frame: FRAME + 2 * page, writable: true, swap: ByteSwap.off });
    const start = (command, iova, count, address) => {
      for (const [offset, value, size] of [
        [2, iova, 2],
        [4, count, 2],
        [6, address, 4],
        [0, command, 1],
      ])
        bench.write(offset, value, size);
    };
    return { ...bench, start };
  }

  it('is busy while it gathers a transfer through the map, then requests until its status is read', () => {
    const { start, read, pass, ram, card, isRequesting, misuses } = bm();
    ram.set(Buffer.from('ab'), (FRAME + 1) * 1024 - 2);
    ram.set(Buffer.from('cd'), (FRAME + 2) * 1024);
    start(2, 1022, 4, 0xfffffc);
    expect([read(1), isRequesting()]).toEqual([0x10, false]);
    pass(SECOND);
    expect(decodeRegisters(card)[1]).toMatchObject({ name: 'status', value: 0xc0 });
    expect([isRequesting(), read(1), isRequesting(), read(1)]).toEqual([true, 0xc0, false, 0xc0]);
    expect([textOf(card.storage.read(0xfffffc, 4)), misuses]).toEqual(['abcd', []]);
  });

  it('takes a count of 0 as 64 KB', () => {
    const { start, pass, card } = bm();
    start(2, 0, 0, 0);
    pass(SECOND);
    expect(card.storage.length).toBe(65536);
  });

  it.each([
    ['the end of the storage', [1, 0, 2, 0xffffff]],
    ['an undefined command', [3, 0, 2, 0]],
    ['an invalid map entry', [1, 5000, 2000, 0]],
  ])('ends with C2 at %s', (_, operation) => {
    const { start, read, pass, machine, isRequesting } = bm();
    machine.ioMap.invalidate(5, 1);
    start(...operation);
    pass(SECOND);
    expect([isRequesting(), read(1)]).toEqual([true, 0xc2]);
  });

  it('is stopped by the init command, with no interrupt', () => {
    const { start, write, read, pass, card, isRequesting, misuses } = bm();
    start(2, 0, 32768, 0);
    pass(2000);
    write(0, 0);
    const moved = card.storage.length;
    pass(SECOND);
    expect(moved).toBeGreaterThan(0);
    expect([card.storage.length, isRequesting(), read(1), misuses]).toEqual([moved, false, 0xc0, []]);
  });

  it('reports each misuse of a register, and times out where there is none', () => {
    const { start, write, read, misuses } = bm();
    write(6, 0x12, 2);
    write(8, 0x3456, 2);
    expect([read(6, 4), read(10), write(10, 0), misuses]).toEqual([0x123456, BUS_TIMEOUT, false, []]);
    write(1, 0);
    write(3, 1);
    start(7, 0, 1, 0);
    write(4, 1, 2);
    expect(misuses).toEqual(['access status', 'access iova', 'reserved command', 'busy count']);
  });
});

describe('mt', () => {
  it.each([
    ['off', 'badce'],
    ['words', 'abcde'],
    ['bytes', 'badcf'],
  ])('records "abcde" under pbu_swap_%s as %s', (swap, recorded) => {
    const { machine, ram, write, read, pass, card } = cardBench('mt');
    machine.ioMap.set(900, { frame: FRAME, writable: false, swap: ByteSwap[swap] });
    ram.set(Buffer.from('abcdef'), FRAME * 1024);
    write(4, 900 * 1024, 4);
    write(8, 5, 2);
    write(0, 2);
    pass(SECOND);
    expect([textOf(card.storage.read(4, 5)), read(1), read(10, 4)]).toEqual([recorded, 0xc1, 5]);
  });
});

describe('disk', () => {
  it.each([
    ['scattered pages', [700, 650], 0, 0],
    ['too few pages', [700], 0, 4],
    ['a page past the end of memory', [700, 5000], 0, 6],
    ['sectors past the end', [700, 650], 32767, 3],
  ])('with %s', (_, frames, sector, problem) => {
    const { ram, write, read, pass, card } = cardBench('disk');
    ram.fill(1, 700 * 1024, 701 * 1024).fill(2, 650 * 1024, 651 * 1024);
    for (const frame of frames) write(12, frame * 1024, 4);
    write(10, 3, 2);
    write(4, sector, 4);
    write(8, 2, 2);
    write(0, 2);
    pass(SECOND);
    expect([read(1), read(2)]).toEqual([problem ? 0x40 : 0, problem]);
    if (!problem) expect([...card.storage.read(1020, 5)]).toEqual([1, 2, 2, 2, 0]);
  });
});

describe('storage', () => {
  it('behaves as an array, and a copy never sees later writes', () => {
    const random = seededRandom(1);
    const state = createStorageState();
    const storage = new Storage(() => state);
    const model = new Uint8Array(200_000);
    const copies = [];
    for (let step = 0; step < 300; step++) {
      const offset = random.between(0, 190_000);
      if (random.chance(0.05)) {
        storage.truncate(offset);
        model.fill(0, offset);
      } else {
        const bytes = new Uint8Array(random.between(1, 9000)).fill(random.between(0, 3));
        storage.write(offset, bytes);
        model.set(bytes, offset);
      }
      if (step % 20 === 0) copies.push([copyData(state), model.slice()]);
    }
    for (const [copy, bytes] of copies) expect(Buffer.compare(new Storage(() => copy).read(0, 200_000), bytes)).toBe(0);
  });

  it('shares nearly all of its chunks with a copy', () => {
    const state = createStorageState();
    new Storage(() => state).write(0, new Uint8Array(1 << 20).fill(1));
    const unshared = Object.entries(copyData(state).chunks).filter(([number, chunk]) => chunk !== state.chunks[number]);
    expect(unshared.length).toBeLessThanOrEqual(8);
  });
});

describe('--card', () => {
  const places = (options) =>
    configure(options).cards.map(({ name, csr, unit }) => `${name} ${csr.toString(16)} ${unit}`);

  it("adds to the model's cards, or sets the options of the model's own", () => {
    expect(places({})).toEqual(['bm0 400 2', 'mt0 1400 3', 'disk0 c000 8', 'fb0 c400 9']);
    expect(places({ model: 'dn3000' })).toEqual(['uart0 3f8 4', 'uart1 2f8 7', 'adc0 180 15']);
    expect(places({ model: 'dn660', cards: ['bm', 'BM:csr=0x800,unit=4'] })).toEqual(['bm0 400 2', 'bm1 800 4']);
    expect(configure({ cards: ['mt:protect=yes'] }).cards[1].options).toEqual({ protect: 'yes' });
  });

  it.each([
    ['dn570', ['bm:unit=4'], 'Card bm1 clashes with bm0: both use CSR address 400.'],
    ['dn570', ['bm:csr=800,unit=3'], 'Card bm1 clashes with mt0: both use interrupt level 3.'],
    ['dn570', ['disk:csr=c800,unit=10'], 'Card disk1 clashes with fb0: both use interrupt level 10.'],
    ['dn570', ['fb:csr=c800,unit=11,memory=390000'], 'both use memory address 390000'],
    ['dn3000', ['adc:csr=100,unit=5'], 'Card adc1 clashes with adc0: both use DMA channel 5.'],
    ['dn3000', ['uart:csr=188,unit=5'], 'Card uart2 clashes with adc0'],
    ['dn3000', ['uart:csr=100,unit=14'], "clashes with the system's winchester"],
    ['dn3000', ['adc:dma=4'], 'cannot use DMA channel 4'],
    ['dn660', ['mt'], 'needs a 20-bit MULTIBUS, which the dn660 does not have'],
    ['dn570', ['uart'], 'needs a PC AT bus'],
    ['dn570', ['bm:csr=801,unit=4'], 'a multiple of 400'],
    ['dn570', ['bm:csr=800,unit=9'], 'cannot be unit 9'],
    ['dn570', ['bm:constructor=1'], 'has no key "constructor"'],
    ['dn570', ['bm:csr'], 'key=value'],
    ['dn570', ['mt:protect=maybe'], 'one of no, yes'],
    ['dn570', ['modem'], 'There is no card "modem"'],
  ])('on a %s refuses %j', (model, cards, words) => {
    expect(() => configure({ model, cards })).toThrow(words);
    expect(() => configure({ model, cards })).toThrow(ConfigurationError);
  });
});
