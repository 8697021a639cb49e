// An image whose checksums are right, but whose state is not, is refused when it is opened and not when it is run.
import { expect, it } from 'vitest';
import { decodeImage, encodeImage } from '../../../main/core/image/image.ts';
import { TestNode } from '../../support/node.ts';

function imageWith(change) {
  const node = new TestNode({ memoryMegabytes: 1, files: { f: 'text' } });
  node.open().run();
  const state = node.node.snapshot();
  change(state, state.kernel.processes[0]);
  return encodeImage({ state, window: {} });
}

it('opens one that is left alone', () => {
  expect(decodeImage(imageWith(() => {})).state.kernel.processes).toHaveLength(1);
});

it.each([
  ['page tables', ({ machine }) => Object.assign(machine, { mmu: null })],
  ['page tables', ({ kernel }) => Object.assign(kernel.pager, { freeCount: 2 ** 20 })],
  ['address spaces', ({ machine }, { id }) => delete machine.mmu.tables[id]],
  ['processes', (_, process) => process.streams.push(999)],
  ['processes', (_, process) => process.programs.pop()],
  ['processes', ({ kernel }, { id }) => Object.assign(kernel, { nextProcessId: id })],
  [
    'processes',
    ({ kernel }, { id }) => Object.assign(kernel, { interrupt: { process: id, unit: 8, startedAt: 0, registers: {} } }),
  ],
  ['clock and buses', ({ machine }) => Object.assign(machine.clock, { skipped: 1e18 })],
  ['files', ({ kernel }) => Object.assign(kernel.disk.root.entries.user.entries.f, { modified: 'today' })],
])('refuses one whose %s make no sense', (what, change) => {
  expect(() => decodeImage(imageWith(change))).toThrow(`its ${what} make no sense`);
});
