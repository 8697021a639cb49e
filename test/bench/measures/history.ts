// Stepping back, at places all through a long run, through the calls that the debugger's window makes.
import { duration, figure, within } from '../report.ts';
import { median, slowest, timed } from '../timing.ts';

const PLACES = 20;

export const stepBack = {
  async measure(product) {
    product.provide('workload.c');
    const node = await product.open();
    await node.run('cc workload -dbs -def SCALE=2');
    const start = (await node.call.debuggerState()).time;
    await node.run('workload.bin');
    const end = (await node.call.debuggerState()).time;
    const billions = figure((await node.instructionCount()) / 1e9);

    const untilStopped = async (call) => (await Promise.all([node.next('stopped'), call()]))[0];
    const [jumps, steps] = [[], []];
    for (let place = 0; place < PLACES; place++) {
      // Seven shares no factor with the number of places, so this visits each, and never two neighbours in turn.
      const time = Math.floor(start + ((end - start) * (((place * 7) % PLACES) + 0.5)) / PLACES);
      jumps.push(await timed(() => untilStopped(() => node.call.goTo({ time }))));
      const step = await timed(() => untilStopped(() => node.call.move({ movement: 'into', backwards: true })));
      const { time: arrival, frames } = step.result;
      if (!(arrival < time && frames[0]?.line)) throw new Error(`a step back from ${time} arrived at ${arrival}`);
      steps.push(step);
    }
    return [
      within(`One line back, the slowest of ${PLACES} places in ${billions} billion instructions`, slowest(steps), 100),
      { title: 'The same, the median', ours: duration(median(steps)) },
      { title: 'Going to each of those places, the slowest', ours: duration(slowest(jumps)) },
    ];
  },
};
