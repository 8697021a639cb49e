import { describe, expect, it, onTestFinished } from 'vitest';
import { ensureBuilt } from '../cli/backplane.ts';
import { judge } from './flatness.ts';
import { Soak } from './soak.ts';

describe('the soak', () => {
  it('does each of its actions, and notices a worker that dies', async () => {
    ensureBuilt('node');
    const soak = await Soak.start({ seed: 1, model: 'dn660' });
    onTestFinished(() => soak.close());
    await soak.doEachAction();
    // The history held an imported file of 2 MB or more, so a probe that sees the worker must see that go.
    const { buffers } = await soak.measure();
    await soak.measureResidue();
    expect((await soak.measure()).buffers).toBeLessThan(buffers - (2 << 20));

    const openJunk = ({ world }) =>
      world.host.startWorker({ keepTranscripts: true, image: new Uint8Array(9) }).call.revision();
    await expect(soak.perform(openJunk)).rejects.toThrow('A worker died');
  });
});

describe('its verdict', () => {
  /** An hour in which the stores fill for ten minutes. After that all wobbles by 3%, and memory may leak. */
  function objectionTo({ leakPerSample = 0, fullFrom = 20, residueGrowth = 1 << 20 }) {
    const samples = Array.from({ length: 120 }, (_, index) => {
      const level = Math.min(index, 20) * 5 + 3 * Math.sin(index);
      const isFull = index >= fullFrom;
      return {
        live: level + leakPerSample * index,
        rss: level,
        state: level,
        isHistoryFull: isFull,
        isTimelineFull: isFull,
      };
    });
    return judge(samples, { earlier: 30 << 20, later: (30 << 20) + residueGrowth }).objection;
  }

  it('lets stores fill, and memory wobble', () => expect(objectionTo({})).toBeUndefined());

  it('objects to a slow leak', () => expect(objectionTo({ leakPerSample: 0.1 })).toBe('growth of live'));

  it('objects to one that the stores hide', () =>
    expect(objectionTo({ residueGrowth: 12 << 20 })).toBe('growth of residue'));

  it('does not pass a run whose stores filled late or never', () => {
    for (const fullFrom of [70, Infinity]) expect(objectionTo({ fullFrom })).toMatch('not full');
  });
});
