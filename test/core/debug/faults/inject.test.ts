import { describe, expect, it } from 'vitest';
import { gpioEvents } from '../../../../main/core/os/gpio/gpio-events.ts';
import { EXAMPLES, expectNothingHeld, sampleNode } from '../../../support/gpio.ts';
import { runCommands, TestNode } from '../../../support/node.ts';

const BM_TEST = `aqdev /dev/bm -c ${EXAMPLES}/bm_example/bm_test`;

describe('inject', () => {
  // The texts are those of bm.ins.pas.
  it.each([
    ['device-error bm data-error', /write failed.*I\/O error/s],
    ['device-error bm hang -after 4', /read failed.*transfer timed out/s],
    ['lost-interrupt bm', /write failed.*transfer timed out/s],
    ['slow-transfer bm0', /write failed.*transfer timed out/s],
    ['short-transfer bm', /write failed.*I\/O error/s],
    ['bus-timeout bm', /no controller/],
    ["failed-call 'pbu2_$wire' -after 1", /read failed.*too many wired pages/s],
    ['quit', /write failed.*quit during the wait/s],
  ])('%s makes the sample report an error, once', (words, expected) => {
    const node = sampleNode('bm_example');
    const shell = node.run(`inject ${words}; ${BM_TEST}`);
    expect(shell.transcript).toMatch(expected);
    expect(shell.severity).toBeGreaterThan(1);
    expectNothingHeld(node);
    expect(node.run(`inject; ${BM_TEST}`).output).toMatch(/^No fault is waiting.*bm_test passed/s);
  });

  it('adds one interrupt to the eight of the sample, or pages it out, and the sample passes', () => {
    const node = sampleNode('bm_example');
    const counts = { interrupts: 0, pagedOut: 0 };
    gpioEvents(node.kernel).on('interruptStarted', () => counts.interrupts++);
    node.kernel.events.on('paged', ({ direction }) => direction === 'out' && counts.pagedOut++);
    const shell = node.run(`inject spurious-interrupt bm -after 4; inject memory-pressure -after 9; ${BM_TEST}`);
    expect(shell.output).toContain('bm_test passed');
    expect(counts.interrupts).toBe(9);
    // The 100 KB that were written are no longer wired by then.
    expect(counts.pagedOut).toBeGreaterThanOrEqual(100);
  });

  it('lists and cancels what is waiting, which a snapshot keeps', () => {
    const node = new TestNode();
    node.run('inject quit -after 3; inject DEVICE-ERROR mt hang');
    const copy = new TestNode({ snapshot: node.node.snapshot() });
    expect(copy.run('inject; inject -cancel; inject').output).toBe(
      'quit -after 3\ndevice-error mt0 hang\nNo fault is waiting.\n',
    );
  });

  it.each([
    ['nonsense', 'there is no such fault'],
    ['lost-interrupt uart', 'there is no such card'],
    ['device-error bm', 'device-error bm0 data-error, device-error bm0 hang'],
    ['short-transfer fb', 'this node has no such fault'],
    ['quit -after x', '-after takes a count'],
  ])('refuses %s', (words, text) => {
    const { errors, severity } = runCommands(`inject ${words}`);
    expect(errors).toContain(text);
    expect(severity).toBeGreaterThan(1);
  });
});
