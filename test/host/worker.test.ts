// The worker's side of the contract, run in this thread so that the tests can look at its node.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { TICKS_PER_MILLISECOND } from '../../main/core/machine/clock.ts';
import { StreamDecoder } from '../../main/core/support/text-stream.ts';
import { startNode } from './in-thread.ts';

const PATIENTLY = { timeout: 20_000 };
const FLOOD = `while ((true)) do args ${'x'.repeat(200)}; enddo`;

async function untilStill(kernel) {
  for (let before = -1; before !== kernel.now; await sleep(100)) before = kernel.now;
}

describe('the worker', () => {
  it('checks what arrives, and passes on why a call failed', async () => {
    const { call } = await startNode();
    await expect(call.type({ terminal: 'one', text: '' })).rejects.toThrow('type.terminal: invalid type');
    await expect(call.openShell({ mount: '/' })).rejects.toThrow('unrecognized keys');
    await expect(call.readFile({ pathname: 'absent' })).rejects.toThrow(/absent.*name not found/);
  });

  it('shows a line when it is read, and the prompt apart until then', async () => {
    const { call, pad, session } = await startNode();
    await call.attachWindow();
    await expect.poll(() => pad.prompt, PATIENTLY).toBe('$ ');
    session.runner.hold('typing');
    await call.type({ terminal: 1, text: 'args é\ncatf\n' });
    await call.endOfFile({ terminal: 1 });
    await call.endOfFile({ terminal: 1 });
    session.runner.hold('typing', false);
    await expect.poll(() => pad.ended, PATIENTLY).toBe(true);
    expect(pad.text).toMatch(/^\$ args é\né\n\$ catf\n\*{3} EOF \*{3}\n\$ \*{3} EOF \*{3}\n+\*{3} Pad Closed \*{3}\n$/);
  });

  it('waits for a window that lags, and still takes a quit', async () => {
    const { call, pad, kernel } = await startNode();
    await call.attachWindow();
    await call.type({ terminal: 1, text: `${FLOOD}\n` });
    await untilStill(kernel);
    expect(pad.text.length).toBeGreaterThan(10_000);
    expect(pad.text.length).toBeLessThan(200_000);
    await call.signal({ terminal: 1 });
    await call.acknowledgeText({ length: pad.text.length });
    await expect.poll(() => pad.prompt, PATIENTLY).toBe('$ ');
  });

  it('waits for a reader of its output that lags', async () => {
    const { call, on, kernel } = await startNode();
    let length = 0;
    on('output', ({ bytes }) => {
      length += bytes.length;
    });
    const outcome = call.run({ commands: FLOOD, interactive: false });
    await untilStill(kernel);
    expect(length).toBeLessThan(1 << 20);
    const before = length;
    await call.acknowledgeOutput({ length });
    await expect.poll(() => length, PATIENTLY).toBeGreaterThan(before);
    await call.stopRun();
    expect(await outcome).toBe('stopped');
  });

  it('saves transcripts and the state of the window, and sets the calendar', async () => {
    const first = await startNode();
    await first.call.attachWindow();
    await first.call.type({ terminal: 1, text: 'date\n' });
    await expect.poll(() => first.pad.text, PATIENTLY).toContain(String(new Date().getUTCFullYear()));
    await first.call.keepWindowState({ key: 'pad.1', text: 'draft' });
    const second = await startNode({ image: (await first.call.takeImage()).bytes });
    const shown = vi.fn();
    second.on('nodeShown', shown);
    await second.call.attachWindow();
    expect(shown.mock.calls[0][0].windowState).toEqual({ 'pad.1': 'draft' });
    expect(second.pad).toMatchObject({ text: first.pad.text, prompt: '$ ' });
  });

  it('does not run an idle node at all', async () => {
    const { call, kernel, session } = await startNode();
    await call.attachWindow();
    await untilStill(kernel);
    const run = vi.spyOn(session.node, 'run');
    await sleep(300);
    expect(run).not.toHaveBeenCalled();
  });

  it("keeps to real time while only a card's own events go on", async () => {
    const { call, kernel, pad } = await startNode({ options: { model: 'dn3000', cards: ['uart'] } });
    await call.attachWindow();
    await expect.poll(() => pad.prompt, PATIENTLY).toBe('$ ');
    const [ticks, hostTime] = [kernel.now, performance.now()];
    // Characters arrive for a quarter of an hour, with nobody to read them.
    kernel.machine.findCard('uart').setOption('line', 'host');
    kernel.machine.findCard('uart').takeFromHost(new Uint8Array(1 << 20));
    await call.type({ terminal: 1, text: '' });
    await expect.poll(() => kernel.now - ticks, PATIENTLY).toBeGreaterThan(300 * TICKS_PER_MILLISECOND);
    expect((kernel.now - ticks) / TICKS_PER_MILLISECOND).toBeLessThan(performance.now() - hostTime + 20);
  });
});

it('decodes a character whose bytes come apart, and Latin-1 at the end', () => {
  const decoder = new StreamDecoder();
  const pieces = [[0x61, 0xe2], [0x82], [0xac, 0xe9]].map((bytes) => decoder.decode(Uint8Array.from(bytes)));
  expect([...pieces, decoder.flush()]).toEqual(['a', '', '€', 'é']);
});
