import { describe, expect, it, onTestFinished } from 'vitest';
import { ensureBuilt } from '../cli/backplane.ts';
import { ACTIONS } from './actions.ts';
import { judge } from './flatness.ts';
import { Soak } from './soak.ts';

describe('the soak', () => {
  it('does each of its actions, and notices a worker that dies', async () => {
    ensureBuilt('node');
    const soak = await Soak.start({ seed: 1, model: 'dn660' });
    onTestFinished(() => soak.close());
    const before = await soak.measure();
    for (const { act } of ACTIONS) await soak.perform(act);
    // The history has been filling meanwhile, so a probe that sees the worker must see that.
    expect((await soak.measure()).buffers).toBeGreaterThan(before.buffers);

    const openJunk = ({ world }) =>
      world.host.startWorker({ keepTranscripts: true, image: new Uint8Array(9) }).call.revision();
    await expect(soak.perform(openJunk)).rejects.toThrow('A worker died');
  });
});

describe('its verdict', () => {
  /** An hour in which the stores fill for ten minutes. After that all wobbles by 3%, and the heap may leak. */
  function hour({ leakPerSample = 0, fullFrom = 20 }) {
    return Array.from({ length: 120 }, (_, index) => {
      const level = Math.min(index, 20) * 5 + 3 * Math.sin(index);
      const isFull = index >= fullFrom;
      const sizes = { heap: level + leakPerSample * index, buffers: level, rss: level, state: level };
      return { ...sizes, isHistoryFull: isFull, isTimelineFull: isFull };
    });
  }

  it('lets stores fill, and memory wobble', () => expect(judge(hour({})).objection).toBeUndefined());

  it('objects to a slow leak', () => expect(judge(hour({ leakPerSample: 0.1 })).objection).toBe('growth of heap'));

  it('does not pass a run whose stores filled late or never', () => {
    for (const fullFrom of [70, Infinity]) expect(judge(hour({ fullFrom })).objection).toMatch('not full');
  });
});
