// Expected values are the NS16550's: its reset table, interrupt table and FIFO rules.
import { describe, expect, it } from 'vitest';
import { cardBench } from '../../support/machine.ts';

const [DATA, IER, IIR, LCR, MCR, LSR, MSR, SCR] = [0, 1, 2, 3, 4, 5, 6, 7];
const FCR = IIR;
/** Ten bits at 9600 baud. */
const CHARACTER = 1042;

function uart(settings = '') {
  const bench = cardBench('uart', { model: 'dn3000', cards: [`uart:${settings}`] });
  for (const [offset, value] of [
    [LCR, 0x80],
    [DATA, 12],
    [IER, 0],
    [LCR, 3],
  ])
    bench.write(offset, value);
  const send = (text) => {
    for (const byte of Buffer.from(text)) {
      bench.write(DATA, byte);
      bench.pass(CHARACTER);
    }
  };
  const drain = () => {
    let text = '';
    while (bench.read(LSR) & 1) text += String.fromCharCode(bench.read(DATA));
    return text;
  };
  return { ...bench, send, drain };
}

describe('the NS16550', () => {
  it('has its reset values, a scratch register and a divisor latch', () => {
    const { read, write } = cardBench('uart', { model: 'dn3000' });
    expect([IER, IIR, LCR, MCR, LSR, MSR].map((offset) => read(offset))).toEqual([0, 1, 0, 0, 0x60, 0]);
    for (const [offset, value] of [
      [SCR, 0x5a],
      [IER, 0xf5],
      [LCR, 0x80],
      [IER, 0x12],
    ])
      write(offset, value);
    expect([read(SCR), read(IER)]).toEqual([0x5a, 0x12]);
    write(LCR, 0);
    expect(read(IER)).toBe(5);
  });

  it('takes a character time to send, and cuts a character to the word length', () => {
    const { read, write, pass } = uart();
    write(DATA, 0xc1);
    pass(CHARACTER - 2);
    expect(read(LSR)).toBe(0x20);
    pass(2);
    expect([read(LSR), read(DATA), read(LSR)]).toEqual([0x61, 0xc1, 0x60]);
    write(LCR, 2);
    write(DATA, 0xc1);
    pass(CHARACTER);
    expect(read(DATA)).toBe(0x41);
  });

  it('on an overrun replaces the character without FIFOs, and loses the new one with them', () => {
    const { read, write, send, drain } = uart();
    send('ab');
    expect([read(LSR), read(LSR), drain()]).toEqual([0x63, 0x61, 'b']);
    write(FCR, 1);
    send('0123456789abcdefXY');
    expect([read(LSR), drain()]).toEqual([0x63, '0123456789abcdef']);
  });

  it('interrupts at the trigger level, and after four quiet character times below it', () => {
    const { read, write, send, pass, isRequesting } = uart();
    write(FCR, 0x41);
    write(IER, 1);
    send('abc');
    expect([read(IIR), isRequesting()]).toEqual([0xc1, false]);
    send('d');
    expect([read(IIR), isRequesting(), read(DATA), read(IIR)]).toEqual([0xc4, true, 0x61, 0xc1]);
    pass(4 * CHARACTER - 10);
    expect(read(IIR)).toBe(0xc1);
    pass(10);
    expect([read(IIR), read(DATA), read(IIR)]).toEqual([0xcc, 0x62, 0xc1]);
    write(FCR, 0x43);
    expect(read(LSR)).toBe(0x60);
  });

  it('ranks its four causes, and clears each in its own way', () => {
    const { read, write, send } = uart();
    send('ab');
    write(MCR, 2);
    write(IER, 0x0f);
    const steps = [IIR, LSR, IIR, DATA, IIR, IIR, MSR, IIR].map((offset) => read(offset));
    expect(steps).toEqual([6, 0x63, 4, 0x62, 2, 0, 0x11, 1]);
  });

  it('interrupts when the transmit FIFO empties, and again when that interrupt is turned on', () => {
    const { read, write, pass, misuses } = uart('line=open');
    write(FCR, 1);
    write(IER, 2);
    for (let count = 0; count < 16; count++) write(DATA, count);
    pass(14 * CHARACTER);
    expect([read(IIR), read(LSR)]).toEqual([0xc1, 0]);
    pass(CHARACTER);
    expect([read(LSR), read(IIR), read(IIR)]).toEqual([0x20, 0xc2, 0xc1]);
    write(IER, 0);
    write(IER, 2);
    expect([read(IIR), misuses]).toEqual([0xc2, []]);
  });

  it('loops the modem outputs back in its diagnostic mode', () => {
    const { read, write } = uart('line=open');
    write(MCR, 0x1f);
    expect([read(MSR), read(MSR)]).toEqual([0xfb, 0xf0]);
    write(MCR, 0x1a);
    expect(read(MSR)).toBe(0x96);
  });

  it('shows an error only when its character is the oldest, and receives a break as a zero', () => {
    const { read, write, send, pass, card } = uart();
    write(FCR, 1);
    send('a');
    card.armFailure('framing-error');
    send('b');
    expect([read(LSR), read(DATA), read(LSR), read(LSR), read(DATA)]).toEqual([0xe1, 0x61, 0xe9, 0x61, 0x62]);
    write(LCR, 0x43);
    pass(3 * CHARACTER);
    expect([read(LSR) & 0x11, read(DATA), read(LSR)]).toEqual([0x11, 0, 0x60]);
  });

  it("exchanges characters with the host at the line's speed", () => {
    const { machine, card, write, send, pass, drain } = uart('line=host');
    const sent = [];
    machine.events.on('lineOutput', ({ byte }) => sent.push(byte));
    write(FCR, 1);
    send('hi');
    card.takeFromHost(Buffer.from('there'));
    pass(2 * CHARACTER);
    expect([Buffer.from(sent).toString(), drain()]).toEqual(['hi', 'th']);
    pass(3 * CHARACTER);
    expect(drain()).toBe('ere');
  });
});
