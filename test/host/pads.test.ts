// Pads that come and go, also in a past that is then changed.
import { expect, it } from 'vitest';
import { startNode } from './in-thread.ts';

const PATIENTLY = { timeout: 20_000 };
/** In ticks. */
const A_FEW_STEPS = 100;

async function openWindow() {
  const node = await startNode();
  const pads = new Map();
  node.on('terminalChanged', (update) => pads.set(update.terminal, update));
  node.on('terminalClosed', ({ terminal }) => pads.delete(terminal));
  const untilPrompt = (terminal) => expect.poll(() => pads.get(terminal)?.prompt, PATIENTLY).toBe('$ ');
  await node.call.attachWindow();
  await untilPrompt(1);
  return {
    ...node,
    pads,
    untilPrompt,
    async openPad() {
      const terminal = await node.call.openShell();
      await untilPrompt(terminal);
      return terminal;
    },
    async closePad(terminal) {
      await node.call.closeTerminal({ terminal });
      await expect.poll(() => node.kernel.state.processes.length, PATIENTLY).toBe(1);
    },
    async typeInPast(time) {
      await node.call.goTo({ time });
      await node.call.type({ terminal: 1, text: 'args changed\n' });
      await node.call.move({ movement: 'continue' });
    },
  };
}

it('keeps no record of each pad that there ever was, and gives no number out twice', async () => {
  const { openPad, closePad, kernel } = await openWindow();
  for (const wanted of [2, 3, 4, 5]) {
    expect(await openPad()).toBe(wanted);
    await closePad(wanted);
  }
  expect(Object.keys(kernel.state.terminals)).toEqual(['1', '5']);
});

it('shows a pad again whose closing has been undone', async () => {
  const { openPad, closePad, typeInPast, kernel, pads } = await openWindow();
  const terminal = await openPad();
  const beforeClosing = kernel.now - A_FEW_STEPS;
  await closePad(terminal);
  expect(pads.has(terminal)).toBe(false);
  await typeInPast(beforeClosing);
  await expect.poll(() => pads.get(terminal)?.ended, PATIENTLY).toBe(false);
});

it('shows that a pad has ended whose opening has been undone', async () => {
  const { openPad, typeInPast, kernel, pads } = await openWindow();
  const beforeOpening = kernel.now - A_FEW_STEPS;
  const terminal = await openPad();
  await typeInPast(beforeOpening);
  await expect.poll(() => pads.get(terminal).ended, PATIENTLY).toBe(true);
});
