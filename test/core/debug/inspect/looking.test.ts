import { expect, it } from 'vitest';
import { equalBytes } from '../../../../main/core/support/bytes.ts';
import { seededRandom } from '../../../support/random.ts';
import { builtSample, inspect, SAMPLES, sampleCommand } from './watched-node.ts';

/** Asks every question that a window can, and gives their names. */
function pollEverything(inspector, random) {
  const asked = new Set();
  const look = new Proxy(inspector, { get: (calls, name) => asked.add(name) && calls[name] });
  const { now, timeline } = look.nodePulse();
  for (const { name: card } of look.listCards()) {
    look.readCardRegisters({ card });
    look.drawDma({ card });
  }
  look.gpioTables();
  for (const { space, size } of look.listSpaces()) {
    const landmarks = look.listLandmarks({ space });
    const regions = landmarks.filter(({ detail }) => detail === 'region');
    for (const address of [random.between(0, size - 1), ...regions.map((region) => region.address)]) {
      look.readPages({ space, address, count: 2 });
      look.nameAddress({ space, address });
    }
    if (space.kind === 'process')
      look.searchMemory({ space, from: 0, pattern: Uint8Array.of(0x4e, 0x75, random.uint32()) });
  }
  look.summariseTimeline({ filter: {}, from: timeline.from, to: timeline.to, columns: 500 });
  look.listTimeline({ filter: {}, at: { time: now }, before: 20, after: 20 });
  look.exportTimeline({ filter: { lanes: ['calls'] } });
  if (random.chance(0.2)) look.clearTimeline();
  return asked;
}

it.each(Object.keys(SAMPLES))('a run of the %s sample with every view polling equals a run with none', (name) => {
  const plain = builtSample(name);
  const alone = plain.open({ commands: sampleCommand(name) });
  const busMoments = [];
  for (const event of ['registerAccess', 'interruptRequest', 'dmaStarted']) {
    plain.kernel.machine.events.on(event, () => busMoments.push(plain.kernel.now));
  }
  const start = plain.kernel.now;
  alone.finish();

  const watched = builtSample(name);
  const look = inspect(watched);
  const polled = watched.open({ commands: sampleCommand(name) });
  const random = seededRandom(name.length);
  const anywhere = () =>
    random.chance(0.7) ? random.pick(busMoments) : random.between(start, plain.kernel.now - 1000);
  const asked = new Set();
  for (const moment of Array.from({ length: 16 }, anywhere).sort((left, right) => left - right)) {
    watched.node.run(moment);
    for (const call of pollEverything(look, random)) asked.add(call);
  }
  polled.finish();

  expect([...asked].sort()).toEqual(Object.keys(look).sort());
  expect(polled.transcript).toContain('passed');
  expect(polled.transcript).toBe(alone.transcript);
  const [{ ram, ...seen }, { ram: unseenRam, ...unseen }] = [watched.node.snapshot(), plain.node.snapshot()];
  expect(equalBytes(ram, unseenRam)).toBe(true);
  expect(seen).toEqual(unseen);
});
